/** What a check finds. It is plain JSON. */
import type { TermText } from '../terms/term-text.js';

export type Cause =
  | 'case'
  | 'accents'
  | 'punctuation'
  | 'name order'
  | 'language'
  | 'datatype'
  | 'precision'
  | 'address form'
  | 'entities';

/** The outcome of looking for local values in the source of a join's other side. */
export interface JoinCheck {
  /** The two sides, as the rule writes them. `left` is in the local data, and `right` in `source`. */
  readonly left: string;
  readonly right: string;
  readonly source: string;
  /** Distinct values of the left side. */
  readonly tried: number;
  readonly met: number;
  readonly causes: readonly Cause[];
  /** Values of both sides in N-Triples, if something is amiss. */
  readonly examples: readonly (readonly [left: TermText, right: TermText])[];
}

export interface RuleCheck {
  readonly rule: string;
  /** A source is `local data`, `rules`, or the name of an endpoint. */
  readonly predicates: readonly { readonly predicate: string; readonly sources: readonly string[] }[];
  readonly joins: readonly JoinCheck[];
  readonly problems: readonly string[];
  /** What a sound set-up can show too, such as a sample that meets nothing. */
  readonly doubts: readonly string[];
  /** The built-in rule set that it belongs to. Such a rule is not tried. */
  readonly ruleSet?: string;
}

export interface Check {
  readonly localFacts: number;
  readonly endpoints: readonly { readonly name: string; readonly failure?: string }[];
  readonly rules: readonly RuleCheck[];
}
