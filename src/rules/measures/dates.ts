/** Dates, each as precise as it was written. */
import { readDate } from '../../terms/written-dates.js';
import type { Measure } from './prepared.js';

interface PartialDate {
  readonly year: number;
  /** 0 if unknown, as is the day. */
  readonly month: number;
  readonly day: number;
  /** As 01/02/1900 is: its day and month could be either way round. */
  readonly isAmbiguous: boolean;
}

const SCORES = {
  equal: 1,
  withinMonth: 0.9,
  withinYear: 0.8,
  slip: 0.7,
  /** Databases write a bare year as its first day. */
  newYearsDay: 0.6,
  sameYear: 0.5,
  /** By the number of years between them. */
  apart: [0.5, 0.4, 0.3, 0.2, 0.2, 0.2],
  slipInYear: 0.1,
} as const;

const ISO = /^(-?\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:$|[TZ+]|-\d\d:)/;
/** As citations have it: "(1995a)." */
const PUNCTUATED_YEAR = /^[([]?\d{4}[a-z]?[)\].,;: ]*$/;

/** A mistyped date may be in no calendar, and is still near the right one. */
function prepare(written: string): PartialDate | undefined {
  const text = written.trim();
  const isIso = /^-?\d{4}(?:$|-\d\d-|-0\d$)/.test(text) && ISO.test(text);
  const read = isIso ? { lexical: text } : readDate(text);
  const problem = 'problem' in read ? read.problem : undefined;
  const date = problem === 'ambiguous' ? readDate(text, 'dmy') : read;
  const isLoose = problem === 'approximate' || (problem && PUNCTUATED_YEAR.test(text));
  const years = isLoose ? text.match(/\d{3,}/g) : undefined;
  const lexical = 'lexical' in date ? date.lexical : years?.length === 1 ? years[0].padStart(4, '0') : '';
  const [, year = 0, month = 0, day = 0] = ISO.exec(lexical) ?? [];
  if (Number(year) === 0) return undefined;
  return {
    year: Number(year),
    month: Number(month),
    day: Number(month) && Number(day),
    isAmbiguous: problem === 'ambiguous',
  };
}

/** Whether one digit is wrong, or two neighbours have changed places. */
function isSlip(one: number, other: number): boolean {
  if (one < 0 || other < 0) return false;
  let left = one;
  let right = other;
  for (; left !== right && left % 10 === right % 10; right = (right / 10) | 0) left = (left / 10) | 0;
  if (((left / 10) | 0) === ((right / 10) | 0)) return true;
  return (
    ((left / 100) | 0) === ((right / 100) | 0) && (left % 10) * 10 + (((left / 10) | 0) % 10) === right % 100
  );
}

const digitsOf = ({ year, month, day }: PartialDate): number => year * 10_000 + month * 100 + day;
const isNewYearsDay = ({ month, day }: PartialDate): boolean => month === 1 && day === 1;

function compare(one: PartialDate, other: PartialDate): number {
  if (one.year === other.year) {
    if (one.month === other.month && one.day === other.day) return SCORES.equal;
    if (one.month === 0 || other.month === 0) return SCORES.withinYear;
    if (one.month === other.month && (one.day === 0 || other.day === 0)) return SCORES.withinMonth;
    if (one.month === other.day && one.day === other.month)
      return one.isAmbiguous === other.isAmbiguous ? SCORES.slip : SCORES.withinMonth;
  }
  // Two first days of January are as likely to be bare years, and then one digit is no coincidence.
  const areDays = one.day > 0 && other.day > 0 && !(isNewYearsDay(one) && isNewYearsDay(other));
  if (areDays && isSlip(digitsOf(one), digitsOf(other))) return SCORES.slip;
  if (one.year === other.year)
    return isNewYearsDay(one) || isNewYearsDay(other) ? SCORES.newYearsDay : SCORES.sameYear;
  const years = Math.abs(one.year - other.year);
  if (years < SCORES.apart.length) return SCORES.apart[years]!;
  return isSlip(one.year, other.year) ? SCORES.slipInYear : 0;
}

export const DATE: Measure<PartialDate> = { prepare, compare };
