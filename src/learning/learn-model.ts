/** Fits one model to the candidates that its rules find in an open workspace. */
import { type Call, entityOf } from '../calls/call.js';
import { entryOf, unique } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import { candidatesOf } from '../engine/models/candidates.js';
import type { Scorer } from '../engine/models/scorer.js';
import { wavesOf } from '../engine/waves.js';
import { ownEntities } from '../entities/own-entities.js';
import { SamewiseError } from '../errors.js';
import { membershipOf, targetNamed } from '../linking/index.js';
import type { Model } from '../rules/models/model.js';
import type { TermId } from '../terms/dictionary.js';
import { type Drawn, drawEnough } from './drawing.js';
import { fitModel, type FittedModel } from './mixture/fit-model.js';
import type { ComparedPairs, Sample } from './mixture/sample.js';
import type { LearnRequest } from './options.js';
import { type EntityPair, Population } from './population.js';

export interface ModelRequest extends Partial<
  Pick<LearnRequest, 'class' | 'from' | 'to' | 'oneToOne' | 'onProgress'>
> {
  /** Whether two IRIs are known to be the same, known to differ, or neither. */
  readonly labelOf?: (left: string, right: string) => boolean | undefined;
}

export class NoCandidates extends SamewiseError {}

export interface LearnedModel extends FittedModel {
  /** Why the candidates may not be all. */
  readonly gaps: readonly string[];
  readonly importedFacts: number;
}

/** A sample that holds fewer gives way to all the candidates. */
const ENOUGH_MATCHES = 5000;

async function compared(pairs: readonly EntityPair[], scorer: Scorer, meter: Meter): Promise<ComparedPairs> {
  const size = pairs.length;
  const similarities = scorer.model.fields.map(() => new Float64Array(size));
  const rarity = new Float32Array(size);
  for (let pair = 0; pair < size; pair++) {
    const agreements = scorer.similarities(...pairs[pair]!);
    for (let field = 0; field < agreements.length; field++) {
      similarities[field]![pair] = agreements[field]?.similarity ?? NaN;
      rarity[pair]! += agreements[field]?.rarity ?? 0;
    }
    if (meter.spend(agreements.length)) await meter.pause();
  }
  return { size, similarities, rarity };
}

async function sampleOf(
  pairs: readonly EntityPair[],
  others: readonly EntityPair[],
  population: Population,
  scorer: Scorer,
  { labelOf, oneToOne = false }: ModelRequest,
  { workspace: { store, runtime } }: Call,
): Promise<Sample> {
  // An entity has one match in each other data set, so it is a record of its own towards each.
  const numbers = new Map<string, Map<TermId, number>>();
  let records = 0;
  const recordOf = (entity: TermId, partner: TermId): number =>
    entryOf(
      entryOf(numbers, population.sideOf(partner), () => new Map<TermId, number>()),
      entity,
      () => records++,
    );
  const iriOf = (entity: TermId): string => store.terms.term(entity).value;
  return {
    candidates: {
      ...(await compared(pairs, scorer, runtime.meter)),
      left: Int32Array.from(pairs, ([x, y]) => recordOf(x, y)),
      right: Int32Array.from(pairs, ([x, y]) => recordOf(y, x)),
      labels: labelOf && Float32Array.from(pairs, ([x, y]) => Number(labelOf(iriOf(x), iriOf(y)) ?? NaN)),
    },
    others: await compared(others, scorer, runtime.meter),
    pairs: population.pairs,
    records: population.records,
    oneToOne,
  };
}

/** The rules of the call's workspace must carry the model. Any weights that it has are ignored. */
export async function learnModel(model: Model, request: ModelRequest, call: Call): Promise<LearnedModel> {
  const { workspace } = call;
  const { store, program, runtime, endpoints } = workspace;
  const { oneToOne = false, onProgress } = request;
  const type = request.class === undefined ? undefined : entityOf(request.class, workspace);
  const target = request.to === undefined ? undefined : targetNamed(request.to, workspace);
  const inquiry = await call.inquire(workspace);
  const own = await ownEntities(type, request.from, workspace, inquiry);
  const entities = [...own.ranks.keys()];
  const found = candidatesOf(model, program, inquiry);
  const gaps = (): string[] => unique([...own.gaps, ...found.gaps]);

  /** On what has been found so far. */
  async function fit(drawn?: Drawn): Promise<LearnedModel> {
    // What has been found is worth fitting, even when the time is up.
    runtime.meter.liftDeadline();
    const ends = found.pairs.cells.subarray(0, 2 * found.pairs.size);
    const population = new Population(model, own.ranks, ends, store);
    const isWanted = target ? membershipOf(target, workspace) : (): boolean => true;
    const pairs: EntityPair[] = [];
    for (let row = 0; row < found.pairs.size; row++) {
      const [x, y] = [found.pairs.at(row, 0), found.pairs.at(row, 1)];
      if ((isWanted(x) || isWanted(y)) && !(oneToOne && population.sideOf(x) === population.sideOf(y)))
        pairs.push(population.admit(x, y));
    }
    if (pairs.length === 0)
      throw new NoCandidates(
        'invalid-argument',
        `the rules find no candidates to fit the model ${model.name} on${gaps().length > 0 ? `: ${gaps()[0]}` : ''}`,
        found.pairs.size > 0 && oneToOne
          ? 'Under one-to-one, only pairs from two data sets count. Leave it out to find duplicates within one.'
          : '"samewise check" tells why a rule finds nothing.',
        model.location,
      );
    const isCandidate = ([x, y]: EntityPair): boolean =>
      found.pairs.find(Int32Array.of(Math.min(x, y), Math.max(x, y))) >= 0;
    const others = [...population.randomPairs(drawn?.entities)].filter((pair) => !isCandidate(pair));
    const sample = await sampleOf(pairs, others, population, runtime.models.scorerOf(model), request, call);
    const part = drawn?.shareOfPairs ?? 1;
    const records = [part * sample.records[0], part * sample.records[1]] as const;
    const fitted = await fitModel(model, { ...sample, pairs: part * sample.pairs, records }, runtime.meter);
    return {
      ...fitted,
      candidates: Math.round(fitted.candidates / part),
      matches: Math.round(fitted.matches / part),
      gaps: gaps(),
      importedFacts: inquiry.imports.length,
    };
  }

  // A record's rivals, and the few pairs that have labels, must all be seen. And either end of a pair must be able to be drawn.
  const mayDraw = !oneToOne && !request.labelOf && type === undefined && !target && endpoints.length === 0;
  const drawn = mayDraw ? await drawEnough(model, entities, found, store) : undefined;
  if (drawn) {
    const learned = await fit(drawn);
    if (learned.matches * drawn.shareOfPairs >= ENOUGH_MATCHES || found.gaps.size > 0) return learned;
    runtime.meter.restoreDeadline();
  }
  for (const wave of wavesOf(entities, onProgress)) await found.findFor(wave);
  onProgress?.(entities.length, entities.length);
  return fit();
}
