/** Aggregates that take one value at a time, so that a group is never held. */
import { ARITHMETIC } from '../../rules/functions/arithmetic.js';
import { integer, type Result, string } from '../../rules/functions/value.js';
import type { Aggregate } from '../../rules/syntax/sparql-algebra.js';
import { sortOrder } from './comparisons.js';
import { type Expressions, type Outcome, textFor } from './expressions.js';

/** An error or an unbound value spoils a sum, an average or a concatenation. The others pass over it. */
export class Accumulator {
  private count: number = 0;
  private isSpoilt: boolean = false;
  private sofar: Outcome;
  private readonly seen: Set<string | undefined> | undefined;

  constructor(
    private readonly aggregate: Aggregate,
    private readonly expressions: Expressions,
  ) {
    this.seen = aggregate.isDistinct ? new Set() : undefined;
  }

  add(outcome: Outcome): void {
    if (outcome === undefined) this.isSpoilt = true;
    if (outcome === undefined || (this.seen && this.seen.size === this.seen.add(textFor(outcome)).size))
      return;
    if (this.count++ === 0 || this.sofar !== undefined) this.sofar = this.next(outcome);
  }

  result(): Outcome {
    const {
      count,
      sofar,
      aggregate: { name },
    } = this;
    if (name === 'COUNT') return integer(count);
    if (name === 'MIN' || name === 'MAX' || name === 'SAMPLE') return sofar;
    if (this.isSpoilt) return undefined;
    if (count === 0) return name === 'GROUP_CONCAT' ? string('') : integer(0);
    const total = this.expressions.value(sofar);
    return name === 'AVG' ? total && ARITHMETIC['/']!.apply(total, integer(count)) : total;
  }

  private next(outcome: Outcome): Outcome {
    const {
      expressions,
      sofar,
      aggregate: { name, separator },
    } = this;
    if (name === 'COUNT' || name === 'SAMPLE') return sofar ?? outcome;
    const before: Result = expressions.value(sofar);
    if (name === 'GROUP_CONCAT') {
      const text = expressions.lexicalForm(outcome);
      return text && before ? string(before.lexical + separator + text.lexical) : text;
    }
    const value = expressions.value(outcome)!;
    if (name === 'SUM' || name === 'AVG') return ARITHMETIC['+']!.apply(before ?? integer(0), value);
    return !before || sortOrder(value, before) * (name === 'MIN' ? -1 : 1) > 0 ? outcome : sofar;
  }
}
