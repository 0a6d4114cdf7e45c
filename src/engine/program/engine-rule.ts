import type { Arg, Rule } from '../../rules/rule.js';
import type { Cause } from '../../store/timeline.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { blankText } from '../../terms/term-text.js';

/** A rule as the engine runs it. Whatever was done to it, its cause leads proofs back to the user's rule. */
export interface EngineRule extends Rule {
  readonly cause: Cause;
  readonly stratum?: number;
  /** Whether the body is to be evaluated as written. */
  readonly keepsOrder?: boolean;
  /** Whether it is evaluated once for all its goals, whatever they bind. */
  readonly isWhole?: boolean;
  /** Whether it computes values that can come back to it. */
  readonly invents?: boolean;
  /** In a family of rules, the variable that holds the position of the member among the user's rules. */
  readonly member?: Arg;
}

/** Of what no proof cites: goals, supplementary tables and the like. */
export const BOOKKEEPING: Cause = 0;
/** Of a sameAs fact that follows from the identity rules. */
export const SAME_AS_CLOSURE: Cause = 1;
/** Of a differentFrom fact that the identity rules draw from another. */
export const CARRIED_DIFFERENCE: Cause = 2;

/** Of the matches of a query's patterns. */
export const QUERY_ANSWER: Cause = 3;

export const causeOfRule = (position: number): Cause => 4 + 2 * position;

export const positionOfRule = (cause: Cause): number => (cause - 4) >> 1;

/** The cause of what a rule concludes about members of two identity classes, said of any two members. */
export const acrossClasses = (cause: Cause): Cause => cause + 1;
export const isAcrossClasses = (cause: Cause): boolean => cause > 4 && cause % 2 === 1;

/** The name of one of the engine's own tables. No document can spell it. */
export function tableName(terms: Dictionary, label: string): TermId {
  return terms.intern(blankText(`table_${label}`));
}
