/** N3's `time:` built-ins. They read a date out of a string too. A part that the date lacks is an error. */
import { formatZone, minuteStart, type Moment, parseMoment } from '../../terms/dates.js';
import { XSD_DATE, XSD_DATE_TIME, XSD_YEAR, XSD_YEAR_MONTH } from '../../terms/vocabulary.js';
import { isAsPreciseAs } from './calendar.js';
import { builtIn, type BuiltIn, type BuiltIns, integer, type Result, string, type Value } from './value.js';

function momentOf(value: Value): Moment | undefined {
  if (value.kind !== 'string') return value.kind === 'moment' ? value.moment : undefined;
  const withSeconds = value.lexical.replace(/T\d\d:\d\d(?!:)/, '$&:00');
  return [XSD_DATE_TIME, XSD_DATE, XSD_YEAR_MONTH, XSD_YEAR]
    .map((datatype) => parseMoment(withSeconds, datatype))
    .find((moment) => moment !== undefined);
}

function part(precision: Moment['precision'], read: (moment: Moment) => Result): BuiltIn {
  return builtIn((value) => {
    const moment = momentOf(value);
    return moment && isAsPreciseAs(moment, precision) ? read(moment) : undefined;
  });
}

const wholeSeconds = ({ second }: Moment): number => Number.parseInt(second, 10);

export const TIME_FUNCTIONS: BuiltIns = {
  year: part('year', ({ year }) => integer(year)),
  month: part('month', ({ month }) => integer(month)),
  day: part('day', ({ day }) => integer(day)),
  hour: part('time', ({ hour }) => integer(hour)),
  minute: part('time', ({ minute }) => integer(minute)),
  second: part('time', (moment) => integer(wholeSeconds(moment))),
  timeZone: part('day', ({ zone }) => (zone === undefined ? undefined : string(formatZone(zone)))),
  dayOfWeek: part('day', (moment) => integer(new Date(minuteStart({ ...moment, zone: 0 })).getUTCDay())),
  inSeconds: part('year', (moment) => integer(minuteStart(moment) / 1000 + wholeSeconds(moment))),
};
