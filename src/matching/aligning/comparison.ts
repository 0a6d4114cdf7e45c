/** One of the user's columns beside one of the target's, and how well they agree on pairs that are likely the same. */
import { entryOf } from '../../collections.js';
import { type Measure, measureNamed } from '../../rules/measures/measure.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Attribute, Collection } from '../profiling/collection.js';
import type { Pair } from './neighbours.js';
import { type Kind, mean, type Profile } from '../profiling/profile.js';

export interface Sides {
  readonly own: Collection;
  readonly far: Collection;
}

const CORPUS_SIZE = 600;
const MOST_VALUES = 30;
/** The surest pairs count most, so that a few true ones show among many wrong. */
const RANK_OFFSET = 10;
const RANDOM_PAIRS = 300;

const TEXTS: readonly Kind[] = ['category', 'word', 'person', 'text', 'prose'];

/** The measure for two kinds of value, if they can agree at all. */
export function measureFor(own: Profile, far: Profile): string | undefined {
  const [either, both] = (['some', 'every'] as const).map(
    (way) =>
      (...kinds: Kind[]): boolean =>
        [own, far][way](({ kind }) => kinds.includes(kind)),
  ) as [(...kinds: Kind[]) => boolean, (...kinds: Kind[]) => boolean];
  if (both('date')) return 'date';
  if (both('number')) return 'number';
  if (both('category')) return 'exact';
  if (both('code', 'number', 'category')) {
    if (own.shares.iri + far.shares.iri > 1) return 'exact';
    return Math.min(own.shares.usualLength, far.shares.usualLength) >= 0.7 ? 'levenshtein' : 'gramCosine';
  }
  if (both('code', 'text', 'prose') && either('code'))
    return [own, far].every(({ shares }) => shares.modelCode >= 0.3 && shares.iri < 0.5) ? 'code' : undefined;
  if (both('code', 'word')) return 'jaroWinkler';
  if (!both(...TEXTS)) return undefined;
  if (either('prose')) return 'tokenCosine';
  if (both('person', 'word') && either('person')) return 'personName';
  if (
    both('person', 'text') &&
    either('person') &&
    Math.min(own.shares.givenName, far.shares.givenName) > 0.1
  )
    return [own, far].every(({ words }) => words <= 5) ? 'personName' : 'gramCosine';
  return either('text', 'person') ? 'gramCosine' : 'jaroWinkler';
}

export class Comparison {
  /** From the agreement of random pairs, 0, to equality, 1; less what chance could explain. */
  lift: number = 0;
  /** The share of the pairs that have both values. */
  coverage: number = 0;
  /** The mean similarity of random pairs. */
  usual: number = 0;
  private readonly scale: Measure;
  private readonly prepared = new Map<string, unknown>();

  /** Each side has its alternatives, the best first. */
  constructor(
    readonly own: readonly Profile[],
    readonly far: readonly Profile[],
    readonly measure: string,
    private readonly sides: Sides,
  ) {
    const corpusOf = (collection: Collection, attributes: readonly Attribute[]): string[] =>
      collection.sample.slice(0, CORPUS_SIZE).flatMap((entity) => valuesIn(collection, entity, attributes));
    this.scale = measureNamed(measure, () => [...corpusOf(sides.own, own), ...corpusOf(sides.far, far)])!;
  }

  /** Nothing where a side has no value. */
  similarity({ own, far }: Pair): number | undefined {
    const ones = this.preparedFor(this.sides.own, own, this.own);
    const others = this.preparedFor(this.sides.far, far, this.far);
    const all = ones.flatMap((one) => others.map((other) => this.scale.compare(one, other)));
    return all.length > 0 ? Math.max(...all) : undefined;
  }

  /** On the scale of `lift`. */
  degree(pair: Pair): number | undefined {
    const similarity = this.similarity(pair);
    return similarity === undefined ? undefined : (similarity - this.usual) / (1 - this.usual || 1);
  }

  /** The pairs come with the surest first. Mixing them up gives the random ones. */
  triedOn(pairs: readonly Pair[]): this {
    const seen = pairs.flatMap((pair, rank) => {
      const similarity = this.similarity(pair);
      return similarity === undefined ? [] : { pair, similarity, weight: 1 / (rank + RANK_OFFSET) };
    });
    const random: number[] = [];
    for (let shift = 1; shift < seen.length && random.length < RANDOM_PAIRS; shift++)
      for (const [at, { pair }] of seen.entries())
        random.push(this.similarity({ own: pair.own, far: seen[(at + shift) % seen.length]!.pair.far })!);
    this.usual = mean(random);
    const weight = mean(seen.map((each) => each.weight));
    const observed = mean(seen.map((each) => each.similarity * each.weight)) / weight;
    const size = (seen.length * weight ** 2) / mean(seen.map((each) => each.weight ** 2));
    const noise = Math.sqrt(mean(random.map((similarity) => (similarity - this.usual) ** 2)) / size);
    this.lift = this.usual < 1 ? (observed - this.usual - noise) / (1 - this.usual) || 0 : 0;
    this.coverage = seen.length / pairs.length || 0;
    return this;
  }

  private preparedFor(collection: Collection, entity: TermId, attributes: readonly Attribute[]): unknown[] {
    return valuesIn(collection, entity, attributes)
      .map((text) => entryOf(this.prepared, text, () => this.scale.prepare(text) ?? null))
      .filter((value) => value !== null);
  }
}

const valuesIn = (collection: Collection, entity: TermId, attributes: readonly Attribute[]): string[] =>
  attributes.flatMap((attribute) => collection.valuesOf(entity, attribute).slice(0, MOST_VALUES));

/** Those whose fields agree on the whole, the best first. A field counts by how well it told the pairs apart. */
export function likelyAmong(pairs: readonly Pair[], fields: readonly Comparison[], least: number): Pair[] {
  const scored = pairs.map((pair) => {
    const parts = fields.flatMap((field) => {
      const degree = field.degree(pair);
      const weight = -Math.max(0.1, field.lift) * Math.log(field.own[0]!.chance);
      return degree === undefined ? [] : { degree: Math.min(1, degree / Math.max(0.1, field.lift)), weight };
    });
    const score =
      mean(parts.map(({ degree, weight }) => degree * weight)) / mean(parts.map(({ weight }) => weight));
    return { pair, score };
  });
  return scored
    .filter(({ score }) => score >= least)
    .sort((one, other) => other.score - one.score)
    .map(({ pair }) => pair);
}
