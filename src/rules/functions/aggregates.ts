import { ARITHMETIC } from './arithmetic.js';
import { COMPARISONS } from './comparison.js';
import { integer, type Result, string, textOf, TRUE, type Value } from './value.js';

type Aggregate = (values: readonly Value[], separator: string) => Result;

const sum = (values: readonly Value[]): Result =>
  values.reduce((total: Result, value) => total && ARITHMETIC['+']!.apply(total, value), integer(0));
const precedes = (left: Value, right: Value): boolean =>
  (COMPARISONS['<']!.apply(left, right) ?? (textOf(left) < textOf(right) && TRUE)) === TRUE;
const average = (values: readonly Value[]): Result =>
  values.length === 0
    ? integer(0)
    : sum(values) && ARITHMETIC['/']!.apply(sum(values)!, integer(values.length));
const best = (values: readonly Value[], isBetter: typeof precedes): Result =>
  values.reduce((found: Result, value) => (!found || isBetter(value, found) ? value : found), undefined);

/** The values come sorted by their text, so no result depends on the order of the facts. */
export const AGGREGATES: ReadonlyMap<string, Aggregate> = new Map<string, Aggregate>([
  ['COUNT', (values): Result => integer(values.length)],
  ['SUM', sum],
  ['AVG', average],
  ['MIN', (values): Result => best(values, precedes)],
  ['MAX', (values): Result => best(values, (left, right) => precedes(right, left))],
  ['SAMPLE', (values): Result => values[0]],
  ['GROUP_CONCAT', (values, separator): Result => string(values.map((each) => each.lexical).join(separator))],
]);
