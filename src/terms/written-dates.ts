/** Dates as people and spreadsheets write them, each with its own precision. */
import { parseMoment } from './dates.js';
import { XSD_DATE, XSD_DATE_TIME, XSD_YEAR, XSD_YEAR_MONTH } from './vocabulary.js';
import { monthNamed } from './month-names.js';

export type DateOrder = 'dmy' | 'mdy';

export interface CellDate {
  readonly lexical: string;
  /** `xsd:gYear`, `xsd:gYearMonth`, `xsd:date` or `xsd:dateTime`. */
  readonly datatype: string;
  /** The order of day and month, if the cell fits only one. */
  readonly shows?: DateOrder;
}

export const DATE_ADVICE = {
  ambiguous: 'its day and month could be either way round; give the column a "dateOrder" of dmy or mdy',
  order: 'its day and month are not in the column\'s "dateOrder"; write it as year-month-day',
  shortYear: 'its year has only two digits; write the year in full',
  approximate: 'it is approximate; write the year alone, and put the doubt in another column',
  range: 'it is a range; give its start and its end a column each',
  serial: "it looks like a spreadsheet's serial number; format the column as dates, and save it again",
  impossible: 'the calendar has no such day or time; correct it',
  unknown: 'it is no date; write it as 1971-04-09, 1971-04 or 1971',
} as const;

export type DateResult = CellDate | { readonly problem: keyof typeof DATE_ADVICE };

const TIME =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const APPROXIMATE =
  /^(?:ca?|circa|approx|about|around|abt|um|vers|before|after|bef|aft|vor|nach|fl)(?![a-z])|[~?<>]|^\[.*\]$|\d'?s$|\d[xu]+$|century/i;
const RANGE = /\d{4}.*\D\d{4}|^\d{3,4} ?(?:[-–—/]|to) ?(?:\d{3,4}|1[3-9]|[2-9]\d)?$/;
const ORDINAL = /(?<=\d)(?:st|nd|rd|th|er|e|º|°)(?!\p{L})/gu;
const FILLER =
  /^(?:de|del|d|of|the|le|den|г|r|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)$/;
const LONGEST = 80;

type Part = string | number;
const padded = (part: Part, width: number = 2): string => String(part).padStart(width, '0');

/** Databases write an unknown month or day as 00. */
function dateOf(year: string, ...finer: Part[]): DateResult {
  if (year.length < 3) return { problem: 'shortYear' };
  const parts = finer.slice(0, finer.findLastIndex((part) => Number(part) !== 0) + 1);
  const lexical = [padded(year, 4), ...parts.map((part) => padded(part))].join('-');
  const datatype = [XSD_YEAR, XSD_YEAR_MONTH, XSD_DATE][parts.length]!;
  return year.length < 5 && parseMoment(lexical, datatype)
    ? { lexical, datatype }
    : { problem: 'impossible' };
}

function withYearLast([one, other, year]: readonly [string, string, string], order?: DateOrder): DateResult {
  const [dmy, mdy] = [dateOf(year, other, one), dateOf(year, one, other)];
  if ('problem' in dmy && 'problem' in mdy) return dmy;
  if (Number(one) === Number(other)) return dmy;
  if ('lexical' in dmy && 'lexical' in mdy) return order ? { dmy, mdy }[order] : { problem: 'ambiguous' };
  const shows = 'lexical' in dmy ? 'dmy' : 'mdy';
  return order && order !== shows ? { problem: 'order' } : { ...{ dmy, mdy }[shows], shows };
}

function readDay(text: string, order?: DateOrder): DateResult {
  if (/^-\d{3,4}$/.test(text)) return { lexical: `-${padded(text.slice(1), 4)}`, datatype: XSD_YEAR };
  if (/^\d{5}([.,]\d+)?$/.test(text)) return { problem: 'serial' };
  if (/^\d{4}\.0$/.test(text)) return dateOf(text.slice(0, 4));
  if (/^\d{8}$/.test(text)) return dateOf(text.slice(0, 4), text.slice(4, 6), text.slice(6));
  if (APPROXIMATE.test(text) && /\d/.test(text)) return { problem: 'approximate' };
  if (RANGE.test(text)) return { problem: 'range' };
  const tokens =
    text
      .toLowerCase()
      .replace(ORDINAL, '')
      .match(/\d+|[\p{L}\p{M}]+/gu) ?? [];
  const numbers = tokens.filter((token) => /\d/.test(token));
  const words = tokens.filter((token) => !/\d/.test(token) && !FILLER.test(token));
  const [first, second, third] = numbers;
  if (!first || /^-/.test(text) || words.length > 1 || numbers.length + words.length > 3)
    return { problem: 'unknown' };
  const isYearFirst = first.length > 2;
  if (words[0]) {
    const month = monthNamed(words[0]);
    if (!month) return { problem: 'unknown' };
    if (!second) return dateOf(first, month);
    return isYearFirst ? dateOf(first, month, second) : dateOf(second, month, first);
  }
  if (!second) return /^\d{1,4}\.?$/.test(text) ? dateOf(first) : { problem: 'unknown' };
  if (isYearFirst) return dateOf(first, ...numbers.slice(1));
  return third ? withYearLast([first, second, third], order) : dateOf(second, first);
}

function timeOf([, hour, minute, second = '00', half, zone = '']: RegExpExecArray): string {
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour!;
  const offset = /^[a-z]/i.test(zone)
    ? 'Z'
    : zone && `${zone.slice(0, 3)}:${zone.slice(3).slice(-2) || '00'}`;
  return `T${padded(hours)}:${minute}:${second.replace(',', '.')}${offset}`;
}

/** The date in a cell, or why there is none. Without an order, 01/02/2024 and 01.02.2024 are `ambiguous`. */
export function readDate(cell: string, order?: DateOrder): DateResult {
  if (cell.length > LONGEST) return { problem: 'unknown' };
  const time = TIME.exec(cell);
  const day = readDay(time ? cell.slice(0, time.index) : cell, order);
  if (!time || 'problem' in day || day.datatype !== XSD_DATE) return day;
  const lexical = day.lexical + timeOf(time);
  return parseMoment(lexical, XSD_DATE_TIME)
    ? { ...day, lexical, datatype: XSD_DATE_TIME }
    : { problem: 'impossible' };
}

/** As 1971-04-09, if the text names a day. `order` decides only where day and month could be either way round. */
export function isoDay(text: string, order: DateOrder): string | undefined {
  const plain = readDate(text.trim().replace(/(?<=^\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d\d)$/, ''));
  const date = 'problem' in plain && plain.problem === 'ambiguous' ? readDate(text.trim(), order) : plain;
  return 'lexical' in date ? /^\d{4}-\d\d-\d\d/.exec(date.lexical)?.[0] : undefined;
}
