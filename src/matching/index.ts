/** Finding the rules for a file, so that its user need write none. */
export { MATCH_OPTIONS, type MatchRequest } from './options.js';
export { findRules, type FoundRules } from './find-rules.js';
export { CONFIG_FILE, prepareFolder, saveFolder } from './saved-folder.js';
