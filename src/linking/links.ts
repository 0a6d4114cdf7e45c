import type * as RDF from '@rdfjs/types';
import type { Completeness, Totals } from '../calls/totals.js';
import type { Proof } from '../engine/proofs/proof.js';
import type { Link } from '../entities/link.js';
import type { Score } from './score.js';

/** Two entities that are provably both the same and different. */
export interface Conflict {
  readonly left: RDF.Term;
  readonly right: RDF.Term;
  /** Saved provenance holds none. */
  readonly proofs: { readonly same?: Proof; readonly different?: Proof };
  /** The links that it casts doubt on. They are not among the accepted ones. */
  readonly withheld: readonly Link[];
}

export interface Links extends Totals, Completeness {
  /** Sorted, each pair once. */
  readonly links: readonly Link[];
  /** Those between the two thresholds, and those that lost to a rival under `oneToOne`. */
  readonly review: readonly Link[];
  readonly conflicts: readonly Conflict[];
  /** How many entities the links were sought for. */
  readonly entities: number;
}

export interface ScoredLinks extends Links {
  /** Given `gold`. */
  readonly score?: Score;
}
