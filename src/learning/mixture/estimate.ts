/**
 * Expectation maximisation. All pairs are a mixture of close pairs, loose ones, those that are merely alike, and the
 * unrelated. Under one-to-one, the pairs that lose to a rival show how alike different things can be.
 */
import type { Meter } from '../../engine/meter.js';
import type { Level } from '../../rules/models/model.js';
import { type Agreement, agreementsOf } from './likeness.js';
import { type Patterns, patternsOf } from './patterns.js';
import { Rivals } from './rivals.js';
import { type Sample, sum } from './sample.js';
import { dependencesIn, parentsIn, type Population, smoothed, tally, thinning } from './tallies.js';

/** Which pairs are matches: the close and the loose, the close, or only those that are nearly equal throughout. */
export type Reach = 'loose' | 'close' | 'equal';

/** For each field, the shares of its levels: overall, and then given each level of its parent. */
type Shares = number[][][];

/** The share of a class that is believed to lie below a similarity. */
type Belief = (similarity: number) => number;

const [OPENING_ROUNDS, MOST_ROUNDS] = [3, 40];
/** The change in a class, as a share of the matches, at which the fit has settled. */
const SETTLED = 1e-3;
/** Odds past this are certain enough, and sums of them still have the digits to tell rivals apart. */
const CERTAIN = 2 ** 45;
/** How many pairs' worth of belief there is in a class before any is seen, and how many seen pairs halve it. */
const [IMAGINED, FEW] = [4, 50];
/** Imagined in each level of the unrelated pairs, and in each class, so that none is ever ruled out. */
const [IN_LEVEL, IN_CLASS] = [0.4, 0.5];
/** A pair that the opening takes for a match still counts this much when dependences are sought among the rest. */
const DOUBT = 0.1;

/** Half of the close pairs agree fully. */
const CLOSE: Belief = (similarity) => 0.45 * similarity ** 4 + 0.05 * similarity;
const LOOSE: Belief = (similarity) => 0.8 * similarity;

const plus = (one: Float64Array, other: Float64Array): Float64Array =>
  one.map((count, at) => count + other[at]!);

export class Estimate {
  readonly patterns: Patterns;
  /** For each field, another on which it depends. */
  parents: readonly (number | undefined)[] = [];
  posterior: Float64Array = new Float64Array(0);
  /** How many of each pattern's pairs are in each class. */
  close: Float64Array;
  loose: Float64Array;
  private alike: Float64Array;
  private readonly none: Float64Array;
  private readonly random: Patterns;
  private readonly pairsEach: number;
  private readonly sizes: number[];
  private rarityFactors: Float64Array | undefined;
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
    this.close = this.loose = this.alike = this.none = new Float64Array(this.patterns.size);
  }

  get matches(): Float64Array {
    return plus(this.close, this.loose);
  }

  /** With one field, nothing tells pairs that are alike from matches. */
  get hasOneField(): boolean {
    return this.scales.length === 1;
  }

  /** Fields that go together must be known early, or the pairs that share them would become a class of matches. */
  start(): void {
    const guess = Math.min(...this.sample.records, this.sample.candidates.size) / 4;
    for (let round = 0; round < OPENING_ROUNDS; round++) this.step('loose', guess);
    this.parents = parentsIn(this.dependences(DOUBT));
    if (this.rivals && !this.hasOneField) this.alike = this.loose;
    for (let round = 0; round < OPENING_ROUNDS; round++) this.step('loose');
    this.parents = parentsIn(this.dependences(0));
  }

  dependences(doubt: number): number[][] {
    const likely = this.matches.map((count) => (1 - doubt) * count);
    return dependencesIn(this.allBut(likely), this.sizes, Math.max(1, this.pairsEach));
  }

  async settle(reach: Reach, meter: Meter): Promise<void> {
    if (reach !== 'loose') [this.alike, this.loose] = [plus(this.alike, this.loose), this.none];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { close, loose } = this;
      this.step(reach);
      const change = sum(
        close.map((count, at) => Math.abs(this.close[at]! - count) + Math.abs(this.loose[at]! - loose[at]!)),
      );
      if (change <= SETTLED * sum(this.matches)) return;
      if (meter.spend(this.posterior.length)) await meter.pause();
    }
  }

  /** The close class has settled on lookalikes, so the matches are sought among the loose. */
  dismissClose(): void {
    this.alike = plus(this.alike, this.close);
    this.close = this.loose = this.loose.map((count) => count / 2);
  }

  agreementsIn(counts: Float64Array): Agreement[] {
    const own = this.sizes.map(
      (_, field) => tally([{ patterns: this.patterns, counts }], this.sizes, field)[0]!,
    );
    const u = this.sharesOutside(this.matches).map(([overall]) => overall!);
    return agreementsOf(this.scales, own, u, this.sample.pairs);
  }

  sharesOutside(counts: Float64Array): Shares {
    const parts = this.allBut(counts);
    const imagined = (field: number): number[] => this.scales[field]!.map(() => IN_LEVEL);
    if (!this.hasOneField) return this.sharesOf(parts, imagined);
    return [[smoothed(thinning(tally(parts, this.sizes, 0)[0]!, this.scales[0]!), imagined(0))]];
  }

  /** As pairs are seen, belief gives way to `u`, so that a useless field comes to weigh nothing. */
  sharesInside(counts: Float64Array, u: Shares, below: Belief = CLOSE): Shares {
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
    const factors = (this.rarityFactors ??= Float64Array.from(rarity, (bits) => 2 ** bits));
    const odds = new Float64Array(size);
    for (let at = 0; at < size; at++) odds[at] = prior * factors[at]!;
    for (const [field, own] of levels.entries()) {
      // A row for each level of the parent and a column for each of the field's own, each after one for a missing value.
      const width = this.sizes[field]! + 1;
      const ratios = Float64Array.from(
        m[field]!.flatMap((row, at) => [1, ...row.map((share, level) => share / u[field]![at]![level]!)]),
      );
      const given = levels[this.parents[field] ?? -1];
      for (let at = 0; at < size; at++)
        odds[at]! *= ratios[(given ? given[at]! + 1 : 0) * width + own[at]! + 1]!;
    }
    return odds;
  }

  /** `guess` stands for the size of each class of matches, while nothing is known. */
  private step(reach: Reach, guess?: number): void {
    const { patterns, rivals, none } = this;
    const { candidates, pairs, records } = this.sample;
    const matched = guess === undefined ? sum(this.matches) : 2 * guess;
    const free = (side: number): number => Math.max(0, side - matched) + 1;
    const unmatched = rivals ? free(records[0]) * free(records[1]) : Math.max(1, pairs - matched);
    const u = this.sharesOutside(plus(this.matches, this.alike));
    const oddsOf = (counts: Float64Array, belief: Belief, among: number, seen = counts): Float64Array =>
      this.oddsOf(this.sharesInside(seen, u, belief), u, (guess ?? sum(counts) + IN_CLASS) / among);
    const close = oddsOf(this.close, CLOSE, unmatched, reach === 'equal' ? none : this.close);
    const loose = reach === 'loose' ? oddsOf(this.loose, LOOSE, unmatched) : none;
    const alike = this.alike === none || this.hasOneField ? undefined : oddsOf(this.alike, LOOSE, pairs);
    const odds = close.map((own, at) => Math.min(CERTAIN, (own + loose[at]!) / (1 + (alike?.[at] ?? 0))));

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
    this.close = matches.map((count, at) => count / (1 + loose[at]! / close[at]!) || 0);
    this.loose = matches.map((count, at) => Math.max(0, count - this.close[at]!));
    this.alike =
      alike?.map((own, at) => Math.max(0, patterns.counts[at]! - matches[at]!) / (1 + 1 / own)) ?? none;
  }
}
