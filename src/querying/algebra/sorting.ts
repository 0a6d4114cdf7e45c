import type { Meter } from '../../engine/meter.js';
import type { Result } from '../../rules/functions/value.js';
import { sortOrder } from './comparisons.js';
import type { Computation, Expressions } from './expressions.js';
import { type Operator, PAUSE, type Row, type Work } from './rows.js';

/** `ORDER BY`. A key's sign is -1 if it descends. */
export function ordered(
  input: Operator,
  keys: readonly Computation[],
  signs: readonly number[],
  expressions: Expressions,
  meter: Meter,
): Operator {
  type Keyed = { row: Row; values: Result[] };
  const compare = (one: Keyed, other: Keyed): number =>
    signs.reduce(
      (order: number, sign, key) => order || sign * sortOrder(one.values[key], other.values[key]),
      0,
    );
  return function* (given) {
    const items: Keyed[] = [];
    for (const row of input(given)) {
      if (!row) {
        yield PAUSE;
        continue;
      }
      for (const { prepare } of keys) if (prepare) yield* prepare(row);
      items.push({ row, values: keys.map(({ compute }) => expressions.value(compute(row))) });
    }
    for (const { row } of yield* sorted(items, compare, meter)) {
      if (meter.spend(1)) yield PAUSE;
      yield row;
    }
  };
}

/** A stable merge sort that can pause, as the built-in one cannot. */
function* sorted<Item>(
  items: Item[],
  compare: (one: Item, other: Item) => number,
  meter: Meter,
): Work<Item[]> {
  let [from, to] = [items, items.slice()];
  for (let width = 1; width < items.length; width *= 2) {
    for (let start = 0; start < items.length; start += 2 * width) {
      const [middle, end] = [
        Math.min(start + width, items.length),
        Math.min(start + 2 * width, items.length),
      ];
      for (let left = start, right = middle, next = start; next < end; next++) {
        const takesLeft = right === end || (left < middle && compare(from[left]!, from[right]!) <= 0);
        to[next] = from[takesLeft ? left++ : right++]!;
        if (meter.spend(1)) yield PAUSE;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}
