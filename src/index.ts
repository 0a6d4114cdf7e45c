import type { Samewise } from './library/api.js';
import { Instance } from './library/instance.js';
import { type OpenOptions, setUp } from './library/setup.js';

/** Reads the data and rules. No endpoint is called until a question needs it. */
export async function open(options: OpenOptions = {}): Promise<Samewise> {
  return new Instance(await setUp(options));
}

export { type ErrorCode, SamewiseError } from './errors.js';
export type { DerivedFact, Proof, StatedFact } from './engine/proofs/proof.js';
export type { Budget } from './engine/remote.js';
export type * from './library/api.js';
export type { OpenOptions } from './library/setup.js';
export type { Answer, Answers, Goal, NearMiss, Stats, Verdict } from './asking/answer.js';
export type { Check } from './checking/check.js';
export type { Link } from './linking/evidence.js';
export type { Conflict } from './linking/classes.js';
export type { Branch } from './probability/weigher.js';
export type { Score } from './linking/score.js';
export type { EndpointSettings } from './sources/endpoints/settings.js';
export type { DataSource } from './sources/files/data.js';
export type { RuleSource } from './sources/rules/rule-loader.js';
