/** The library's promises to its users. */
import type * as RDF from '@rdfjs/types';
import type { Budget } from '../engine/remote.js';
import type { Answer, Answers, Goal } from '../asking/answer.js';
import type { Check } from '../checking/check.js';
import type { Links } from '../linking/classes.js';
import type { Score } from '../linking/score.js';
import type { Learned, LearnRequest } from '../learning/fitting.js';
import type { Settings } from '../sources/settings.js';
import type { QueryAnswers } from '../querying/evaluate.js';
import type { Method } from '../existential/analysis.js';
import type { ChaseVariant } from '../existential/chase.js';
import type { RuleAnalysis } from '../existential/report.js';
import type { Direction } from '../modules/module-data.js';
import type { Preserved } from '../modules/prism.js';

/** A full IRI, with or without `<>`, a prefixed name, or an RDF/JS term. */
export type Iri = string | RDF.NamedNode;

/** A subquery that one round sent to one endpoint. */
export interface TracedSubquery {
  readonly round: number;
  readonly source: string;
  readonly rule: string;
  /** The triple patterns, once for each key, with the key filled in. */
  readonly patterns: readonly string[];
  readonly facts: number;
  readonly failure?: string;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** Overrides the configured budget, for this call. */
  readonly budget?: Partial<Budget>;
  readonly onSubquery?: (subquery: TracedSubquery) => void;
}

/** These default to the configuration's. */
type Weighing = Pick<Settings, 'threshold' | 'maxBranches'>;

export interface AskOptions extends CallOptions, Weighing {
  /** Default: both. */
  readonly goal?: Goal;
}

export interface LinkOptions extends CallOptions, Weighing, Pick<Settings, 'reviewThreshold' | 'oneToOne'> {
  /** Default: every subject of the data. */
  readonly class?: Iri;
  /** The endpoint that holds the user's own entities. Default: the local data, or else the first endpoint. */
  readonly from?: string;
  /** Only the links into this endpoint, or to IRIs that begin so. */
  readonly to?: string;
  /** A file of true links to score against. */
  readonly gold?: string;
  /** Whether the gold is a sample, and so judges only the links of the entities that it names. */
  readonly partialGold?: boolean;
  /** Probabilities in the place of those that the rules state, by rule name. */
  readonly weights?: Readonly<Record<string, number>>;
  /** A file to save the provenance of every possible link in. */
  readonly saveProvenance?: string;
  /** Such a file, to decide from with no reasoning. */
  readonly provenance?: string;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface ScoredLinks extends Links {
  /** Given `gold`. */
  readonly score?: Score;
}

export interface LearnOptions
  extends Omit<LinkOptions, 'threshold' | 'reviewThreshold' | 'weights'>, LearnRequest {
  /** Default: the review decisions. */
  readonly gold?: string;
}

export interface LearnResult extends Learned, Pick<Links, 'complete' | 'warnings' | 'stats'> {
  /** The rules as a file, with the fitted weights. */
  readonly rules: string;
}

export interface QueryOptions extends CallOptions {
  /** For messages. */
  readonly name?: string;
  readonly baseIri?: string;
  /** For existential rules. Default: the one that `analyze` finds to end. */
  readonly method?: Method;
}

export type RewriteOptions = Pick<QueryOptions, 'name' | 'signal'>;

export interface Rewriting extends Pick<Links, 'complete' | 'warnings'> {
  readonly name: string;
  readonly size: number;
  /** The minimal union, each in DLGP. */
  readonly queries: readonly string[];
  readonly sparql: string;
}

export type QueryResult = QueryAnswers & Pick<Links, 'complete' | 'warnings' | 'imports' | 'stats'>;

export interface BoundedModuleOptions extends CallOptions {
  readonly roots: readonly Iri[];
  readonly properties: readonly Iri[];
  readonly depth: number;
  /** Default: `out`. */
  readonly direction?: Direction;
  readonly labels?: boolean;
  /** Whether `subClassOf [ someValuesFrom ]` counts as an edge. */
  readonly restrictions?: boolean;
  /** Default: 100,000. */
  readonly maxUnfoldings?: number;
}

export interface BoundedModule extends Pick<Links, 'complete' | 'warnings' | 'imports' | 'stats'> {
  readonly facts: readonly RDF.Quad[];
  /** Their names. */
  readonly rules: readonly string[];
  /** The rules, as a file. */
  readonly text: string;
  readonly before: { readonly facts: number; readonly rules: number };
}

export interface PrismModuleOptions {
  /** Classes and properties. A bare name stands for any with that local name. */
  readonly signature: readonly Iri[];
  readonly preserve: Preserved;
  readonly signal?: AbortSignal;
}

export interface PrismModule {
  /** The names of the rules or axioms. */
  readonly rules: readonly string[];
  /** Those among them that are kept because they could not be translated. */
  readonly untranslated: readonly string[];
  /** The module as a file: an ontology in Turtle, or else rules. */
  readonly text: string;
  /** From what each rule reads to what it concludes. */
  readonly edges: readonly (readonly [string, string])[];
  readonly before: { readonly rules: number };
  readonly warnings: readonly string[];
}

export interface SaturateOptions
  extends Pick<Settings, 'maxBranches'>, Partial<Pick<Budget, 'inventedNodes'>> {
  /** For existential rules. Default: `restricted`. */
  readonly chase?: ChaseVariant;
  /** Facts that are less likely are left out. Default: 0. */
  readonly threshold?: number;
  /** Whether to leave out the stated facts. */
  readonly onlyNew?: boolean;
  /** Whether to keep what RDF cannot say, such as a fact about a literal. */
  readonly generalised?: boolean;
  readonly signal?: AbortSignal;
}

/** Calls take turns, and share what earlier ones have imported. */
export interface Samewise {
  ask(left: Iri, right: Iri, options?: AskOptions): Promise<Answer>;
  /** Many questions share their rounds and requests. */
  askAll(pairs: Iterable<readonly [left: Iri, right: Iri]>, options?: AskOptions): Promise<Answers>;
  /** An answer as the command prints it. */
  format(answer: Answer): string;
  link(options?: LinkOptions): Promise<ScoredLinks>;
  learn(options?: LearnOptions): Promise<LearnResult>;
  /**
   * The closure of the local data under the rules, with each uncertain fact followed by its annotation. It throws
   * after the last fact if a limit cut it short.
   */
  saturate(options?: SaturateOptions): AsyncIterable<RDF.Quad>;
  /** SPARQL 1.1 `SELECT`, `ASK` or `CONSTRUCT`, or a DLGP query, under the rules. */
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
