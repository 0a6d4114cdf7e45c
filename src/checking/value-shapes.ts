/** Two sets of values that share no language tag or datatype cannot join. */
import { groupBy, unique } from '../collections.js';
import { type Moment, parseMoment } from '../terms/dates.js';
import { numberKindOf } from '../terms/numbers.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory, isLiteral, literalParts, type TermText } from '../terms/term-text.js';

export type Precision = Moment['precision'];

export interface ValueSample {
  /** Such as `foaf:name in dbpedia`. */
  readonly place: string;
  /** In canonical form. */
  readonly values: readonly TermText[];
}

const PLAIN = 'plain strings';

/** Wikidata writes "unknown value" as an IRI of this kind. */
export const isUnknown = (value: TermText): boolean => value.includes('/.well-known/genid/');

/** How much of a date a value seems to state. 1 January counts as a year, since sources pad years so. */
export function precisionOf(value: TermText): Precision | undefined {
  if (!isLiteral(value)) return undefined;
  const { lexical, datatype } = literalParts(value);
  if (/^\d{4}(-01-01)?$/.test(lexical)) return 'year';
  if (/^\d{4}-\d\d$/.test(lexical)) return 'month';
  return /^\d{4}-\d\d-\d\d$/.test(lexical) ? 'day' : parseMoment(lexical, datatype)?.precision;
}

/** The precision of more than half of the values, if they have one. */
export function usualPrecision(values: readonly TermText[]): Precision | undefined {
  const known = values.filter((value) => !isUnknown(value));
  return [...groupBy(known, precisionOf)].find(([, alike]) => alike.length > known.length / 2)?.[0];
}

/** The shapes of both sides, if no value of one could equal a value of the other. */
export function shapeClash(
  left: ValueSample,
  right: ValueSample,
  promotesNumbers: boolean,
  prefixes: Prefixes,
): string | undefined {
  const shapeOf = (text: TermText): string => {
    if (!isLiteral(text)) return 'IRIs';
    const { language, datatype } = literalParts(text);
    if (promotesNumbers && numberKindOf(datatype)) return 'numbers';
    return language ? `@${language}` : datatype ? prefixes.show(factory.namedNode(datatype)) : PLAIN;
  };
  const shapesOf = ({ values }: ValueSample): string[] =>
    unique(values.filter((value) => !isUnknown(value)).map(shapeOf));
  const [one, other] = [shapesOf(left), shapesOf(right)];
  if (one.length === 0 || other.length === 0 || one.some((shape) => other.includes(shape))) return undefined;
  return `${left.place} has ${one.slice(0, 4).join(', ')}, but ${right.place} has ${other.slice(0, 4).join(', ')}`;
}
