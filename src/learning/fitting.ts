/** Fits rule weights and the threshold to a part of the gold, and scores them on the rest. */
import { createHash } from 'node:crypto';
import { type Evidence, goesOut } from '../clustering/evidence.js';
import { Scores } from '../clustering/scored-graph.js';
import { byText, pairKey, unique } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import type { Link } from '../entities/link.js';
import { SamewiseError } from '../errors.js';
import { type Gold, linksUnder, measures, type Score } from '../linking/index.js';
import { Diagram, type Formula } from '../probability/diagram.js';
import type { Event } from '../probability/events.js';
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

export async function fit(
  evidence: Evidence,
  gold: Gold,
  request: LearnRequest,
  meter: Meter,
): Promise<Learned> {
  const { train, seed, partialGold } = request;
  // The split is by entity, so that a true link and its rivals fall on the same side.
  const lotOf = (key: string): string =>
    createHash('md5')
      .update(`${seed} ${key.slice(0, key.indexOf(' '))}`)
      .digest('hex');
  const lots = Array.from(gold.pairs, lotOf).sort(byText);
  const cut = lots[Math.floor(train * lots.length)] ?? 'z';
  const trainingSize = lots.filter((lot) => lot < cut).length;
  if (trainingSize === 0)
    throw new SamewiseError(
      'invalid-argument',
      'the gold is too small to fit on',
      'Give more links, or a larger share to train on.',
    );
  const partOf = (left: string, right: string): 'training' | 'heldOut' | undefined =>
    gold.judges(left, right, partialGold)
      ? lotOf(pairKey(left, right)) < cut
        ? 'training'
        : 'heldOut'
      : undefined;

  const examples = evidence.classes.flatMap(({ members, candidates, exact }) =>
    (
      exact?.map(({ same, ...pair }) => ({ ...pair, formula: same })) ??
      candidates.filter((pair) => goesOut(members, pair))
    ).flatMap(({ left, right, formula }) => {
      const [one, other] = [members[left]!.iri, members[right]!.iri];
      return partOf(one, other) === 'training' ? { formula, isTrue: gold.has(one, other) } : [];
    }),
  );
  const weights = fitWeights(evidence.events, examples);
  const scores = new Scores(evidence.events, weights);
  const linksIn = async (part: string, threshold: number): Promise<Link[]> =>
    (await linksUnder(evidence, scores, { ...request, threshold }, meter)).filter(
      ({ left, right }) => partOf(left.value, right.value) === part,
    );
  const isTrue = ({ left, right }: Link): boolean => gold.has(left.value, right.value);
  const threshold = bestThreshold(await linksIn('training', 0), isTrue, trainingSize);
  const score = (links: readonly Link[], wanted: number): Learned['training'] =>
    measures(links.filter(isTrue).length, links.length, wanted);
  return {
    weights: Object.fromEntries(weights),
    threshold,
    training: score(await linksIn('training', threshold), trainingSize),
    heldOut: score(await linksIn('heldOut', threshold), lots.length - trainingSize),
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

/** Halfway between the last link that the best F1 takes and the first that it leaves. */
function bestThreshold(links: readonly Link[], isTrue: (link: Link) => boolean, wanted: number): number {
  const sorted = links.toSorted((one, other) => other.probability! - one.probability!);
  let best = { f1: -1, threshold: 0.5 };
  let correct = 0;
  for (const [position, link] of sorted.entries()) {
    correct += Number(isTrue(link));
    const [last, next] = [link.probability!, sorted[position + 1]?.probability ?? 0];
    const { f1 } = measures(correct, position + 1, wanted);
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
