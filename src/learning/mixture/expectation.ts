/**
 * Expectation maximisation. All pairs are a mixture of three classes: close pairs, loose ones, and the unrelated.
 * The loose may be matches with many errors, or different things that are alike, and which is decided by what they share.
 */
import type { Meter } from '../../engine/meter.js';
import type { Level } from '../../rules/models/model.js';
import { type Agreement, agreementsOf, areMerelyAlike, areNamesakes } from './likeness.js';
import { MISSING, type Patterns, patternsOf } from './patterns.js';
import { Rivals } from './rivals.js';
import { type Sample, sum } from './sample.js';
import { parentsIn, type Population, smoothed, tally } from './tallies.js';

/** Which pairs are matches: the close and the loose, the close, or only those that are nearly equal throughout. */
export type Reach = 'loose' | 'close' | 'equal';

export interface Mixture {
  readonly patterns: Patterns;
  readonly reach: Reach;
  /** For each field, another on which it depends. */
  readonly parents: readonly (number | undefined)[];
  /** Each candidate's probability of being a match. */
  readonly posterior: Float64Array;
  /** How many of each pattern's pairs are matches. */
  readonly matches: Float64Array;
  /** For each field, the share of matches, and of non-matches, at each level. */
  readonly m: readonly number[][];
  readonly u: readonly number[][];
}

/** For each field, the shares of its levels: overall, and then given each level of its parent. */
type Shares = number[][][];

const MOST_ROUNDS = 40;
/** The change in a class, as a share of the matches, at which the fit has settled. */
const SETTLED = 1e-3;
/** Odds past this are certain enough, and sums of them still have the digits to tell rivals apart. */
const CERTAIN = 2 ** 45;
/** How many pairs' worth of belief there is in a class before any is seen, and how many seen pairs halve it. */
const [IMAGINED, FEW] = [4, 50];
const FEWEST_TO_LEARN_FROM = 10;
/** Mere likeness does not pair off this share of a file one to one. */
const WIDE_COVERAGE = 0.4;
/** A pair that the first round takes for a match still counts this much when dependences are sought among the rest. */
const DOUBT = 0.1;

/** The share of a class that is believed to lie below a similarity. Half of the close pairs agree fully. */
const BELIEFS = {
  close: (similarity: number): number => 0.45 * similarity ** 4 + 0.05 * similarity,
  loose: (similarity: number): number => 0.8 * similarity,
};

class Estimate {
  readonly patterns: Patterns;
  parents: Mixture['parents'] = [];
  posterior: Float64Array = new Float64Array(0);
  /** How many of each pattern's pairs are in each class. */
  close: Float64Array;
  loose: Float64Array;
  private readonly random: Patterns;
  private readonly pairsEach: number;
  private readonly sizes: number[];
  private readonly rivals: Rivals | undefined;

  constructor(
    private readonly sample: Sample,
    private readonly scales: readonly (readonly Level[])[],
  ) {
    const { candidates, others, pairs, oneToOne } = sample;
    this.pairsEach = Math.max(0, pairs - candidates.size) / Math.max(1, others.size);
    this.patterns = patternsOf(candidates, scales, 1);
    this.random = patternsOf(others, scales, this.pairsEach);
    this.sizes = scales.map(({ length }) => length);
    this.rivals = oneToOne ? new Rivals(candidates) : undefined;
    this.close = this.loose = new Float64Array(this.patterns.size);
  }

  /** One round from what is believed alone. It shows which fields go together among the non-matches. */
  start(): void {
    this.step('loose', Math.min(...this.sample.records, this.sample.candidates.size) / 4);
    this.parents = this.dependences(DOUBT);
  }

  dependences(doubt: number): Mixture['parents'] {
    const likely = this.matchesWithin('loose').map((count) => (1 - doubt) * count);
    return parentsIn(this.allBut(likely), this.sizes, Math.max(1, this.pairsEach));
  }

  async settle(reach: Reach, meter: Meter): Promise<void> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { close, loose } = this;
      this.step(reach);
      const change = sum(
        close.map((count, at) => Math.abs(this.close[at]! - count) + Math.abs(this.loose[at]! - loose[at]!)),
      );
      if (change <= SETTLED * sum(this.matchesWithin('loose'))) return;
      if (meter.spend(this.posterior.length)) await meter.pause();
    }
  }

  matchesWithin(reach: Reach): Float64Array {
    return reach === 'loose' ? this.close.map((count, at) => count + this.loose[at]!) : this.close;
  }

  agreementsIn(counts: Float64Array): Agreement[] {
    const own = this.sizes.map(
      (_, field) => tally([{ patterns: this.patterns, counts }], this.sizes, field)[0]!,
    );
    const u = this.sharesOutside(this.matchesWithin('loose')).map(([overall]) => overall!);
    return agreementsOf(this.scales, own, u);
  }

  sharesOutside(counts: Float64Array): Shares {
    return this.sharesOf(this.allBut(counts), (field) => this.scales[field]!.map(() => 1));
  }

  /** As pairs are seen, belief gives way to `u`, so that a useless field comes to weigh nothing. */
  sharesInside(counts: Float64Array, below: (similarity: number) => number, u: Shares): Shares {
    const belief = IMAGINED / (1 + sum(counts) / FEW);
    return this.sharesOf([{ patterns: this.patterns, counts }], (field) =>
      this.scales[field]!.map(({ atLeast }, at, levels) => {
        const share = (at === 0 ? 1 : below(levels[at - 1]!.atLeast)) - below(atLeast);
        return belief * share + u[field]![0]![at]!;
      }),
    );
  }

  private allBut(counts: Float64Array): Population[] {
    const { patterns, random } = this;
    return [
      { patterns, counts: patterns.counts.map((count, at) => Math.max(0, count - counts[at]!)) },
      { patterns: random, counts: random.counts },
    ];
  }

  private sharesOf(parts: readonly Population[], imagined: (field: number) => number[]): Shares {
    return this.sizes.map((_, field) => {
      const [all, ...rows] = tally(parts, this.sizes, field, this.parents[field]);
      const overall = smoothed(all!, imagined(field));
      const usual = overall.map((share) => IMAGINED * share);
      return [overall, ...rows.map((row) => smoothed(row, usual))];
    });
  }

  /** For each pattern, the odds of a class against the unrelated. */
  private oddsOf(m: Shares, u: Shares, prior: number): Float64Array {
    const { size, levels, rarity } = this.patterns;
    const odds = Float64Array.from(rarity, (bits) => prior * 2 ** bits);
    for (const [field, own] of levels.entries()) {
      const ratios = m[field]!.map((row, at) => row.map((share, level) => share / u[field]![at]![level]!));
      const given = levels[this.parents[field] ?? -1];
      for (let at = 0; at < size; at++)
        if (own[at] !== MISSING) odds[at]! *= ratios[given ? given[at]! + 1 : 0]![own[at]!]!;
    }
    return odds;
  }

  private step(reach: Reach, guess?: number): void {
    const { patterns, rivals } = this;
    const { candidates, pairs, records } = this.sample;
    const [closeSize, looseSize] = [guess ?? sum(this.close), guess ?? sum(this.loose)];
    const matched = closeSize + (reach === 'loose' ? looseSize : 0);
    const unmatched = rivals
      ? Math.max(1, records[0] - matched) * Math.max(1, records[1] - matched)
      : Math.max(1, pairs - matched);
    const u = this.sharesOutside(this.matchesWithin('loose'));
    const seen = reach === 'equal' ? new Float64Array(patterns.size) : this.close;
    const close = this.oddsOf(this.sharesInside(seen, BELIEFS.close, u), u, closeSize / unmatched);
    const loose = this.oddsOf(
      this.sharesInside(this.loose, BELIEFS.loose, u),
      u,
      looseSize / (reach === 'loose' ? unmatched : pairs),
    );
    const odds = close.map((own, at) =>
      Math.min(CERTAIN, reach === 'loose' ? own + loose[at]! : own / (1 + loose[at]!)),
    );

    const ofPairs = new Float64Array(candidates.size);
    for (let pair = 0; pair < ofPairs.length; pair++) {
      const label = candidates.labels?.[pair] ?? NaN;
      const own = label >= 0 ? label * 32 * CERTAIN : odds[patterns.ofPair[pair]!]!;
      ofPairs[pair] = rivals ? own : own / (1 + own);
    }
    this.posterior = rivals?.share(ofPairs) ?? ofPairs;
    const matches = new Float64Array(patterns.size);
    for (let pair = 0; pair < ofPairs.length; pair++)
      matches[patterns.ofPair[pair]!]! += this.posterior[pair]!;
    this.close =
      reach === 'loose' ? matches.map((count, at) => count / (1 + loose[at]! / close[at]!) || 0) : matches;
    this.loose = matches.map((count, at) =>
      Math.max(
        0,
        reach === 'loose' ? count - this.close[at]! : (patterns.counts[at]! - count) / (1 + 1 / loose[at]!),
      ),
    );
  }
}

export async function mixtureOf(
  sample: Sample,
  scales: readonly (readonly Level[])[],
  meter: Meter,
): Promise<Mixture> {
  const estimate = new Estimate(sample, scales);
  estimate.start();
  let reach: Reach = 'loose';
  await estimate.settle(reach, meter);
  const isWide = sample.oneToOne && sum(estimate.posterior) >= WIDE_COVERAGE * Math.min(...sample.records);
  const [close, loose] = [estimate.agreementsIn(estimate.close), estimate.agreementsIn(estimate.loose)];
  if ((!isWide && areMerelyAlike(loose)) || areNamesakes(loose, close, estimate.parents)) {
    await estimate.settle((reach = 'close'), meter);
    if (sum(estimate.close) < FEWEST_TO_LEARN_FROM || areMerelyAlike(estimate.agreementsIn(estimate.close)))
      await estimate.settle((reach = 'equal'), meter);
  }
  const { patterns, posterior } = estimate;
  const matches = estimate.matchesWithin(reach);
  const u = estimate.sharesOutside(matches);
  const overall = (shares: Shares): number[][] => shares.map(([first]) => first!);
  const m = overall(estimate.sharesInside(matches, BELIEFS.close, u));
  return { patterns, reach, parents: estimate.dependences(0), posterior, matches, m, u: overall(u) };
}
