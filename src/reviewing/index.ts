/** Reviewing links: a person's decisions, the queue of what is open, and what helps to decide. */
export * from './decision-file.js';
export * from './decisions.js';
export { hasNumberedRow, withRowValues } from './numbered-rows.js';
export { entityView, explain, recordOf } from './explanation.js';
export { type OnProgress, type Reasoner, ReviewQueue } from './queue.js';
export { readTuning, type Tuning, writeTuning } from './tuning.js';
