import { Instance, type OpenOptions, type Samewise, setUp } from './library/index.js';

/** Reads the data and rules. No endpoint is called until a question needs it. */
export async function open(options: OpenOptions = {}): Promise<Samewise> {
  return new Instance(await setUp(options));
}

export type { Answer, Answers, AskOptions, Goal, NearMiss, Verdict } from './asking/index.js';
export type { CallOptions } from './calls/call.js';
export type { Iri } from './calls/options.js';
export type { Stats } from './calls/totals.js';
export type { TracedSubquery } from './calls/trace.js';
export type { Check } from './checking/index.js';
export type { DerivedFact, Proof, StatedFact } from './engine/proofs/proof.js';
export type { Budget } from './engine/remote.js';
export type { Link } from './entities/link.js';
export { type ErrorCode, SamewiseError } from './errors.js';
export type { Rewriting } from './existential/index.js';
export type { LearnOptions, LearnResult } from './learning/index.js';
export { match } from './library/index.js';
export type { MatchOptions, MatchResult, OpenOptions, RewriteOptions, Samewise } from './library/index.js';
export type {
  Conflict,
  DeclinedMerge,
  LinkOptions,
  Score,
  ScoredLinks,
  TabledLinks,
  TableOptions,
} from './linking/index.js';
export type {
  BoundedModule,
  BoundedModuleOptions,
  PrismModule,
  PrismModuleOptions,
} from './modules/index.js';
export type { Branch } from './probability/weigher.js';
export type { QueryOptions, QueryResult } from './querying/index.js';
export type { SaturateOptions } from './saturating/index.js';
export type { EndpointSettings } from './sources/endpoints/settings.js';
export type { DataSource } from './sources/files/data.js';
export type { RuleSource } from './sources/rules/rule-loader.js';
