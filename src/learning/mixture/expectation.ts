/** Decides which classes of the mixture are matches, and how far that can be trusted. */
import type { Meter } from '../../engine/meter.js';
import type { Level } from '../../rules/models/model.js';
import { Estimate, type Reach } from './estimate.js';
import { agreeThroughout, areMerelyAlike, areNamesakes } from './likeness.js';
import type { Patterns } from './patterns.js';
import { type Sample, sum } from './sample.js';
import { parentsIn } from './tallies.js';

export type { Reach };

export interface Mixture {
  readonly patterns: Patterns;
  readonly reach: Reach;
  /** For each field, another on which it depends. */
  readonly parents: readonly (number | undefined)[];
  /** For each field, how many times over the others repeat it. */
  readonly overlaps: readonly number[];
  /** Whether the matches could as well be lookalikes. Their probabilities then allow for that. */
  readonly isDoubtful: boolean;
  /** Each candidate's probability of being a match. */
  readonly posterior: Float64Array;
  /** How many of each pattern's pairs are matches. */
  readonly matches: Float64Array;
  /** For each field, the share of matches, and of non-matches, at each level. */
  readonly m: readonly number[][];
  readonly u: readonly number[][];
}

/**
 * Shares of the smaller table that are paired off one to one. From `telling` on, mere likeness would have shown among
 * the rivals. It never reaches `wide`.
 */
const COVERAGE = { telling: 0.2, wide: 0.4 };
/** Loose matches are close ones with more errors, so there are hardly more of them unless the data is very dirty. */
const MOST_LOOSE = 1.5;
/** Any data may have so many lookalikes, and such a share of its records more. */
const LOOKALIKES = { count: 10, share: 0.1 };
const TRUST_IF_DOUBTFUL = 0.85;

async function reachOf(estimate: Estimate, { oneToOne, records }: Sample, meter: Meter): Promise<Reach> {
  estimate.start();
  await estimate.settle('loose', meter);
  if (
    areMerelyAlike(estimate.agreementsIn(estimate.close), 'close') &&
    agreeThroughout(estimate.agreementsIn(estimate.loose))
  ) {
    estimate.dismissClose();
    await estimate.settle('loose', meter);
  }
  const found = sum(estimate.posterior);
  // One standard deviation less, since small tables pair off by chance.
  const coverage = oneToOne ? (found - Math.sqrt(found)) / Math.min(...records) : 0;
  const isWide = coverage >= COVERAGE.wide;
  const [close, loose] = [estimate.agreementsIn(estimate.close), estimate.agreementsIn(estimate.loose)];
  const isBorneOut =
    coverage >= COVERAGE.telling ||
    sum(estimate.loose) <= MOST_LOOSE * sum(estimate.close) ||
    agreeThroughout(loose);
  const looksRight = isBorneOut && !areMerelyAlike(loose, 'loose') && !areMerelyAlike(close, 'close');
  if ((isWide || looksRight) && !areNamesakes(loose, close, estimate.parents)) return 'loose';
  await estimate.settle('close', meter);
  if (isWide || !areMerelyAlike(estimate.agreementsIn(estimate.close), 'close')) return 'close';
  await estimate.settle('equal', meter);
  return 'equal';
}

export async function mixtureOf(
  sample: Sample,
  scales: readonly (readonly Level[])[],
  meter: Meter,
): Promise<Mixture> {
  const estimate = new Estimate(sample, scales);
  const reach = await reachOf(estimate, sample, meter);
  const { patterns, posterior, matches } = estimate;
  const areFew = sum(matches) < LOOKALIKES.count + LOOKALIKES.share * Math.min(...sample.records);
  const known = sum(sample.candidates.labels?.filter((label) => label === 1) ?? []);
  const isDoubtful = (estimate.hasOneField || areFew) && known < LOOKALIKES.count;
  const trusted = (count: number): number => (isDoubtful ? TRUST_IF_DOUBTFUL * count : count);
  const u = estimate.sharesOutside(matches);
  const dependences = estimate.dependences(0);
  return {
    patterns,
    reach,
    parents: parentsIn(dependences),
    overlaps: dependences.map(sum),
    isDoubtful,
    posterior: posterior.map(trusted),
    matches: matches.map(trusted),
    m: estimate.sharesInside(matches, u).map(([overall]) => overall!),
    u: u.map(([overall]) => overall!),
  };
}
