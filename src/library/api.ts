/** The library's promises to its users. */
import type * as RDF from '@rdfjs/types';
import type { Answer, Answers, AskOptions } from '../asking/index.js';
import type { CallOptions } from '../calls/call.js';
import type { Iri } from '../calls/options.js';
import type { Check } from '../checking/index.js';
import type { Rewriting, RuleAnalysis } from '../existential/index.js';
import type { LearnOptions, LearnResult } from '../learning/index.js';
import type { LinkOptions, ScoredLinks, TabledLinks, TableOptions } from '../linking/index.js';
import type {
  BoundedModule,
  BoundedModuleOptions,
  PrismModule,
  PrismModuleOptions,
} from '../modules/index.js';
import type { QueryOptions, QueryResult } from '../querying/index.js';
import type { SaturateOptions } from '../saturating/index.js';

export type RewriteOptions = Pick<QueryOptions, 'name' | 'signal'>;

/** Calls take turns, and share what earlier ones have imported. */
export interface Samewise {
  ask(left: Iri, right: Iri, options?: AskOptions): Promise<Answer>;
  /** Many questions share their rounds and requests. */
  askAll(pairs: Iterable<readonly [left: Iri, right: Iri]>, options?: AskOptions): Promise<Answers>;
  /** An answer as the command prints it. */
  format(answer: Answer): string;
  link(options?: LinkOptions): Promise<ScoredLinks>;
  /** Links, and writes the user's table with its links: a workbook if the file ends in `.xlsx`, and else CSV. */
  linkTable(file: string, options?: TableOptions): Promise<TabledLinks>;
  learn(options?: LearnOptions): Promise<LearnResult>;
  /**
   * The closure of the local data under the rules, with each uncertain fact followed by its annotation. It throws
   * after the last fact if a limit cut it short.
   */
  saturate(options?: SaturateOptions): AsyncIterable<RDF.Quad>;
  /** SPARQL 1.1 `SELECT`, `ASK`, `CONSTRUCT` or `DESCRIBE`, or a DLGP query, under the rules. */
  query(text: string, options?: QueryOptions): Promise<QueryResult>;
  /** One for each conjunctive query in the text, which is DLGP or SPARQL. */
  rewrite(text: string, options?: RewriteOptions): Promise<Rewriting[]>;
  analyze(): Promise<RuleAnalysis>;
  boundedModule(options: BoundedModuleOptions): Promise<BoundedModule>;
  prismModule(options: PrismModuleOptions): Promise<PrismModule>;
  /** Writes a snapshot. */
  compile(file: string, options?: CallOptions): Promise<void>;
  check(options?: CallOptions): Promise<Check>;
}
