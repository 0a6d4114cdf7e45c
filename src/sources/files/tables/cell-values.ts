/** The value that a cell of a typed column holds. */
import Big from 'big.js';
import { parseBoolean } from '../../../terms/canonical.js';
import { isCalendarType, parseMoment } from '../../../terms/dates.js';
import { canonicalNumber, type NumberKind, numberKindOf } from '../../../terms/numbers.js';
import { XSD_BOOLEAN, XSD_DATE, XSD_DATE_TIME, XSD_YEAR } from '../../../terms/vocabulary.js';
import { DATE_ADVICE, type DateOrder, readDate } from '../../../terms/written-dates.js';
import { isScientific, ROUNDED } from './row-ids.js';

export type DecimalMark = '.' | ',';

/** What settles a cell that can be read in two ways. */
export type Convention = DateOrder | DecimalMark;

export interface CellValue {
  readonly lexical: string;
  readonly datatype: string;
  /** The convention, if the cell fits only one. */
  readonly shows?: Convention;
}

export interface Misfit {
  readonly advice: string;
  readonly isAmbiguous?: boolean;
}

/** XML Schema's syntax is lenient here: it would take 09-04-12 for a day of the year 9, and 25000 for a year. */
const FULL_YEAR_FIRST = /^(?:-|\d{3,4}(?!\d))/;

function dateIn(cell: string, datatype: string, order?: DateOrder): CellValue | Misfit {
  const isYear = FULL_YEAR_FIRST.test(cell) || (datatype === XSD_YEAR && cell.length < 3);
  if (isYear && parseMoment(cell, datatype)) return { lexical: cell, datatype };
  const date = readDate(cell, order);
  if ('problem' in date)
    return { advice: DATE_ADVICE[date.problem], isAmbiguous: date.problem === 'ambiguous' };
  if (date.datatype !== XSD_DATE_TIME || datatype.startsWith(XSD_DATE_TIME)) return date;
  return { ...date, lexical: date.lexical.split('T')[0]!, datatype: XSD_DATE };
}

/** Digits in groups of three, or as in India, then any decimals. */
const NUMBERS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^([+-]?(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}))(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ',': /^([+-]?(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+))(?:,(\d+))?(e[+-]?\d+)?$/i,
};

function numberWith(mark: DecimalMark, cell: string, kind: NumberKind): string | undefined {
  const [, whole, decimals, exponent = ''] = NUMBERS[mark].exec(cell.replace('−', '-')) ?? [];
  if (whole === undefined) return undefined;
  const isWhole = decimals === undefined || (kind === 'integer' && /^0+$/.test(decimals));
  const lexical = whole.replace(/[^\d+-]/g, '') + (isWhole ? '' : `.${decimals}`) + exponent;
  if (kind === 'decimal' && /\de[+-]?\d\d?$/i.test(lexical))
    return new Big(lexical.replace(/^\+/, '')).toFixed();
  return canonicalNumber(lexical, kind) === undefined ? undefined : lexical;
}

function numberIn(cell: string, datatype: string, kind: NumberKind, mark?: DecimalMark): CellValue | Misfit {
  if (!/[.,]/.test(cell) && canonicalNumber(cell, kind) !== undefined) return { lexical: cell, datatype };
  const [point, comma] = [numberWith('.', cell, kind), numberWith(',', cell, kind)];
  const lexical = mark ? { '.': point, ',': comma }[mark] : (point ?? comma);
  if (lexical === undefined) {
    if (point ?? comma) return { advice: `the column's "decimalMark" is "${mark}"; write it so` };
    if (isScientific(cell)) return { advice: `it ${ROUNDED}` };
    return { advice: `write a ${kind === 'integer' ? 'whole ' : ''}number in digits, with no unit` };
  }
  if (mark || point === comma) return { lexical, datatype };
  if (!point || !comma) return { lexical, datatype, shows: point ? '.' : ',' };
  const advice = 'it may have thousands or decimals; give the column a "decimalMark" of "." or ","';
  return { advice, isAmbiguous: true };
}

/** East Asian keyboards type digits and signs at full width. */
const narrowed = (cell: string): string => cell.replace(/[\uFF0B-\uFF1A]/g, (sign) => sign.normalize('NFKC'));

export function valueIn(cell: string, datatype: string, convention?: Convention): CellValue | Misfit {
  const isMark = convention === '.' || convention === ',';
  const kind = numberKindOf(datatype);
  if (kind) return numberIn(narrowed(cell), datatype, kind, isMark ? convention : undefined);
  if (isCalendarType(datatype)) return dateIn(narrowed(cell), datatype, isMark ? undefined : convention);
  if (datatype !== XSD_BOOLEAN) return { lexical: cell, datatype };
  const lexical = cell.toLowerCase();
  return parseBoolean(lexical) === undefined ? { advice: 'write true or false' } : { lexical, datatype };
}

export const isDottedDate = (cell: string): boolean => /^\d\d?\. ?\d\d?\./.test(cell);

/** What an ambiguous cell means where nothing speaks against it: 01.02.2024 is in February, and 1.234 is below 2. */
export function customFor(cell: string, datatype: string): Convention | undefined {
  const kind = numberKindOf(datatype);
  if (!kind) return isDottedDate(cell) ? 'dmy' : undefined;
  return cell.includes(kind === 'integer' ? ',' : '.') ? '.' : undefined;
}

/** The lexical form for a cell of this datatype, or nothing if the cell is not a value of it. */
export function lexicalForm(cell: string, datatype: string, order?: DateOrder): string | undefined {
  const value = valueIn(cell, datatype, order ?? (numberKindOf(datatype) ? '.' : customFor(cell, datatype)));
  return 'lexical' in value && value.datatype === datatype ? value.lexical : undefined;
}
