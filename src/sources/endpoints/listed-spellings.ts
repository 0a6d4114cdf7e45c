/**
 * The spellings under which an index is asked for a date or a number. There is no end to them, and a list costs by
 * its length, so these are the ones that sources are known to write. The usual one comes first, because Blazegraph
 * mostly reports the query's first term for a value, in place of its own.
 */
import type { Moment } from '../../terms/dates.js';
import { hasInteger, INTEGER_TYPES, type NumberKind } from '../../terms/numbers.js';
import { XSD_DATE, XSD_DATE_TIME } from '../../terms/vocabulary.js';

export type Spelling = readonly [lexical: string, datatype: string];

/** UTC, and the zones that DBpedia's servers have put on dates. */
const ZONES = ['Z', '+00:00', '+01:00', '+02:00'];
const MIDNIGHT = 'T00:00:00';
const PADDINGS = ['0', '00', '000'];

const typed = (datatype: string, lexicals: readonly string[]): Spelling[] =>
  [...new Set(lexicals)].map((lexical) => [lexical, datatype]);

const zoned = (lexical: string): string[] => [...ZONES, ''].map((zone) => lexical + zone);

/** `1879-03-04` with and without each leading zero. */
function paddings(date: string): string[] {
  const [sign, parts] = date[0] === '-' ? ['-', date.slice(1)] : ['', date];
  return parts
    .split('-')
    .map((part) => [part, String(Number(part))])
    .reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => `${start}-${end}`)))
    .map((spelled) => sign + spelled);
}

/** Of a value in canonical form. */
export function calendarSpellings(
  lexical: string,
  datatype: string,
  precision: Moment['precision'],
): Spelling[] {
  if (precision === 'time') {
    const inMilliseconds = lexical.replace(
      /(?<=T[\d:]{8})(?:\.(\d+))?/,
      (_, fraction?: string) => `.${(fraction ?? '').padEnd(3, '0')}`,
    );
    return typed(
      datatype,
      [lexical, inMilliseconds].flatMap((time) => [time, time.replace('Z', '+00:00')]),
    );
  }
  const dates = [...paddings(lexical), ...zoned(lexical)];
  if (precision === 'day') {
    const midnights = [...zoned(lexical + MIDNIGHT), `${lexical}${MIDNIGHT}.000Z`];
    return [...typed(XSD_DATE, dates), ...typed(XSD_DATE_TIME, midnights)];
  }
  return typed(datatype, [
    ...dates,
    ...zoned(lexical + (precision === 'year' ? '-01-01' : '-01') + MIDNIGHT),
  ]);
}

/** Blazegraph reads an unsigned integer as a signed one, and refuses a query in which it does not fit. */
const isReadable = (datatype: string, digits: string): boolean =>
  hasInteger(datatype, digits) &&
  hasInteger(
    datatype.replace(/unsigned(\w)/, (_, initial: string) => initial.toLowerCase()),
    digits,
  );

/** Of a finite number in canonical form. */
export function numberSpellings(lexical: string, datatype: string, kind: NumberKind): Spelling[] {
  if (kind === 'integer') {
    const padded = PADDINGS.map((zeros) => lexical.replace(/(?=\d)/, zeros));
    const types = INTEGER_TYPES.filter((type) => type !== datatype && isReadable(type, lexical));
    return [
      ...typed(datatype, [lexical, ...padded, lexical.replace(/^(?=\d)/, '+')]),
      ...types.map((type): Spelling => [lexical, type]),
    ];
  }
  const withoutPoint = (text: string): string => text.replace(/\.0(?!\d)/, '');
  if (kind === 'decimal')
    return typed(datatype, [lexical, withoutPoint(lexical), ...PADDINGS.map((zeros) => lexical + zeros)]);
  const shortest = String(Number(lexical));
  const positional = shortest.includes('e') ? [] : [shortest, shortest.replace(/^-?\d+$/, '$&.0')];
  const scientific = [lexical, withoutPoint(lexical), ...positional.map((digits) => `${digits}E0`)];
  return typed(datatype, [
    ...scientific,
    ...scientific.map((text) => text.toLowerCase()),
    shortest,
    ...positional,
  ]);
}
