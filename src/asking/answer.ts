import type * as RDF from '@rdfjs/types';
import type { Completeness, Stats, Totals } from '../calls/totals.js';
import type { Proof, StatedFact } from '../engine/proofs/proof.js';
import type { Branch } from '../probability/weigher.js';

export type Goal = 'same' | 'different';

/** `conflict` if both are provable, and `unknown` if neither is. */
export type Verdict = Goal | 'conflict' | 'unknown';

/** A rule that did not fire, and why not. Patterns and conditions are in SRL. */
export interface NearMiss {
  readonly rule: string;
  readonly goal: Goal;
  /** No source has a match for all of these together. */
  readonly missing: readonly string[];
  /** Facts that differ from a missing one only in their value. */
  readonly instead: readonly string[];
  readonly failed: readonly string[];
}

export interface Answer extends Completeness {
  readonly left: RDF.NamedNode;
  readonly right: RDF.NamedNode;
  readonly verdict: Verdict;
  /** Of `same`, where the rules or facts are uncertain. */
  readonly probability?: number;
  readonly differentProbability?: number;
  /** Whether `maxBranches` may have lowered a probability. */
  readonly lowerBound?: boolean;
  /** The ways to each goal, the likeliest first. Its proof is the one in `proofs`. */
  readonly branches?: { readonly same?: readonly Branch[]; readonly different?: readonly Branch[] };
  readonly proofs: { readonly same?: Proof; readonly different?: Proof };
  /** For `unknown`: the rules that came closest. */
  readonly nearMisses: readonly NearMiss[];
  /** A fact that several questions need is charged to the first. */
  readonly imports: readonly StatedFact[];
  readonly stats: Stats;
}

export interface Answers extends Totals {
  /** In the order of the questions. */
  readonly answers: readonly Answer[];
}
