/**
 * The exact probability of a formula in disjunctive normal form. The formula is compiled to a decision diagram
 * once, by Shannon expansion with equal subformulas shared, and can then be weighed any number of times.
 */
import { entryOf } from '../collections.js';
import type { EventId } from './events.js';

/** Each conjunction is sorted. */
export type Formula = readonly (readonly EventId[])[];

const [FALSE, TRUE] = [0, 1];

export function isSubset(small: readonly EventId[], large: readonly EventId[]): boolean {
  let matched = 0;
  for (const event of large) if (event === small[matched]) matched++;
  return matched === small.length;
}

export function absorbed(formula: Formula): Formula {
  if (formula.length < 2) return formula;
  const kept: (readonly EventId[])[] = [];
  for (const conjunction of formula.toSorted((one, other) => one.length - other.length)) {
    if (!kept.some((shorter) => isSubset(shorter, conjunction))) kept.push(conjunction);
  }
  return kept;
}

export class Diagram {
  /** Each decides on some events that occur only together. It comes after the two nodes that it leads to. */
  private readonly decisions: { events: readonly EventId[]; ifTrue: number; ifFalse: number }[] = [];
  private readonly root: number;

  constructor(formula: Formula) {
    this.root = this.compile(absorbed(formula), new Map());
  }

  probability(weightOf: (event: EventId) => number): number {
    const values = [0, 1];
    for (const { events, ifTrue, ifFalse } of this.decisions) {
      const weight = events.reduce((product, event) => product * weightOf(event), 1);
      values.push(weight * values[ifTrue]! + (1 - weight) * values[ifFalse]!);
    }
    return values[this.root]!;
  }

  private compile(formula: Formula, known: Map<string, number>): number {
    if (formula.length === 0) return FALSE;
    if (formula[0]!.length === 0) return TRUE;
    return entryOf(known, formula.map(String).sort().join(' '), () => {
      const occurrences = new Map<EventId, number[]>();
      for (const [position, conjunction] of formula.entries())
        for (const event of conjunction) entryOf(occurrences, event, () => []).push(position);
      // Working through one conjunction at a time keeps independent ones from multiplying the diagram.
      const commonest = formula[0]!
        .map((event) => occurrences.get(event)!)
        .reduce((best, places) => (places.length > best.length ? places : best));
      const events = new Set(
        formula[0]!.filter((event) => String(occurrences.get(event)) === String(commonest)),
      );
      const ifTrue = this.compile(
        absorbed(formula.map((conjunction) => conjunction.filter((event) => !events.has(event)))),
        known,
      );
      const ifFalse = this.compile(
        formula.filter((_, position) => !commonest.includes(position)),
        known,
      );
      return this.decisions.push({ events: [...events], ifTrue, ifFalse }) + 1;
    });
  }
}

/** Without the noise of binary arithmetic, so that 0.8376 prints as that and ties are ties. */
export function rounded(probability: number): number {
  const scaled = probability * 1e12;
  const nearest = Math.round(scaled);
  // The same as by way of text, which is far slower, wherever the product's own error cannot tip the last digit.
  const isPlain = probability >= 0.1 && probability <= 1 && Math.abs(scaled - nearest) < 0.499;
  return isPlain ? nearest / 1e12 : Number(probability.toPrecision(12));
}
