/** Fits rule weights and the threshold to a part of the gold, and scores them on the rest. */
import { type Evidence, goesOut } from '../clustering/evidence.js';
import { Scores } from '../clustering/scored-graph.js';
import { byText, unique } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import type { Link } from '../entities/link.js';
import { linksUnder, measures, type Score } from '../linking/index.js';
import { Diagram, type Formula } from '../probability/diagram.js';
import type { Event } from '../probability/events.js';
import type { GoldSplit } from './gold-split.js';
import type { LearnRequest } from './options.js';

export interface Learned {
  /** By rule name. A rule that fired on no training pair is left out. */
  readonly weights: Readonly<Record<string, number>>;
  readonly threshold: number;
  readonly training: Omit<Score, 'unjudged'>;
  readonly heldOut: Omit<Score, 'unjudged'>;
}

/** A weight of 1 would make its rule certain, and so change the provenance. */
const [LEAST_WEIGHT, MOST_WEIGHT] = [0.001, 0.999];
const SWEEPS = 30;
/** The share of labels that the likelihood takes to be wrong, which keeps it finite. */
const NOISE = 1e-4;
const THRESHOLDS_TRIED = [0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
/** The gold overrules a model's threshold if another gains this much F1, and this many right decisions. */
const LEAST_GAIN = { f1: 0.002, links: 3 };

type LinksAt = (threshold: number) => Promise<Link[]>;

/** `expected` is the threshold that the models chose for themselves. */
export async function fit(
  evidence: Evidence,
  split: GoldSplit,
  request: LearnRequest,
  meter: Meter,
  expected?: number,
): Promise<Learned> {
  const { gold } = split;
  const examples = evidence.classes.flatMap(({ members, candidates, exact }) =>
    (
      exact?.map(({ same, ...pair }) => ({ ...pair, formula: same })) ??
      candidates.filter((pair) => goesOut(members, pair))
    ).flatMap(({ left, right, formula }) => {
      const [one, other] = [members[left]!.iri, members[right]!.iri];
      return split.partOf(one, other) === 'training' ? { formula, isTrue: gold.has(one, other) } : [];
    }),
  );
  const weights = fitWeights(evidence.events, examples);
  const scores = new Scores(evidence.events, weights);
  const linksAt = (threshold: number): Promise<Link[]> =>
    linksUnder(evidence, scores, { ...request, threshold }, meter);
  const threshold = await (expected === undefined
    ? freeThreshold(linksAt, split)
    : adjusted(expected, linksAt, split));
  const links = await linksAt(threshold);
  return {
    weights: Object.fromEntries(weights),
    threshold,
    training: split.score(links, 'training'),
    heldOut: split.score(links, 'heldOut'),
  };
}

/** Maximum likelihood, one weight at a time. A probability is linear in each, so the search for one is concave. */
function fitWeights(
  events: readonly Event[],
  examples: readonly { formula: Formula; isTrue: boolean }[],
): Map<string, number> {
  const compiled = examples.map(({ formula, isTrue }) => ({
    isTrue,
    diagram: new Diagram(formula),
    rules: formula.flat().flatMap((event) => (events[event]!.kind === 'rule' ? events[event]!.label : [])),
  }));
  const names = unique(compiled.flatMap(({ rules }) => rules)).sort(byText);
  const touching = names.map((name) => compiled.filter(({ rules }) => rules.includes(name)));
  const weights = new Map<string, number>();
  for (let sweep = 0, change = 1; sweep < SWEEPS && change > 1e-3; sweep++) {
    change = 0;
    for (const [number, name] of names.entries()) {
      const [without, withIt] = [0, 1].map(
        (weight) => new Scores(events, new Map(weights).set(name, weight)).weightOf,
      );
      const lines = touching[number]!.map(({ diagram, isTrue }) => {
        const [low, high] = [without!, withIt!].map((weightOf) => diagram.probability(weightOf)) as [
          number,
          number,
        ];
        return isTrue ? { start: low, slope: high - low } : { start: 1 - low, slope: low - high };
      });
      // One imagined right and one wrong example keep a rule that has fired only a few times from the extremes.
      const gradient = (weight: number): number =>
        lines.reduce(
          (sum, { start, slope }) => sum + slope / (start + slope * weight + NOISE),
          1 / weight - 1 / (1 - weight),
        );
      let [low, high] = [LEAST_WEIGHT, MOST_WEIGHT];
      while (high - low > 1e-4)
        [low, high] = gradient((low + high) / 2) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
      change = Math.max(change, Math.abs(low - (weights.get(name) ?? -1)));
      weights.set(name, Number(low.toFixed(3)));
    }
  }
  return weights;
}

/** A model's clusters change with the threshold, so each one that is tried has them made anew. */
async function adjusted(expected: number, linksAt: LinksAt, split: GoldSplit): Promise<number> {
  const scoreAt = async (threshold: number): Promise<Learned['training']> =>
    split.score(await linksAt(threshold), 'training');
  const first = await scoreAt(expected);
  let best = { threshold: expected, f1: first.f1 + LEAST_GAIN.f1 };
  for (const threshold of THRESHOLDS_TRIED) {
    const { f1, wrong, missed } = await scoreAt(threshold);
    if (f1 > best.f1 && first.wrong + first.missed - wrong - missed >= LEAST_GAIN.links)
      best = { threshold, f1 };
  }
  return best.threshold;
}

/** Halfway between the last link that the best F1 takes and the first that it leaves. */
async function freeThreshold(linksAt: LinksAt, split: GoldSplit): Promise<number> {
  const links = split.within(await linksAt(0), 'training');
  const sorted = links.toSorted((one, other) => other.probability! - one.probability!);
  let best = { f1: -1, threshold: 0.5 };
  let correct = 0;
  for (const [position, link] of sorted.entries()) {
    correct += Number(split.gold.has(link.left.value, link.right.value));
    const [last, next] = [link.probability!, sorted[position + 1]?.probability ?? 0];
    const { f1 } = measures(correct, position + 1, split.sizes.training);
    if (next < last && f1 > best.f1)
      best = {
        f1,
        threshold:
          [3, 6, 12]
            .map((digits) => Number(((last + next) / 2).toFixed(digits)))
            .find((middle) => middle > next && middle <= last) ?? last,
      };
  }
  return best.threshold;
}
