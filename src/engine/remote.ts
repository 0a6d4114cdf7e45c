/** What the engine asks of an endpoint. Terms cross this boundary as text, so sources need no dictionary. */
import { beginsWith } from '../terms/addresses.js';
import type { TermText } from '../terms/term-text.js';

export type FactText = readonly [subject: TermText, predicate: TermText, object: TermText];

/** The number of a variable, or a constant predicate. */
export type Slot = number | TermText;
export type SubqueryPattern = readonly [subject: number, predicate: Slot, object: number];

/** A conjunction of triple patterns. Its first `keyCount` variables get their values from each key. */
export interface ExternalSubquery {
  readonly patterns: readonly SubqueryPattern[];
  readonly keyCount: number;
  readonly variableCount: number;
  /** Whether no part of the key narrows the search, so that this may fetch a whole predicate or class. */
  readonly isDownload: boolean;
  /** The places in the key that the rule fills with a constant. What it says of every match singles out none. */
  readonly constants?: readonly number[];
  /** For the sameAs links of a subject: an object may be left out unless it begins so, or occurs in another fact. */
  readonly keptAliases?: readonly string[];
}

/** Values in canonical form. */
export type Key = readonly TermText[];

export interface KeyAnswer {
  /** The facts in the matches for the key, as the source writes them. They are true even after a failure. */
  readonly facts: readonly FactText[];
  /** The numbers of the requests that it took. */
  readonly requests: readonly number[];
  /** Why some matches may be missing. */
  readonly failure?: string;
}

export interface Budget {
  /** HTTP requests in one call, retries included. */
  readonly requests: number;
  /** Facts imported in one call. */
  readonly importedFacts: number;
  /** Rows of one subquery that has nothing selective bound. */
  readonly downloadRows: number;
  /** Nodes that existential rules invent, where they are not sure to end. */
  readonly inventedNodes: number;
  /** Of one call. */
  readonly seconds: number;
}

/** A longer timer would fire at once. */
export const timerMs = (seconds: number): number => Math.min(seconds * 1000, 2 ** 31 - 1);

export const spentText = (budget: Budget, kind: keyof Budget): string =>
  `the budget is spent (budget.${kind} is ${budget[kind]}); raise it to see more`;

/** What one call may still spend at its endpoints. */
export class Allowance {
  requests: number = 0;
  importedFacts: number = 0;
  /** Fires when the caller cancels, or the time is up. */
  readonly signal: AbortSignal;
  private readonly timeUp = new AbortController();
  private readonly timer: NodeJS.Timeout;

  constructor(
    readonly budget: Budget,
    readonly cancellation?: AbortSignal,
  ) {
    this.timer = setTimeout(() => this.timeUp.abort(), timerMs(budget.seconds)).unref();
    this.signal = cancellation ? AbortSignal.any([cancellation, this.timeUp.signal]) : this.timeUp.signal;
  }

  /** Why no more may be fetched, if so. */
  get refusal(): string | undefined {
    if (this.timeUp.signal.aborted) return this.spent('seconds');
    if (this.requests >= this.budget.requests) return this.spent('requests');
    return this.importedFacts >= this.budget.importedFacts ? this.spent('importedFacts') : undefined;
  }

  spent(kind: keyof Budget): string {
    return spentText(this.budget, kind);
  }

  close(): void {
    clearTimeout(this.timer);
  }
}

export interface Remote {
  /** The name that proofs give as the source. */
  readonly name: string;
  /** What its blank nodes carry in their labels. */
  readonly blankTag: string;
  /** The beginnings of the IRIs that it describes, if that is known. A `*` stands for a part of the host. */
  readonly entities: readonly string[] | undefined;
  /** False only if it is known to hold no fact with this predicate. */
  serves(predicate: TermText): boolean;
  /** One answer for each key, in order. It rejects only when the caller cancels. */
  answer(subquery: ExternalSubquery, keys: readonly Key[], allowance: Allowance): Promise<KeyAnswer[]>;
}

export function describes({ entities }: Pick<Remote, 'entities'>, iri: string): boolean {
  return entities?.some((beginning) => beginsWith(iri, beginning)) ?? true;
}
