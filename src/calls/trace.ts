import type { SentSubquery } from '../engine/import-by-query.js';
import type { Key, Slot } from '../engine/remote.js';
import type { Prefixes } from '../terms/prefixes.js';
import { toTerm } from '../terms/term-text.js';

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

export function traced(
  { round, source, rule, subquery, keys, answers }: SentSubquery,
  prefixes: Prefixes,
): TracedSubquery {
  const show = (slot: Slot, key: Key): string => {
    const text = typeof slot === 'number' ? key[slot] : slot;
    return text === undefined ? `?v${Number(slot) - key.length}` : prefixes.show(toTerm(text));
  };
  return {
    round,
    source,
    rule,
    patterns: keys.map((key) =>
      subquery.patterns.map((pattern) => pattern.map((slot) => show(slot, key)).join(' ')).join(' . '),
    ),
    facts: new Set(answers.flatMap(({ facts }) => facts.map((fact) => fact.join(' ')))).size,
    failure: answers.find(({ failure }) => failure !== undefined)?.failure,
  };
}
