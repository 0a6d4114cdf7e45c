/** Asking whether two entities are the same. */
export type { Answer, Answers, Goal, NearMiss, Verdict } from './answer.js';
export { answerJson } from './answer-json.js';
export { answerText, tally } from './answer-text.js';
export { ask } from './ask.js';
export { ASK_OPTIONS, type AskOptions, type AskRequest } from './options.js';
