/**
 * Linking has three steps: candidates with their evidence, a score for each, and clusters. This is the result of the
 * first. It is plain data, and enough to take the other two again under other weights, with no reasoning.
 */
import type { Completeness } from '../calls/totals.js';
import { byText } from '../collections.js';
import type { Formula } from '../probability/diagram.js';
import type { Event } from '../probability/events.js';
import { siteOf } from '../terms/addresses.js';

export const NOT_OWN = Number.MAX_VALUE;

export interface Member {
  /** Or the text of a term that is no IRI. */
  readonly iri: string;
  /** Of the file that describes it, if it is the user's own. */
  readonly rank: number;
  /** Whether links to it go out. */
  readonly isWanted: boolean;
  /** That it has an uncertain candidate, where the evidence may not show it. */
  readonly isCompared?: boolean;
}

/** Two members, by their positions. The left is the lower. */
export interface Pair {
  readonly left: number;
  readonly right: number;
}

/** What the rules say of two members directly, without the identity rules. */
export interface Candidate extends Pair {
  readonly formula: Formula;
  readonly isLowerBound?: boolean;
  /** By a person. */
  readonly isAccepted?: boolean;
}

/** What holds of two members through every path. */
export interface ExactPair extends Pair {
  readonly same: Formula;
  readonly different: Formula;
  readonly isLowerBound: boolean;
}

/** An identity class, as it is if everything uncertain holds. */
export interface ClassEvidence {
  /** By rank, and then by IRI. */
  readonly members: readonly Member[];
  readonly candidates: readonly Candidate[];
  /** For a small class, each pair that goes out. */
  readonly exact?: readonly ExactPair[];
  /** Whether it is only a part of a class, which has further paths. */
  readonly isPart?: boolean;
  /** Absent if no two members differ. It is asked pair by pair, since a large class has a square of them. */
  readonly differenceOf?: (left: number, right: number) => Promise<Formula> | Formula;
}

export interface Evidence extends Completeness {
  readonly events: readonly Event[];
  readonly classes: readonly ClassEvidence[];
  /** How many entities the links were sought for. */
  readonly entities: number;
}

export const inOrder = (one: Member, other: Member): number =>
  one.rank - other.rank || byText(one.iri, other.iri);

/** Whether a link between the two is one that the user asked for. */
export const goesOut = (members: readonly Member[], { left, right }: Pair): boolean =>
  members[left]!.rank !== NOT_OWN && members[right]!.isWanted;

/** The data set that a member belongs to. */
export const sideOf = ({ iri, rank }: Member): string =>
  rank === NOT_OWN ? siteOf(iri) : `${rank} ${siteOf(iri)}`;
