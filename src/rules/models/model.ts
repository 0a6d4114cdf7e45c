/**
 * Fellegi and Sunter's model. Each compared field has levels of agreement, each level has a weight log2(m/u), and
 * the weights add to the log odds of the prior. A model is plain JSON, and holds IRIs, not term ids.
 */
import type { Location } from '../../errors.js';

export interface Step {
  readonly property: string;
  readonly isInverse: boolean;
}

export type Path = readonly Step[];

export interface Level {
  /** The least similarity at this level. The last level, `else`, has 0. */
  readonly atLeast: number;
  /** Absent until it is fitted. */
  readonly weight?: number;
}

export interface Field {
  /** Alternatives. The values of either entity by `left` are compared with those of the other by `right`. */
  readonly left: readonly Path[];
  readonly right: readonly Path[];
  readonly measure: string;
  /** Whether full agreement gains log2(Σf² / f), for a value of frequency f in the local data. */
  readonly byRarity: boolean;
  /** Whether the weight is interpolated between the levels' least similarities. */
  readonly isGraded: boolean;
  /** From the highest down. Empty if they are left to `learn`. */
  readonly levels: readonly Level[];
}

export interface Model {
  /** No two models of one run share it. */
  readonly name: string;
  /** The probability that two entities are the same before any field is seen. Absent until it is fitted. */
  readonly prior?: number;
  readonly threshold?: number;
  readonly fields: readonly Field[];
  readonly location?: Location;
}

/** A pair that is less likely than this is no fact at all. */
export const FLOOR = 0.01;

export const logOdds = (probability: number): number => Math.log2(probability / (1 - probability));
export const probabilityOf = (totalWeight: number): number => 1 / (1 + 2 ** -totalWeight);

export const isFitted = ({ prior, fields }: Model): boolean =>
  prior !== undefined &&
  fields.every(({ levels }) => levels.length > 0 && levels.every(({ weight }) => weight !== undefined));

export const isTwoSided = ({ left, right }: Field): boolean => JSON.stringify(left) !== JSON.stringify(right);

/** Each path that the fields read, once. */
export function pathsOf(fields: readonly Field[]): Path[] {
  const paths = fields.flatMap(({ left, right }) => [...left, ...right]);
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}

/** The position of the level that a similarity reaches. A rounding error does not cost it a level. */
export function levelOf(levels: readonly Level[], similarity: number): number {
  let position = 0;
  while (position < levels.length - 1 && similarity < levels[position]!.atLeast - 1e-9) position++;
  return position;
}

/** What a similarity weighs in a fitted field, rarity aside. */
export function weightAt({ levels, isGraded }: Field, similarity: number): number {
  const position = levelOf(levels, similarity);
  const { atLeast, weight } = levels[position]!;
  if (!isGraded || position === 0) return weight!;
  const above = levels[position - 1]!;
  return (
    weight! + ((above.weight! - weight!) * Math.max(0, similarity - atLeast)) / (above.atLeast - atLeast)
  );
}
