/** Spreadsheets rewrite dates in the user's own style. Those that can mean only one day are read as that day. */
import { parseBoolean } from '../../../terms/canonical.js';
import { isCalendarType, parseMoment } from '../../../terms/dates.js';
import { canonicalNumber, numberKindOf } from '../../../terms/numbers.js';
import { XSD_BOOLEAN, XSD_DATE } from '../../../terms/vocabulary.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

function dateParts(cell: string, order: DateOrder | undefined): (string | number)[] | undefined {
  const [first = '', second = '', third = '', ...rest] = cell.toLowerCase().split(/[-./, ]+/);
  const monthNamed = (name: string): number => MONTHS.indexOf(name.slice(0, 3)) + 1;
  if (rest.length > 0) return undefined;
  if (/^\d{4}$/.test(first)) return [first, second, third];
  if (!/^\d{4}$/.test(third)) return undefined;
  if (monthNamed(second)) return [third, monthNamed(second), first];
  if (monthNamed(first)) return [third, monthNamed(first), second];
  if (order === 'mdy') return [third, first, second];
  return order === 'dmy' || cell.includes('.') ? [third, second, first] : undefined;
}

/** The lexical form for a cell of this datatype, or nothing if the cell is not a value of it. */
export function lexicalForm(cell: string, datatype: string, order?: DateOrder): string | undefined {
  const kind = numberKindOf(datatype);
  if (kind)
    return canonicalNumber(cell, kind) === undefined
      ? kind === 'integer'
        ? /^(-?\d+)\.0+$/.exec(cell)?.[1]
        : undefined
      : cell;
  if (datatype === XSD_BOOLEAN)
    return parseBoolean(cell.toLowerCase()) === undefined ? undefined : cell.toLowerCase();
  if (!isCalendarType(datatype)) return cell;
  if (parseMoment(cell, datatype)) return cell;
  const date =
    datatype === XSD_DATE
      ? dateParts(cell, order)
          ?.map((part) => String(part).padStart(2, '0'))
          .join('-')
      : undefined;
  return date !== undefined && parseMoment(date, datatype) ? date : undefined;
}
