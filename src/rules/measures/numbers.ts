/** Amounts, by how small their difference is beside the larger one. */
import type { Measure } from './prepared.js';

const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** One amount, with any currency or unit around it. */
const AMOUNT = /^(\D*?)([.,]?\d(?:[\d.,'’\s]*\d)?)\D*$/;
const GROUPED_BY_COMMAS = /^[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}$/;

/** The last point or comma is the decimal one, unless it repeats, or is a comma before a group of three. */
function amountIn(text: string): number {
  const [, before = '', written] = AMOUNT.exec(text) ?? [];
  if (written === undefined) return NaN;
  const digits = written.replace(/['’\s]/g, '');
  const last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
  const isWhole = last < 0 || digits.indexOf(digits[last]!) < last || GROUPED_BY_COMMAS.test(digits);
  const amount = Number(
    digits.replace(/[.,]/g, (_, place: number) => (place === last && !isWhole ? '.' : '')),
  );
  return /(?:^|\s|\p{Sc})[-−]\p{Sc}?$/u.test(before) ? -amount : amount;
}

export const NUMBER: Measure<number> = {
  prepare(text) {
    const amount = PLAIN.test(text.trim()) ? Number(text) : amountIn(text);
    return Number.isFinite(amount) ? amount : undefined;
  },
  compare: (one, other) =>
    one === other ? 1 : Math.max(0, 1 - Math.abs(one - other) / Math.max(Math.abs(one), Math.abs(other))),
};
