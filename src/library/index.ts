/** Opens the sources, and calls the capabilities on them. */
export type { RewriteOptions, Samewise } from './api.js';
export { optionsAmong, type Settings } from './config/settings.js';
export { Instance } from './instance.js';
export { decided, forLinking, type OpenOptions, type Setup, setUp, sparkJob } from './setup.js';
export { refuseToOverwrite } from './overwriting.js';
export { match, matchInto, type MatchOptions, type MatchResult } from './match.js';
