/**
 * The review API, under `/api/review`. Its unit is the user's row, or own entity. A POST sends JSON, and a failure
 * is a `Failure`. Until the run is done, any route but the first two waits for it.
 *
 *   GET  /                             -> Overview
 *   POST /run                          -> Overview, at once. It starts the run, unless one is going on or done
 *   GET  /rows?RowFilter&offset&limit  -> RowPage. The limit is 20 by default, and at most 200
 *   GET  /row?iri=                     -> ReviewRow
 *   GET  /search?row=IRI&text=         -> FoundCandidates, for a name or an IRI
 *   POST /decide RowDecision           -> RowDecided
 *   POST /decide-all FilterDecision    -> FilterDecided
 *   POST /threshold { threshold }      -> Overview
 *   POST /refit {}                     -> Refitted
 *   GET  /export?format=               -> a file: `table` (CSV), `xlsx`, or a format of `link`, such as `nt` or `csv`
 *
 * The proof of a candidate is at `/api/workbench/explanation?left=ROW&right=CANDIDATE`.
 */
import type { Entity } from './protocol.js';

/** As in the linked table. */
export type RowStatus = 'linked' | 'review' | 'conflict' | 'none' | 'incomplete';

export interface Overview {
  readonly state: 'idle' | 'running' | 'done' | 'failed';
  readonly progress: { readonly done: number; readonly total: number };
  readonly complete: boolean;
  /** If the run failed, why. */
  readonly warnings: readonly string[];
  /** Absent until the run is done. */
  readonly summary?: Summary;
}

export interface Summary {
  /** Whether the candidates are other rows, and not entities of a target. */
  readonly isDeduplicating: boolean;
  /** Whether the data has a table to export. */
  readonly hasTable: boolean;
  readonly canRefit: boolean;
  readonly rows: number;
  readonly statuses: Readonly<Record<RowStatus, number>>;
  /** The rows that the filter `open` gives, and those that have a decision. */
  readonly open: number;
  readonly decided: number;
  /** The rows by the rule of their best candidate, the commonest first. */
  readonly rules: readonly { readonly rule: string; readonly rows: number }[];
  /** The undecided rows by the probability of their best candidate, in 20 equal bins from 0 to 1. */
  readonly histogram: readonly number[];
  readonly threshold: number;
  readonly reviewThreshold: number;
}

export interface RowFilter {
  /** `open`, the default, is the queue: `review` and `conflict`. `decided` gives the latest decision first. */
  readonly status?: RowStatus | 'open' | 'decided' | 'all';
  readonly rule?: string;
}

export interface RowPage {
  /** Of the whole filter. */
  readonly total: number;
  readonly offset: number;
  /** The least sure first. */
  readonly rows: readonly ReviewRow[];
}

export interface Cell {
  readonly column: string;
  readonly value: string;
}

export interface ReviewRow extends Entity {
  readonly status: RowStatus;
  /** Whether a decision names it, so that there is something to undo. */
  readonly isDecided: boolean;
  readonly cells: readonly Cell[];
  /** Up to five, the best first, with no aliases. Rejected ones come last. */
  readonly candidates: readonly RowCandidate[];
  /** How many more there are. */
  readonly more: number;
  /** In deduplication: the first 50 other records of its cluster. They are not among the candidates. */
  readonly cluster?: { readonly size: number; readonly members: readonly RowCandidate[] };
}

export interface RowCandidate extends Entity {
  /** `unlikely` is under the review threshold, or found only by a search. */
  readonly state: 'linked' | 'review' | 'conflict' | 'unlikely' | 'rejected';
  readonly decision?: 'accept' | 'reject';
  /** By the rules, before any decision. Absent if no rule proposes it. */
  readonly probability?: number;
  readonly rule?: string;
  /** Why it is not linked though it is likely enough: a declined merge, a rival or a conflict. */
  readonly objection?: string;
  /** With a model, the weight before any field. The fields' weights add to it, in bits: the odds are 2 to the sum. */
  readonly prior?: number;
  /** The model's fields, or else the values that the proof used. */
  readonly fields: readonly FieldComparison[];
  /** What is known of it without a request. */
  readonly cells: readonly Cell[];
}

export interface FieldComparison {
  readonly field: string;
  /** The row's value, and the candidate's. Absent if it has none. */
  readonly left?: string;
  readonly right?: string;
  readonly agreement: 'same' | 'similar' | 'different' | 'missing';
  /** The model's level, in words. */
  readonly level?: string;
  /** From 0 to 1. */
  readonly similarity?: number;
  /** With a model. A positive one speaks for the link. */
  readonly weight?: number;
}

export interface FoundCandidates {
  readonly candidates: readonly RowCandidate[];
  readonly warnings: readonly string[];
}

/**
 * - `accept` links the row to the candidate, which may be any entity. Unless deduplicating, it rejects the rivals.
 * - `reject` rules out that candidate alone.
 * - `none` rejects every candidate. In deduplication the row stays in its cluster.
 * - `take-out` parts the row from the rest of its cluster.
 * - `undo` takes back every decision on the row, or only that on the candidate.
 */
export interface RowDecision {
  readonly row: string;
  readonly action: 'accept' | 'reject' | 'none' | 'take-out' | 'undo';
  readonly candidate?: string;
}

export interface RowDecided {
  readonly row: ReviewRow;
  readonly overview: Overview;
}

/** `accept` takes the best candidate of each undecided row, unless another is just as likely. */
export interface FilterDecision extends RowFilter {
  readonly action: 'accept' | 'undo';
}

export interface FilterDecided {
  /** How many rows it decided, or undid. */
  readonly rows: number;
  readonly overview: Overview;
}

export interface Refitted {
  /** What changed, in a sentence. */
  readonly message: string;
  readonly overview: Overview;
}
