import type { Call } from '../calls/call.js';
import type { Check } from './report.js';

/** Checking a set-up against its endpoints, and finding why nothing links. */
export type { Check } from './report.js';
export { problemLines, reportText } from './text.js';

/** It reads tables' cells as the file readers do, and those take long to load. */
export const check = async (call: Call): Promise<Check> => (await import('./check.js')).check(call);
