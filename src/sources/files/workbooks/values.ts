/** What a cell means. A spreadsheet stores dates and many ids as numbers, and only the format tells them apart. */
import Big from 'big.js';
import { format as show, getFormatDateInfo, isValidFormat } from 'numfmt';
import { LOCAL_DATE_FORMATS } from './grid.js';
import type { Value } from './sheet.js';

/** Excel's 1900 has a 29 February. LibreOffice counts from 30 December 1899, and so agrees from March 1900 on. */
export type Epoch = '1900' | '1904' | '1899';

export interface NumberFormat {
  readonly code: string;
  readonly kind: 'number' | 'padded' | 'time' | 'year' | 'month' | 'day' | 'timestamp';
}

const DAY_SECONDS = 86_400;
const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_1904 = 1462;
const SERIAL_OF_MARCH_1900 = 61;
const SIGNIFICANT_DIGITS = 15;
const FORMAT_LENGTH = 255;
const ISO_LENGTHS = { year: 4, month: 7, day: 10, timestamp: 19 };

export const GENERAL: NumberFormat = { code: 'General', kind: 'number' };
export const ISO_DAY: NumberFormat = { code: 'yyyy-mm-dd', kind: 'day' };
const ISO_TIMESTAMP: NumberFormat = { code: 'yyyy-mm-dd hh:mm:ss', kind: 'timestamp' };
const TIME: NumberFormat = { code: '[hh]:mm:ss', kind: 'time' };

export const UNCALCULATED: Value = { text: '', written: '', doubt: 'uncalculated' };

export function numberFormat(code: string): NumberFormat {
  if (/^general$/i.test(code) || !code || code.length > FORMAT_LENGTH || !isValidFormat(code)) return GENERAL;
  const { year, month, day, hours, minutes, seconds } = getFormatDateInfo(code);
  const hasTime = hours || minutes || seconds;
  if (year || month || day)
    return { code, kind: hasTime ? 'timestamp' : day || !year ? 'day' : month ? 'month' : 'year' };
  if (hasTime) return { code, kind: 'time' };
  const digits = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '');
  return { code, kind: /0.*0/.test(digits.split(';')[0]!) && !/[.,%/e]/i.test(digits) ? 'padded' : 'number' };
}

/** To the digits that a spreadsheet keeps, and with no exponent. */
function plain(value: number): string {
  return Number.isSafeInteger(value)
    ? String(value)
    : new Big(value.toPrecision(SIGNIFICANT_DIGITS)).toFixed();
}

const formatted = (code: string, value: number): string => show(code, value, { throws: false, nbsp: false });

export function textValue(written: string): Value {
  const text = written.trim().replace(/\r\n?/g, '\n');
  return { text: /[\p{M}\u1100-\u11FF]/u.test(text) ? text.normalize('NFC') : text, written };
}

export const booleanValue = (written: boolean): Value => ({ text: written ? 'TRUE' : 'FALSE', written });
export const errorValue = (written: string): Value => ({ text: '', written, doubt: 'error' });

/** `shown` is what the file says that the cell shows, if it does. */
export function numberValue(
  value: number,
  { code, kind }: NumberFormat,
  epoch: Epoch,
  shown?: string,
): Value {
  const withText = (text: string, serial: number = value): Value => {
    const isPlain = code === GENERAL.code || LOCAL_DATE_FORMATS.has(code);
    return {
      text,
      written: { value: serial, format: code, text: isPlain ? text : (shown ?? formatted(code, serial)) },
    };
  };
  if (kind === 'padded' && Number.isSafeInteger(value) && value >= 0)
    return withText(formatted(code, value).trim());
  if (kind === 'number' || kind === 'padded') return withText(plain(value));
  if (kind === 'time') return withText(formatted(code.includes('[h') ? TIME.code : 'hh:mm:ss', value));

  const serial = epoch === '1904' ? value + SERIAL_OF_1904 : value;
  const isBeforeLeapDay = epoch === '1900' && serial >= 0 && serial < SERIAL_OF_MARCH_1900;
  // Day 0 is what a formula makes of an empty cell.
  if (isBeforeLeapDay && serial < 1) return withText(serial > 0 ? formatted('hh:mm:ss', serial) : '');
  if (isBeforeLeapDay)
    return withText(formatted('yyyy-mm-dd"T"hh:mm:ss', serial).slice(0, ISO_LENGTHS[kind]));
  const date = new Date(Math.round((serial - SERIAL_OF_1970) * DAY_SECONDS) * 1000);
  if (!(date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999))
    return numberValue(value, GENERAL, epoch);
  const text = date.toISOString().slice(0, ISO_LENGTHS[kind]);
  // Excel has no number for an earlier date.
  return serial < SERIAL_OF_MARCH_1900 ? { text, written: text } : withText(text, serial);
}

/** A date or a time that is stored as ISO text. */
export function dateValue(iso: string, format: NumberFormat, shown?: string): Value {
  const [, day, time] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::[\d.]+)?)?Z?$/.exec(iso) ?? [];
  const days = Date.parse(`${day ?? '1970-01-01'}T${time ?? '00:00'}Z`) / 1000 / DAY_SECONDS;
  if (!(day ?? time) || Number.isNaN(days)) return textValue(iso);
  if (!day) return timeValue(days, format, shown);
  const fitting = format.kind in ISO_LENGTHS ? format : Number.isInteger(days) ? ISO_DAY : ISO_TIMESTAMP;
  return numberValue(days + SERIAL_OF_1970, fitting, '1899', shown);
}

export function timeValue(days: number, format: NumberFormat, shown?: string): Value {
  return numberValue(days, format.kind === 'time' ? format : TIME, '1899', shown);
}
