import { canonicalText } from '../../terms/canonical.js';
import { areCompatible, compareMoments } from '../../terms/dates.js';
import { SW } from '../../terms/vocabulary.js';
import {
  builtIn,
  type BuiltIn,
  type BuiltIns,
  isLiteralValue,
  type NumberValue,
  textOf,
  TRUE,
  truth,
  type Value,
} from './value.js';

export const ORDERINGS: readonly string[] = ['<', '<=', '>', '>='];
export const COMPATIBLE_DATES = `${SW}compatibleDates`;

/** Of two terms: whether they are compatible dates, or one of them is an unknown value. */
export const MAY_BE_ONE = 'may be one';

/** Whether a join would match the two. */
export function sameTerm(left: Value, right: Value): boolean {
  if (left.kind === right.kind && (left.kind === 'moment' || left.kind === 'number'))
    return canonicalText(textOf(left), []) === canonicalText(textOf(right), []);
  const sameParts = left.lexical === right.lexical && left.datatype === right.datatype;
  return sameParts && left.kind === right.kind && left.language === right.language;
}

/** By code point. JavaScript's `<` goes by UTF-16 unit, which misplaces characters above U+FFFF. */
export function compareStrings(left: string, right: string): number {
  let position = 0;
  while (position < left.length && left[position] === right[position]) position++;
  return Math.sign((left.codePointAt(position) ?? -1) - (right.codePointAt(position) ?? -1));
}

function compareNumbers({ amount: left }: NumberValue, { amount: right }: NumberValue): number {
  if (typeof left !== 'number' && typeof right !== 'number') return left.cmp(right);
  return Number(left) === Number(right) ? 0 : Math.sign(Number(left) - Number(right));
}

/** -1, 0 or 1; NaN beside a NaN; nothing where the values have no order, which is an error. */
function compare(left: Value, right: Value): number | undefined {
  if (left.kind === 'number' && right.kind === 'number') return compareNumbers(left, right);
  if (left.kind === 'moment' && right.kind === 'moment') return compareMoments(left.moment, right.moment);
  if (left.kind === 'boolean' && right.kind === 'boolean')
    return Number(left === TRUE) - Number(right === TRUE);
  const areStrings = left.kind === 'string' && right.kind === 'string' && left.language === right.language;
  return areStrings ? compareStrings(left.lexical, right.lexical) : undefined;
}

/** Literals that cannot be compared are neither equal nor unequal: a bad date proves no difference. */
function equal(left: Value, right: Value): boolean | undefined {
  const byTerm =
    !isLiteralValue(left) || !isLiteralValue(right) || (left.kind === 'string' && right.kind === 'string');
  if (byTerm) return sameTerm(left, right);
  const order = compare(left, right);
  if (order !== undefined) return order === 0;
  return sameTerm(left, right) ? true : undefined;
}

const compatible = (left: Value, right: Value): boolean | undefined =>
  left.kind === 'moment' && right.kind === 'moment' ? areCompatible(left.moment, right.moment) : undefined;

/** A blank node says only that there is some value. Wikidata writes one as a Skolem IRI. */
const isUnknown = ({ kind, lexical }: Value): boolean =>
  kind === 'blank' || (kind === 'iri' && lexical.includes('/.well-known/genid/'));

export const not = (outcome: boolean | undefined): boolean | undefined =>
  outcome === undefined ? undefined : !outcome;

export function ordering(accept: (order: number) => boolean): BuiltIn {
  return builtIn((left, right) => {
    const order = compare(left, right);
    return order === undefined ? undefined : truth(accept(order));
  });
}

export const COMPARISONS: BuiltIns = {
  '=': builtIn((left, right) => truth(equal(left, right))),
  '!=': builtIn((left, right) => truth(not(equal(left, right)))),
  '<': ordering((order) => order < 0),
  '<=': ordering((order) => order <= 0),
  '>': ordering((order) => order > 0),
  '>=': ordering((order) => order >= 0),
  SAMETERM: builtIn((left, right) => truth(sameTerm(left, right))),
  [COMPATIBLE_DATES]: builtIn((left, right) => truth(compatible(left, right))),
  [MAY_BE_ONE]: builtIn((left, right) =>
    truth(isUnknown(left) || isUnknown(right) || compatible(left, right) === true),
  ),
};
