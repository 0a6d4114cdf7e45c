/** XPath's operators on dates, times of day and durations. Rules have only dates. */
import Big from 'big.js';
import { integer, number, type Result, typed, type Value } from '../../rules/functions/value.js';
import { asDay, compareMoments, formatMoment, type Moment, parseMoment } from '../../terms/dates.js';
import { XSD, XSD_DATE_TIME } from '../../terms/vocabulary.js';

interface Duration {
  readonly months: number;
  readonly seconds: Big;
}

const TIME = `${XSD}time`;
const WIDEST_ZONE_SECONDS = 14 * 3600;
const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const [ANY_DURATION, DAY_TIME, YEAR_MONTH] = ['duration', 'dayTimeDuration', 'yearMonthDuration'].map(
  (name) => XSD + name,
) as [string, string, string];

function durationOf({ lexical, datatype }: Value): Duration | undefined {
  const match =
    [ANY_DURATION, DAY_TIME, YEAR_MONTH].includes(datatype) && lexical.length < 80 && DURATION.exec(lexical);
  if (!match) return undefined;
  const part = (group: number): Big => new Big(match[group] ?? 0).times(match[1] ? -1 : 1);
  return {
    months: part(2).times(12).plus(part(3)).toNumber(),
    seconds: part(4).times(24).plus(part(5)).times(60).plus(part(6)).times(60).plus(part(7)),
  };
}

function duration({ months, seconds }: Duration, datatype: string): Value {
  const part = (amount: Big, size: number, unit: string): string => {
    const count = unit === 'S' ? amount : amount.div(size).round(0, Big.roundDown);
    return count.eq(0) ? '' : count.toFixed() + unit;
  };
  const [long, short] = [new Big(months).abs(), seconds.abs()];
  const date = part(long, 12, 'Y') + part(long.mod(12), 1, 'M') + part(short, 86400, 'D');
  const time =
    part(short.mod(86400), 3600, 'H') + part(short.mod(3600), 60, 'M') + part(short.mod(60), 1, 'S');
  const length = date + (time && `T${time}`) || (datatype === YEAR_MONTH ? '0M' : 'T0S');
  return typed(`${months < 0 || seconds.lt(0) ? '-' : ''}P${length}`, datatype);
}

/** A time of day is on XPath's reference day. */
function momentOf(value: Value): Moment | undefined {
  if (value.kind === 'moment') return value.moment;
  return value.datatype === TIME ? parseMoment(`1972-12-31T${value.lexical}`, XSD_DATE_TIME) : undefined;
}

function literal(moment: Moment, datatype: string): Value {
  const text = formatMoment(moment);
  return typed(datatype === TIME ? text.slice(text.indexOf('T') + 1) : text, datatype);
}

const dayStart = (year: number, month: number, day: number): number =>
  new Date(0).setUTCFullYear(year, month - 1, day);

/** In seconds. No zone counts as UTC. */
export function instantOf({ year, month, day, hour, minute, second, zone = 0 }: Moment): Big {
  return new Big(second).plus(dayStart(year, month, day) / 1000 + (hour * 60 + minute - zone) * 60);
}

export function compareTimes(left: Value, right: Value): number | undefined {
  const [one, other] = [momentOf(left), momentOf(right)];
  if (one && other) {
    // SPARQL leaves this case open, and sources with no type for a day write its midnight.
    if (one.precision !== other.precision) return asDay(one) && asDay(other) && compareMoments(one, other);
    const gap = instantOf(one).minus(instantOf(other));
    const lacksZone = (one.zone === undefined) !== (other.zone === undefined);
    return lacksZone && gap.abs().lte(WIDEST_ZONE_SECONDS) ? undefined : gap.cmp(0);
  }
  const [first, second] = [durationOf(left), durationOf(right)];
  if (!first || !second) return undefined;
  const [months, seconds] = [Math.sign(first.months - second.months), first.seconds.cmp(second.seconds)];
  return months * seconds < 0 ? undefined : months || seconds;
}

/** `left + right` or `left - right`, where `left` is a date or time. */
export function shifted(left: Value, right: Value, sign: 1 | -1): Result {
  const [start, end, length] = [momentOf(left), momentOf(right), durationOf(right)];
  if (start && end && sign < 0 && left.kind === right.kind)
    return duration({ months: 0, seconds: instantOf(start).minus(instantOf(end)) }, DAY_TIME);
  if (!start || !length) return undefined;
  const month = start.month + sign * length.months;
  const day = Math.min(start.day, new Date(dayStart(start.year, month + 1, 0)).getUTCDate());
  if (Number.isNaN(day)) return undefined;
  const instant = instantOf({ ...start, month, day, zone: 0 }).plus(length.seconds.times(sign));
  const second = instant.mod(60).plus(60).mod(60);
  const date = new Date(instant.minus(second).toNumber() * 1000);
  const result = {
    ...start,
    ...{ year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() },
    ...{
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: (second.lt(10) ? '0' : '') + second.toFixed(),
    },
  };
  return Number.isNaN(result.year) ? undefined : literal(result, left.datatype);
}

const ofTime =
  (read: (moment: Moment) => Result) =>
  (value: Value): Result => {
    const moment = momentOf(value);
    return moment?.precision === 'time' ? read(moment) : undefined;
  };

const asType = (value: Value, datatype: string): Value =>
  value.kind === 'string' ? typed(value.lexical, datatype) : value;

const durationCast =
  (datatype: string) =>
  (value: Value): Result => {
    const length = durationOf(asType(value, datatype));
    const kept =
      datatype === DAY_TIME ? { months: 0 } : datatype === YEAR_MONTH ? { seconds: new Big(0) } : {};
    return length && duration({ ...length, ...kept }, datatype);
  };

export const TIME_FUNCTIONS: Readonly<Record<string, (value: Value) => Result>> = {
  HOURS: ofTime(({ hour }) => integer(hour)),
  MINUTES: ofTime(({ minute }) => integer(minute)),
  SECONDS: ofTime(({ second }) => number(new Big(second), 'decimal')),
  [TIME]: (value) => ofTime((moment) => literal(moment, TIME))(asType(value, TIME)),
  ...Object.fromEntries([ANY_DURATION, DAY_TIME, YEAR_MONTH].map((type) => [type, durationCast(type)])),
};
