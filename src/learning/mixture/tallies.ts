/**
 * How often the pairs of one class, matches or non-matches, reach each level. Fields that go together, as a full name
 * and a surname do, would count twice if taken as independent, and the pairs that share them would pass for the
 * matches. So a field may depend on one other, as in Chow and Liu's trees.
 */
import type { Level } from '../../rules/models/model.js';
import { MISSING, type Patterns } from './patterns.js';
import { sum } from './sample.js';

export interface Population {
  readonly patterns: Patterns;
  /** How many of each pattern's pairs are in the class. */
  readonly counts: Float64Array;
}

/** A row for each level of the other field, after a first row for all pairs. */
export function tally(
  parts: readonly Population[],
  sizes: readonly number[],
  field: number,
  other?: number,
): number[][] {
  const width = sizes[field]!;
  const height = other === undefined ? 1 : sizes[other]! + 1;
  const cells = new Float64Array(width * height);
  for (const { patterns, counts } of parts) {
    const [own, given] = [patterns.levels[field]!, other === undefined ? undefined : patterns.levels[other]];
    for (let pattern = 0; pattern < patterns.size; pattern++) {
      const level = own[pattern]!;
      if (level === MISSING) continue;
      cells[level]! += counts[pattern]!;
      if (given && given[pattern] !== MISSING)
        cells[(given[pattern]! + 1) * width + level]! += counts[pattern]!;
    }
  }
  return Array.from({ length: height }, (_, row) => [...cells.subarray(row * width, (row + 1) * width)]);
}

/** Shares that add to 1, with some imagined pairs added so that none is 0. */
export function smoothed(counts: readonly number[], imagined: readonly number[]): number[] {
  const total = sum(counts) + sum(imagined);
  return counts.map((count, level) => (count + imagined[level]!) / total);
}

/** How much less dense the unrelated pairs are taken to be, at least, with each tenth of similarity. */
const THINNING = 0.5;
const [NARROWEST, TAIL] = [0.05, 0.7];

/**
 * With one field, nothing else bears a match out. Then the unrelated pairs are taken to thin out towards full
 * agreement, and what stands above that slope is left to the matches.
 */
export function thinning(counts: readonly number[], levels: readonly Level[]): number[] {
  const widthOf = (at: number): number =>
    Math.max(NARROWEST, (levels[at - 1]?.atLeast ?? 1) - levels[at]!.atLeast);
  const capped = [...counts];
  for (let at = levels.findLastIndex(({ atLeast }) => atLeast >= TAIL); at >= 0; at--) {
    const slope = THINNING ** (5 * (widthOf(at) + widthOf(at + 1)));
    capped[at] = Math.min(counts[at]!, ((capped[at + 1]! + 1) * slope * widthOf(at)) / widthOf(at + 1));
  }
  return capped;
}

const entropy = (counts: readonly number[], total = sum(counts)): number =>
  -sum(counts.map((count) => (count > 0 ? (count / total) * Math.log2(count / total) : 0)));

/** The share of the less varied field's entropy that the other explains, beyond what chance gives in a sample. */
function dependence([, ...rows]: readonly number[][], pairsEach: number): number {
  const [across, down] = [rows.map(sum), rows[0]!.map((_, level) => sum(rows.map((row) => row[level]!)))];
  const used = (counts: number[]): number => counts.filter((count) => count > 0).length - 1;
  const chance = ((used(across) * used(down) + 2) * pairsEach) / sum(across);
  const shared = entropy(across) + entropy(down) - entropy(rows.flat());
  return (shared - chance) / Math.min(entropy(across), entropy(down)) || 0;
}

const LEAST_DEPENDENCE = 0.03;

/** For each two fields, from 0 if they are independent to 1 if one repeats the other. */
export function dependencesIn(
  parts: readonly Population[],
  sizes: readonly number[],
  pairsEach: number,
): number[][] {
  const strengths = sizes.map(() => sizes.map(() => 0));
  for (const field of sizes.keys()) {
    for (let other = 0; other < field; other++) {
      const strength = dependence(tally(parts, sizes, field, other), pairsEach);
      if (strength > LEAST_DEPENDENCE) strengths[field]![other] = strengths[other]![field] = strength;
    }
  }
  return strengths;
}

/** The forest of the strongest dependences, by Prim's method. */
export function parentsIn(dependences: readonly number[][]): (number | undefined)[] {
  const parents = dependences.map((): number | undefined => undefined);
  const strengths = dependences.map(() => 0);
  const waiting = new Set(dependences.keys());
  while (waiting.size > 0) {
    const next = [...waiting].reduce((best, field) => (strengths[field]! > strengths[best]! ? field : best));
    waiting.delete(next);
    for (const field of waiting) {
      const strength = dependences[field]![next]!;
      if (strength > strengths[field]!) [strengths[field], parents[field]] = [strength, next];
    }
  }
  return parents;
}
