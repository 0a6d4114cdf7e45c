/** TF-IDF cosine: what two texts share counts for more, the fewer texts of the local data have it. */
import { folded, foldedWords, squeezed } from './folding.js';
import { DEFAULT_GRAM_SIZE } from './overlap.js';
import type { Corpus, Measure } from './prepared.js';

/** Of length 1. Its features ascend. */
export interface Vector {
  readonly features: readonly number[];
  readonly weights: readonly number[];
}

/** Of the letters and digits alone. The ends are marked, so that a short text has grams too. */
function markedGrams(text: string): string[] {
  const marked = ` ${squeezed(text)} `;
  const grams: string[] = [];
  for (let end = DEFAULT_GRAM_SIZE; end <= marked.length; end++)
    grams.push(marked.slice(end - DEFAULT_GRAM_SIZE, end));
  return grams;
}

const FEATURES = { tokenCosine: foldedWords, gramCosine: markedGrams } as const;
export type CosineName = keyof typeof FEATURES;

/** Texts of one plain form have the same vector. */
export const PLAIN_FORMS = { tokenCosine: folded, gramCosine: squeezed } as const;

/** Products of weights on this grid add up without rounding, so no score depends on the order of the rows. */
const GRID = 2 ** 26;
const DECIMALS = 1e6;

/** Hides the grid, so that equal texts score 1. */
export const cosineFrom = (product: number): number => Math.min(1, Math.round(product * DECIMALS) / DECIMALS);

export class Cosine implements Measure<Vector> {
  private readonly numbers = new Map<string, number>();
  /** For each feature, how many texts of the corpus have it. */
  private readonly holders: number[] = [];
  /** The features of the corpus's texts, which are likely to be prepared next. */
  private readonly known = new Map<string, number[]>();
  /** All 0 between calls. */
  private readonly tally: number[] = [];
  private texts: number | undefined;

  constructor(
    private readonly name: CosineName,
    private readonly corpus: Corpus,
  ) {}

  get featureCount(): number {
    return this.holders.length;
  }

  prepare(text: string): Vector | undefined {
    const { holders, tally } = this;
    const texts = (this.texts ??= this.readCorpus());
    const all = this.known.get(text) ?? this.featuresOf(text);
    this.known.delete(text);
    if (all.length === 0) return undefined;
    const features = all.filter((feature) => tally[feature]!++ === 0);
    let squares = 0;
    for (const feature of features) {
      const weight = (tally[feature]! *= 1 + Math.log((1 + texts) / (1 + holders[feature]!)));
      squares += weight * weight;
    }
    const scale = GRID / Math.sqrt(squares);
    const weights = features
      .sort((one, other) => one - other)
      .map((each) => Math.round(tally[each]! * scale) / GRID);
    for (const feature of features) tally[feature] = 0;
    return { features, weights };
  }

  compare(one: Vector, other: Vector): number {
    const left = one.features;
    const right = other.features;
    let product = 0;
    for (let here = 0, there = 0; here < left.length && there < right.length;) {
      if (left[here]! < right[there]!) here++;
      else if (left[here]! > right[there]!) there++;
      else product += one.weights[here++]! * other.weights[there++]!;
    }
    return cosineFrom(product);
  }

  private featuresOf(text: string): number[] {
    return FEATURES[this.name](text).map((feature) => this.numbers.get(feature) ?? this.add(feature));
  }

  private add(feature: string): number {
    this.numbers.set(feature, this.holders.length);
    this.tally.push(0);
    return this.holders.push(0) - 1;
  }

  private readCorpus(): number {
    const { holders, known, tally } = this;
    let texts = 0;
    for (const text of this.corpus()) {
      const features = known.get(text) ?? this.featuresOf(text);
      known.set(text, features);
      if (features.length > 0) texts++;
      for (const feature of features) if (tally[feature]!++ === 0) holders[feature]!++;
      for (const feature of features) tally[feature] = 0;
    }
    return texts;
  }
}
