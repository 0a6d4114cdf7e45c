/**
 * The weights that, merely added, come nearest to the mixture's probabilities. For independent fields they are
 * log2(m/u). Fields that say the same thing share their weight.
 */
import type { Mixture } from './expectation.js';
import { MISSING } from './patterns.js';
import { sum } from './sample.js';

export interface Weights {
  /** The log odds of a pair of which nothing is known. */
  readonly prior: number;
  /** For each field and level, in bits. They never rise as similarity falls. */
  readonly levels: readonly number[][];
}

const SWEEPS = 25;
/** How hard a weight is held to its part of log2(m/u), where the candidates say little about it. */
const PULL = 0.5;
const LONGEST_STEP = 1.5;

/** The nearest falling sequence, by pooling adjacent violators. */
export function falling(values: readonly number[], masses: readonly number[]): number[] {
  const pools: { value: number; mass: number; length: number }[] = [];
  for (const [at, value] of values.entries()) {
    let pool = { value, mass: masses[at]!, length: 1 };
    while (pools.length > 0 && pools.at(-1)!.value < pool.value) {
      const last = pools.pop()!;
      const mass = last.mass + pool.mass;
      pool = {
        value: (last.value * last.mass + pool.value * pool.mass) / mass,
        mass,
        length: last.length + pool.length,
      };
    }
    pools.push(pool);
  }
  return pools.flatMap(({ value, length }) => Array.from({ length }, () => value));
}

/** Logistic regression, by Newton's steps for one field at a time. */
export function weightsOf({ patterns, matches, m, u, overlaps }: Mixture, pairs: number): Weights {
  const { size, counts } = patterns;
  const expected = Math.max(sum(matches), 0.5);
  // The prior is fitted as one more field, whose only level all pairs reach.
  const columns = [new Int8Array(size), ...patterns.levels];
  const anchors = [
    [Math.log2(expected / Math.max(1, pairs - expected))],
    ...m.map((shares, field) =>
      falling(
        shares.map((share, level) => Math.log2(share / u[field]![level]!) / (1 + overlaps[field]!)),
        shares,
      ),
    ),
  ];
  const weights = anchors.map((own) => own.map(() => 0));
  const odds = Float64Array.from(patterns.rarity, (bits) => 2 ** bits);
  const move = (column: number, next: number[]): void => {
    const [levels, factors] = [
      columns[column]!,
      next.map((bits, level) => 2 ** (bits - weights[column]![level]!)),
    ];
    for (let at = 0; at < size; at++) if (levels[at] !== MISSING) odds[at]! *= factors[levels[at]!]!;
    weights[column] = next;
  };
  anchors.forEach((own, column) => move(column, own));

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [column, levels] of columns.entries()) {
      const own = weights[column]!;
      const slopes = own.map((bits, level) => PULL * (anchors[column]![level]! - bits));
      const curvatures = own.map(() => PULL);
      for (let at = 0; at < size; at++) {
        if (levels[at] === MISSING) continue;
        const probability = odds[at]! / (1 + odds[at]!);
        slopes[levels[at]!]! += matches[at]! - counts[at]! * probability;
        curvatures[levels[at]!]! += Math.LN2 * counts[at]! * probability * (1 - probability);
      }
      const step = (level: number): number =>
        Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, slopes[level]! / curvatures[level]!));
      move(
        column,
        falling(
          own.map((bits, level) => bits + step(level)),
          curvatures,
        ),
      );
    }
  }
  return { prior: weights[0]![0]!, levels: weights.slice(1) };
}
