/** Saturating: all that follows from the local data. */
export { closureQuads, outcomeLines, writeClosure, type Written, writtenLines } from './formats.js';
export { SATURATE_OPTIONS, type SaturateOptions } from './options.js';
