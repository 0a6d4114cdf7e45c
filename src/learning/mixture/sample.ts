/** What a model is fitted to. It is plain numbers, and knows nothing of rules or stores. */

/** Pairs of records, column by column. */
export interface ComparedPairs {
  readonly size: number;
  /** For each field, each pair's similarity, or NaN where a side has no value. */
  readonly similarities: readonly Float64Array[];
  /** The bits that each pair gains, or loses, by the rarity of the values on which it agrees. */
  readonly rarity?: Float32Array;
}

export interface Candidates extends ComparedPairs {
  /** The two records, numbered from 0. A record has one number, whichever side it is on. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** 1 for a known match, 0 for a known non-match, NaN for the rest. */
  readonly labels?: Float32Array;
}

export interface Sample {
  readonly candidates: Candidates;
  /** Drawn at random from the pairs that are no candidates. */
  readonly others: ComparedPairs;
  /** How many pairs there are in all, candidates included. */
  readonly pairs: number;
  /** How many records each side has. */
  readonly records: readonly [left: number, right: number];
  readonly oneToOne: boolean;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  // The long lists are all of this kind, and a loop that meets no other is many times as fast.
  if (values instanceof Float64Array) for (let at = 0; at < values.length; at++) total += values[at]!;
  else for (const value of values) total += value;
  return total;
}
