/** Where there are no matches, expectation maximisation still finds a class. These tell such classes from matches. */
import type { Level } from '../../rules/models/model.js';
import { sum } from './sample.js';

/** How the pairs of a class agree in one field. */
export interface Agreement {
  /** From the similarity of random pairs, 0, to equality, 1. */
  readonly degree: number;
  /** Whether most of them have the field. */
  readonly isFilled: boolean;
  /** Whether so few random pairs are equal in it that it tells a thing, and not a category. */
  readonly isSelective: boolean;
}

/** From where a field tells anything, and what each class of matches must reach in some field. */
const DEGREE = { telling: 0.15, loose: 0.75, close: 0.85 };
const MOST_CHANCE = 0.02;
const MANY_FIELDS = 3;

function meanSimilarity(levels: readonly Level[], counts: readonly number[]): number {
  const middleOf = (at: number): number => (levels[at]!.atLeast + (levels[at - 1]?.atLeast ?? 1)) / 2;
  return sum(counts.map((count, at) => count * middleOf(at))) / sum(counts);
}

function degreeOf(levels: readonly Level[], counts: readonly number[], u: readonly number[]): number {
  const usual = meanSimilarity(levels, u);
  return (meanSimilarity(levels, counts) - usual) / (1 - usual);
}

/** `counts` has the class's pairs by field and level, and `u` the shares of the unrelated pairs. */
export function agreementsOf(
  scales: readonly (readonly Level[])[],
  counts: readonly number[][],
  u: readonly number[][],
  pairs: number,
): Agreement[] {
  const fullest = Math.max(...counts.map(sum));
  return scales.map((levels, field) => ({
    degree: degreeOf(levels, counts[field]!, u[field]!),
    isFilled: sum(counts[field]!) >= fullest / 2,
    isSelective: u[field]![0]! <= MOST_CHANCE + 2 / pairs,
  }));
}

const isNearlyEqual = ({ degree }: Agreement): boolean => degree >= DEGREE.loose;
const identifies = (field: Agreement): boolean => isNearlyEqual(field) && field.isFilled && field.isSelective;

/**
 * The products of one maker, or the papers of one author, are alike in several fields and nearly equal in none.
 * The branches of a chain are equal in their name, and differ in most other things that could tell them apart.
 */
export function areMerelyAlike(fields: readonly Agreement[], kind: 'close' | 'loose'): boolean {
  if (fields.length === 1) return false;
  const selective = fields.filter(({ isSelective, isFilled }) => isSelective && isFilled);
  const agreeing = selective.filter(({ degree }) => degree >= DEGREE.telling);
  return !selective.some(({ degree }) => degree >= DEGREE[kind]) || 2 * agreeing.length < selective.length;
}

/** Things that are merely alike are so in a few ways. These agree in each of many that could tell them apart. */
export function agreeThroughout(fields: readonly Agreement[]): boolean {
  const selective = fields.filter(({ isSelective, isFilled }) => isSelective && isFilled);
  return selective.length >= MANY_FIELDS && selective.every(({ degree }) => degree >= 2 * DEGREE.telling);
}

/** Namesakes are equal in one thing, and agree only by chance in others in which the close pairs are equal. */
export function areNamesakes(
  fields: readonly Agreement[],
  close: readonly Agreement[],
  parents: readonly (number | undefined)[],
): boolean {
  const equal = fields.filter((field, at) => {
    const parent = fields[parents[at] ?? -1];
    return identifies(field) && !(parent && identifies(parent));
  });
  const unlike = fields.filter(
    ({ degree, isFilled }, at) => isFilled && degree < 2 * DEGREE.telling && isNearlyEqual(close[at]!),
  );
  return equal.length === 1 && unlike.length > 0;
}
