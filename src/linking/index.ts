/** Linking all the user's entities. */
export { type Evidence, Scorer } from './evidence.js';
export type { LinkFormat } from './formats.js';
export { readGold } from './gold.js';
export { link } from './link.js';
export type { Conflict, Links, ScoredLinks } from './links.js';
export { EVIDENCE_OPTIONS, LINK_OPTIONS, type LinkOptions, type Progress } from './options.js';
export * from './report.js';
export { type Gold, measures, type Score } from './score.js';
export { gatherEvidence } from './weighed-links.js';
