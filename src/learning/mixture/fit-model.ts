/** A model's levels, weights, prior and threshold, from its candidates alone. */
import type { Meter } from '../../engine/meter.js';
import { type Field, type Level, type Model, probabilityOf, weightAt } from '../../rules/models/model.js';
import { mixtureOf, type Reach } from './expectation.js';
import { levelsFor } from './patterns.js';
import { Rivals } from './rivals.js';
import { type Candidates, type ComparedPairs, type Sample, sum } from './sample.js';
import { weightsOf } from './weights.js';

export interface FieldFacts {
  /** For each level that was tried, the share of the matches, and of the other pairs, that reach just it. */
  readonly levels: readonly { readonly atLeast: number; readonly m: number; readonly u: number }[];
  /** The position of a field that says much the same, and shares its weight with it. */
  readonly goesWith?: number;
}

export interface FittedModel {
  readonly model: Model;
  readonly candidates: number;
  /** How many of the candidates are matches, by the model's own estimate. */
  readonly matches: number;
  /** The F1 that it expects at its threshold. Matches that no rule made a candidate are unknown to it. */
  readonly expectedF1: number;
  readonly reach: Reach;
  /** False if no candidates stand out from the rest. The threshold then lets only a pair beyond doubt pass. */
  readonly hasMatches: boolean;
  /** Whether few records have more than one good candidate. */
  readonly looksOneToOne: boolean;
  readonly fields: readonly FieldFacts[];
}

/** Levels whose weights are closer than this many bits are one. */
const LEAST_STEP = 0.25;
/** In bits from no similarity to full, so that the nearer of two rivals always wins a graded field. */
const LEAST_SLOPE = 0.5;
/** In a cluster, one wrong link brings many wrong pairs. Doubtful matches are held to the same. */
const LEAST_THRESHOLD = { matching: 0.05, clusters: 0.5 };
const LEAST_F1 = 0.45;
const BEYOND_DOUBT = 0.999;
const MOST_CONTESTED = 0.2;
/** Equal rivals share a record's probability. */
const SHARED = 0.15;

const inHundredths = (value: number): number => Number(value.toFixed(2)) + 0;

/** A weight holds at the middle of its level, and a graded field states those at the levels' lower ends. */
function gradedLevels(levels: readonly Level[], weights: readonly number[]): Level[] {
  const widthOf = (at: number): number => (levels[at - 1]?.atLeast ?? 1) - levels[at]!.atLeast;
  return levels.map(({ atLeast }, at) => {
    const share = at + 1 < levels.length ? widthOf(at) / (widthOf(at) + widthOf(at + 1)) : 0;
    const weight = weights[at]! + share * ((weights[at + 1] ?? 0) - weights[at]!);
    return { atLeast, weight: inHundredths(weight + LEAST_SLOPE * (atLeast - 0.5)) };
  });
}

/** A level that weighs about what the one above does joins it. */
function joined(levels: readonly Level[]): Level[] {
  const kept: Level[] = [];
  for (const level of levels)
    if (kept.length > 0 && kept.at(-1)!.weight! - level.weight! < LEAST_STEP)
      kept.push({ ...kept.pop()!, atLeast: level.atLeast });
    else kept.push(level);
  return kept;
}

function weighted(field: Field, levels: readonly Level[], weights: readonly number[]): Field {
  if (field.isGraded) return { ...field, levels: gradedLevels(levels, weights) };
  const all = levels.map(({ atLeast }, at) => ({ atLeast, weight: inHundredths(weights[at]!) }));
  return { ...field, levels: field.levels.length > 0 ? all : joined(all) };
}

function scoresOf({ size, similarities, rarity }: Candidates, fields: readonly Field[]): Float64Array {
  const scores = rarity ? Float64Array.from(rarity) : new Float64Array(size);
  for (const [position, field] of fields.entries()) {
    const own = similarities[position]!;
    for (let pair = 0; pair < size; pair++) if (own[pair]! >= 0) scores[pair]! += weightAt(field, own[pair]!);
  }
  return scores;
}

/** The shift in bits by which the probabilities of these pairs add up to the matches among them. */
function calibrated(
  prior: number,
  pairs: readonly number[],
  scores: Float64Array,
  posterior: Float64Array,
): number {
  const matches = sum(pairs.map((pair) => posterior[pair]!));
  let [low, high] = [prior, prior + 6];
  while (high - low > 0.01) {
    const middle = (low + high) / 2;
    if (sum(pairs.map((pair) => probabilityOf(middle + scores[pair]!))) < matches) low = middle;
    else high = middle;
  }
  return low;
}

/** In hundredths. Of those that are about as good as the best, the nearest to even odds. */
function bestThreshold(
  pairs: Iterable<number>,
  probabilityAt: (pair: number) => number,
  posterior: Float64Array,
  least: number,
): { threshold: number; f1: number } {
  const [taken, right] = [new Float64Array(101), new Float64Array(101)];
  for (const pair of pairs) {
    const step = Math.floor(100 * probabilityAt(pair));
    taken[step]!++;
    right[step]! += posterior[pair]!;
  }
  const matches = sum(posterior);
  const options = Array.from({ length: 99 }, (_, at) => at + 1)
    .filter((step) => step >= 100 * least)
    .sort((one, other) => Math.abs(one - 50) - Math.abs(other - 50))
    .map((step) => ({
      threshold: step / 100,
      f1: (2 * sum(right.subarray(step))) / (sum(taken.subarray(step)) + matches) || 0,
    }));
  const best = Math.max(...options.map(({ f1 }) => f1));
  return options.find(({ f1 }) => f1 >= best - 1e-3)!;
}

/** The candidates that score at least as well as half of the matches do. */
function goodPairs(scores: Float64Array, posterior: Float64Array): number[] {
  const likely = scores.filter((_, pair) => posterior[pair]! > SHARED).sort();
  const median = likely[likely.length >> 1] ?? Infinity;
  return [...scores.keys()].filter((pair) => scores[pair]! >= median);
}

async function fitInOrder(model: Model, sample: Sample, meter: Meter): Promise<FittedModel> {
  const { candidates, oneToOne } = sample;
  const scales = model.fields.map(({ levels }, field) =>
    levels.length > 0 ? levels : levelsFor(sample, field),
  );
  const mixture = await mixtureOf(sample, scales, meter);
  const { posterior, m, u, parents } = mixture;
  const weights = weightsOf(mixture, sample.pairs);
  const fields = model.fields.map((field, at) => weighted(field, scales[at]!, weights.levels[at]!));
  const scores = scoresOf(candidates, fields);
  const rivals = new Rivals(candidates);
  const winners = oneToOne ? rivals.winners(scores) : undefined;
  const prior = winners ? calibrated(weights.prior, winners, scores, posterior) : weights.prior;
  const { threshold, f1 } = bestThreshold(
    winners ?? scores.keys(),
    (pair) => probabilityOf(prior + scores[pair]!),
    posterior,
    winners && !mixture.isDoubtful ? LEAST_THRESHOLD.matching : LEAST_THRESHOLD.clusters,
  );
  const hasMatches = f1 >= LEAST_F1;
  return {
    model: {
      ...model,
      fields,
      prior: Number(probabilityOf(prior).toPrecision(3)),
      threshold: hasMatches ? threshold : BEYOND_DOUBT,
    },
    candidates: candidates.size,
    matches: Math.round(sum(posterior)),
    expectedF1: Number(f1.toFixed(3)),
    hasMatches,
    reach: mixture.reach,
    looksOneToOne: rivals.contested(goodPairs(scores, posterior)) <= MOST_CONTESTED,
    fields: scales.map((levels, field) => ({
      levels: levels.map(({ atLeast }, at) => ({ atLeast, m: m[field]![at]!, u: u[field]![at]! })),
      goesWith: parents[field],
    })),
  };
}

/** The fields are fitted in an order that their values decide, so that the order in which they are written is no matter. */
export async function fitModel(model: Model, sample: Sample, meter: Meter): Promise<FittedModel> {
  const totals = sample.others.similarities.map((own) => own.reduce((total, each) => total + (each || 0), 0));
  const order = [...totals.keys()].sort((one, other) => totals[one]! - totals[other]!);
  const sorted = <T>(values: readonly T[]): T[] => order.map((field) => values[field]!);
  const restored = <T>(values: readonly T[]): T[] => values.map((_, field) => values[order.indexOf(field)]!);
  const inOrder = <T extends ComparedPairs>(pairs: T): T => ({
    ...pairs,
    similarities: sorted(pairs.similarities),
  });
  const fitted = await fitInOrder(
    { ...model, fields: sorted(model.fields) },
    { ...sample, candidates: inOrder(sample.candidates), others: inOrder(sample.others) },
    meter,
  );
  return {
    ...fitted,
    model: { ...fitted.model, fields: restored(fitted.model.fields) },
    fields: restored(fitted.fields).map((facts) => ({ ...facts, goesWith: order[facts.goesWith ?? -1] })),
  };
}
