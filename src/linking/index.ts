import type { Call } from '../calls/call.js';
import type { Resolved } from '../calls/options.js';
import type { Decisions } from '../reviewing/index.js';
import type { Write } from '../sources/files/writers/whole-file.js';
import type { LinkRequest, TABLE_OPTIONS } from './options.js';
import type { Review } from './review/review.js';
import type { TabledLinks } from './table/linked-table.js';

/** Linking all the user's entities. */
export type { LinkFormat } from './formats.js';
export { readGold } from './gold.js';
export { runLink } from './link.js';
export type { Conflict, DeclinedMerge, Links, ScoredLinks } from './links.js';
export {
  EVIDENCE_OPTIONS,
  LINK_OPTIONS,
  type LinkOptions,
  type LinkRequest,
  type Progress,
  TABLE_OPTIONS,
  type TableOptions,
} from './options.js';
export * from './report.js';
export { Gold, measures, type Score } from './score.js';
export { beginsIn, membershipOf, type Target, targetNamed } from './target.js';
export { gatherEvidence } from './gather-evidence.js';
export { linksUnder } from './weighed-links.js';
export type { TabledLinks } from './table/linked-table.js';

export type { Review };

/** Links, and keeps all that later decisions need. */
export async function openReview(request: LinkRequest, decisions: Decisions, call: Call): Promise<Review> {
  return (await import('./review/review.js')).Review.open(request, decisions, call);
}

/** Links, and writes the user's table with its links. The readers and writers take long to load. */
export async function writeLinkedTable(
  request: LinkRequest & Resolved<typeof TABLE_OPTIONS>,
  decisions: Decisions,
  asWorkbook: boolean,
  write: Write,
  call: Call,
): Promise<TabledLinks> {
  const [{ linkTable }, { writeTable }] = await Promise.all([
    import('./table/linked-table.js'),
    import('./table/table-writers.js'),
  ]);
  const { table, result } = await linkTable(request, decisions, call);
  await writeTable(table, asWorkbook, write);
  return result;
}
