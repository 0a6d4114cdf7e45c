/** SPARQL's comparisons. Those of rules differ: there a midnight is its day in any zone. */
import { COMPARISONS, compareStrings } from '../../rules/functions/comparison.js';
import { isLiteralValue, type Result, TRUE, type Value } from '../../rules/functions/value.js';
import { compareTimes, instantOf } from './times.js';

/** Negative, zero or positive; NaN beside a NaN; nothing where the values have no order, which is an error. */
export function compare(left: Value, right: Value): number | undefined {
  if (left.kind !== right.kind) return undefined;
  if (left.kind === 'moment' || left.kind === 'opaque') return compareTimes(left, right);
  const isLess = COMPARISONS['<']!.apply(left, right);
  if (isLess !== undefined && isLess !== TRUE)
    return COMPARISONS['>']!.apply(left, right) === TRUE
      ? 1
      : isNaNValue(left) || isNaNValue(right)
        ? NaN
        : 0;
  return isLess && -1;
}

const isNaNValue = (value: Value): boolean => value.kind === 'number' && Number.isNaN(value.amount);

/** Values of different known types are unequal. Of a literal that we do not understand, nothing can be told. */
export function equal(left: Value, right: Value): boolean | undefined {
  const isSame =
    left.kind === right.kind &&
    left.lexical === right.lexical &&
    left.datatype === right.datatype &&
    left.language === right.language;
  if (!isLiteralValue(left) || !isLiteralValue(right) || left.language || right.language) return isSame;
  if (left.kind === 'string' && right.kind === 'string') return isSame;
  const order = compare(left, right);
  if (order !== undefined) return order === 0;
  if (isSame) return true;
  if (left.kind === 'moment' && right.kind === 'moment' && left.moment.precision !== right.moment.precision)
    return false;
  return left.kind === right.kind || left.kind === 'opaque' || right.kind === 'opaque' ? undefined : false;
}

const RANKS = { blank: 1, iri: 2, boolean: 3, moment: 4, number: 5, string: 6, opaque: 7, triple: 8 };

/** The total order of `ORDER BY`, `MIN` and `MAX`. */
export function sortOrder(left: Result, right: Result): number {
  if (left === right) return 0;
  if (!left || !right || left.kind !== right.kind)
    return (left ? RANKS[left.kind] : 0) - (right ? RANKS[right.kind] : 0);
  if (left.kind === 'moment' && right.kind === 'moment')
    return instantOf(left.moment).cmp(instantOf(right.moment));
  if (left.kind === 'number' || left.kind === 'boolean')
    return compare(left, right) || Number(isNaNValue(right)) - Number(isNaNValue(left));
  if (left.kind === 'opaque') {
    const order = compareStrings(left.datatype, right.datatype) || compareTimes(left, right);
    if (order !== undefined) return order;
  }
  return compareStrings(left.lexical, right.lexical) || compareStrings(left.language, right.language);
}
