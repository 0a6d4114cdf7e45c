import { XSD, XSD_DATE, XSD_DATE_TIME, XSD_YEAR, XSD_YEAR_MONTH } from './vocabulary.js';

/** A point or span on the calendar. The parts finer than its precision are at their minimum. */
export interface Moment {
  readonly precision: 'year' | 'month' | 'day' | 'time';
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  /** Two digits, then any fraction, which may be finer than a number can hold. */
  readonly second: string;
  /** Minutes east of UTC, if stated. */
  readonly zone: number | undefined;
}

const YEAR = String.raw`(?<year>-?\d{1,5})`;
const MONTH = String.raw`-(?<month>\d\d?)`;
const DAY = String.raw`-(?<day>\d\d?)`;
const TIME = String.raw`T(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:0\d|1[0-4]):[0-5]\d)?`;
const syntax = (...parts: string[]): RegExp => new RegExp(`^${parts.join('')}$`);

// Lenient where real data is: parts lack their leading zeros, and DBpedia gives a year as a timestamp.
const SYNTAXES: ReadonlyMap<string, readonly [Moment['precision'], RegExp]> = new Map([
  [XSD_YEAR, ['year', syntax(YEAR, String.raw`(?:-01-01T00:00:00)?`, ZONE)]],
  [XSD_YEAR_MONTH, ['month', syntax(YEAR, MONTH, String.raw`(?:-01T00:00:00)?`, ZONE)]],
  [XSD_DATE, ['day', syntax(YEAR, MONTH, DAY, ZONE)]],
  [XSD_DATE_TIME, ['time', syntax(YEAR, MONTH, DAY, TIME, ZONE)]],
  [`${XSD}dateTimeStamp`, ['time', syntax(YEAR, MONTH, DAY, TIME, ZONE)]],
]);

const MINUTE_MS = 60_000;
const WIDEST_ZONE_MS = 14 * 60 * MINUTE_MS;

export function isCalendarType(datatype: string): boolean {
  return SYNTAXES.has(datatype);
}

/** The moment that a literal denotes, or nothing if it is ill-formed. */
export function parseMoment(lexical: string, datatype: string): Moment | undefined {
  const [precision, pattern] = SYNTAXES.get(datatype) ?? [];
  const parts = pattern?.exec(lexical.trim())?.groups;
  if (!precision || !parts) return undefined;
  const moment: Moment = {
    precision,
    year: Number(parts.year),
    month: Number(parts.month ?? 1),
    day: Number(parts.day ?? 1),
    hour: Number(parts.hour ?? 0),
    minute: Number(parts.minute ?? 0),
    second: (parts.second ?? '00').replace(/(\.\d*[1-9])0*$|\.0*$/, '$1'),
    // The zone on a year or month is an artefact of the server that wrote it.
    zone: precision === 'year' || precision === 'month' ? undefined : parseZone(parts.zone),
  };
  const endOfDay = moment.hour === 24 && moment.minute === 0 && moment.second === '00';
  return isOnCalendar(moment) && (moment.hour < 24 || endOfDay) ? moment : undefined;
}

function parseZone(zone: string | undefined): number | undefined {
  if (zone === undefined) return undefined;
  const minutes = zone === 'Z' ? 0 : Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone[0] === '-' ? -minutes : minutes;
}

function isOnCalendar({ year, month, day }: Moment): boolean {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}

/** The start of the moment's minute, in milliseconds since 1970. A missing zone counts as UTC. */
export function minuteStart({ year, month, day, hour, minute, zone }: Moment): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) + (hour * 60 + minute - (zone ?? 0)) * MINUTE_MS;
}

const pad = (amount: number, width: number): string => String(amount).padStart(width, '0');

export function formatZone(zone: number | undefined): string {
  if (zone === undefined) return '';
  const minutes = Math.abs(zone);
  return zone === 0
    ? 'Z'
    : `${zone < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60), 2)}:${pad(minutes % 60, 2)}`;
}

/** 24:00 is the start of the next day. */
function withinDay(moment: Moment): Moment {
  if (moment.hour < 24) return moment;
  const next = new Date(minuteStart({ ...moment, zone: 0 }));
  const [year, month, day] = [next.getUTCFullYear(), next.getUTCMonth() + 1, next.getUTCDate()];
  return { ...moment, year, month, day, hour: 0 };
}

/** The canonical lexical form. A time keeps its zone, which `HOURS` and `TZ` read. */
export function formatMoment(moment: Moment): string {
  if (moment.hour === 24) return formatMoment(withinDay(moment));
  let text = `${moment.year < 0 ? '-' : ''}${pad(Math.abs(moment.year), 4)}`;
  if (moment.precision !== 'year') text += `-${pad(moment.month, 2)}`;
  if (moment.precision === 'day' || moment.precision === 'time') text += `-${pad(moment.day, 2)}`;
  if (moment.precision === 'time')
    text += `T${pad(moment.hour, 2)}:${pad(moment.minute, 2)}:${moment.second}`;
  return text + formatZone(moment.zone);
}

/** Sources with no type for a day write its midnight, and the zone on a day is the writer's own. */
export function asDay(moment: Moment): Moment | undefined {
  const { precision, hour, minute, second } = moment;
  if (precision === 'year' || precision === 'month') return undefined;
  if (hour % 24 !== 0 || minute !== 0 || second !== '00') return undefined;
  return { ...withinDay(moment), precision: 'day', zone: undefined };
}

/**
 * XML Schema's partial order: none across precisions, or where a missing zone could change it. But a midnight is its
 * day, and beside a time a day starts in the zone of that time.
 */
export function compareMoments(left: Moment, right: Moment): number | undefined {
  const [leftDay, rightDay] = [asDay(left), asDay(right)];
  if (leftDay && rightDay) return Math.sign(minuteStart(leftDay) - minuteStart(rightDay));
  const beside = (moment: Moment, { precision, zone }: Moment): Moment =>
    moment.precision === 'day' && precision === 'time' ? { ...moment, precision, zone } : moment;
  const [one, other] = [beside(left, right), beside(right, left)];
  if (one.precision !== other.precision) return undefined;
  const gap = minuteStart(one) - minuteStart(other);
  const zoneIsMissing = (one.zone === undefined) !== (other.zone === undefined);
  if (zoneIsMissing && Math.abs(gap) <= WIDEST_ZONE_MS) return undefined;
  return Math.sign(gap) || (one.second < other.second ? -1 : Number(one.second > other.second));
}

/** The parts that a date surely has. Sources pad a year to its 1 January, and a month to its first day. */
function sureParts(moment: Moment): number[] {
  const { precision, year, month, day } = asDay(moment) ?? moment;
  if (precision === 'time' || day > 1) return [year, month, day];
  return month > 1 ? [year, month] : [year];
}

/** Whether the two may be one date, written with more or less precision. */
export function areCompatible(left: Moment, right: Moment): boolean {
  if (left.precision === 'time' && right.precision === 'time' && !asDay(left) && !asDay(right))
    return !compareMoments(left, right);
  const [one, other] = [sureParts(left), sureParts(right)];
  return one.every((part, position) => part === (other[position] ?? part));
}
