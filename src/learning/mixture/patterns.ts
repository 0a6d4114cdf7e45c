/**
 * Pairs that reach the same levels are one pattern, so that millions of candidates cost what their patterns do.
 * Together the patterns stand for all pairs: each candidate for itself, and each random pair for its share of the rest.
 * So a key biases nothing: the non-matches that it picked for their likeness are counted among all the others.
 */
import { type Level, levelOf } from '../../rules/models/model.js';
import type { ComparedPairs, Sample } from './sample.js';

export const MISSING = -1;

export interface Patterns {
  readonly size: number;
  /** For each field, each pattern's level. The most similar is 0. */
  readonly levels: readonly Int8Array[];
  readonly rarity: Float32Array;
  /** How many pairs each stands for. */
  readonly counts: Float64Array;
  readonly ofPair: Int32Array;
}

const GRID = [1, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0].map((atLeast) => ({ atLeast }));
const FEWEST_IN_LEVEL = 2;

/** The steps of the grid that enough pairs reach, after full agreement. A sole field needs its empty steps too. */
export function levelsFor({ candidates, others }: Sample, field: number): Level[] {
  if (candidates.similarities.length === 1) return GRID;
  const counts = GRID.map(() => 0);
  for (const { similarities } of [candidates, others])
    for (const similarity of similarities[field]!) if (similarity >= 0) counts[levelOf(GRID, similarity)]!++;
  const levels: Level[] = [];
  let waiting = 0;
  for (const [step, count] of counts.entries()) {
    waiting += count;
    if (step > 0 && waiting < FEWEST_IN_LEVEL) continue;
    levels.push(GRID[step]!);
    waiting = 0;
  }
  return [...(levels.length > 1 ? levels.slice(0, -1) : [GRID[0]!]), GRID.at(-1)!];
}

export function patternsOf(
  { size, similarities, rarity }: ComparedPairs,
  scales: readonly (readonly Level[])[],
  pairsEach: number,
): Patterns {
  const ofPair = new Int32Array(size);
  let found = Math.min(size, 1);
  const refine = (stateOf: (pair: number) => number): void => {
    const numbers = new Map<number, number>();
    for (let pair = 0; pair < size; pair++) {
      const key = stateOf(pair) * found + ofPair[pair]!;
      ofPair[pair] = numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    }
    found = numbers.size;
  };
  const levelIn = (field: number, pair: number): number =>
    similarities[field]![pair]! >= 0 ? levelOf(scales[field]!, similarities[field]![pair]!) : MISSING;
  const bitsOf = (pair: number): number => Math.round(rarity?.[pair] ?? 0);
  for (const field of scales.keys()) refine((pair) => levelIn(field, pair));
  if (rarity) refine(bitsOf);

  const [example, counts] = [new Int32Array(found), new Float64Array(found)];
  for (let pair = 0; pair < size; pair++) {
    example[ofPair[pair]!] = pair;
    counts[ofPair[pair]!]! += pairsEach;
  }
  return {
    size: found,
    levels: scales.map((_, field) => Int8Array.from(example, (pair) => levelIn(field, pair))),
    rarity: Float32Array.from(example, bitsOf),
    counts,
    ofPair,
  };
}
