/** An inverted index that gives the few vectors with the highest cosine to another. */
import { cosineFrom, type Vector } from '../../rules/measures/cosine.js';

/** The entries that one search may read. It starts with the rarest features, and leaves out the commonest. */
const READING = 2500;
/** When features were left out, so many times the wanted number are scored in full, and at least so many. */
const SHORTLIST = { factor: 4, least: 32 } as const;

/** The best few of the numbers offered: by score, and then the lower number. */
class Ranking {
  readonly numbers: Int32Array;
  private readonly scores: Float64Array;
  size: number = 0;
  /** What is below this cannot enter. */
  floor: number = 0;

  constructor(private readonly most: number) {
    this.numbers = new Int32Array(most + 1);
    this.scores = new Float64Array(most + 1);
  }

  offer(number: number, score: number): void {
    const { numbers, scores } = this;
    let place = this.size;
    for (; place > 0; place--) {
      const above = scores[place - 1]!;
      if (above > score || (above === score && numbers[place - 1]! < number)) break;
      numbers[place] = numbers[place - 1]!;
      scores[place] = above;
    }
    numbers[place] = number;
    scores[place] = score;
    if (this.size < this.most) this.size++;
    if (this.size === this.most) this.floor = scores[this.most - 1]!;
  }

  clear(): void {
    this.size = this.floor = 0;
  }
}

/** For each feature, where its entries start; and for each entry, a vector's number and its weight there. */
interface Postings {
  readonly starts: Int32Array;
  readonly holders: Int32Array;
  readonly weights: Float64Array;
}

function postingsOf(vectors: readonly Vector[], featureCount: number, reading: number): Postings {
  const starts = new Int32Array(featureCount + 1);
  for (const { features } of vectors) for (const feature of features) starts[feature + 1]!++;
  for (let feature = 0; feature < featureCount; feature++) starts[feature + 1]! += starts[feature]!;
  const holders = new Int32Array(starts[featureCount]!);
  const weights = new Float64Array(holders.length);
  const ends = starts.slice();
  for (const [number, vector] of vectors.entries()) {
    for (let place = 0; place < vector.features.length; place++) {
      const entry = ends[vector.features[place]!]!++;
      holders[entry] = number;
      weights[entry] = vector.weights[place]!;
    }
  }
  // Of a list that no search reads to its end, the heaviest entries come first.
  for (let feature = 0; feature < featureCount; feature++) {
    const [start, end] = [starts[feature]!, starts[feature + 1]!];
    if (end - start <= reading) continue;
    const order = Array.from({ length: end - start }, (_, place) => start + place);
    order.sort((one, other) => weights[other]! - weights[one]!);
    for (const list of [holders, weights])
      list.set(
        order.map((entry) => list[entry]!),
        start,
      );
  }
  return { starts, holders, weights };
}

export class BestFew {
  private readonly postings: Postings;
  /** For each vector, its product with the sought one so far. All 0 between searches, as `sought` is. */
  private readonly products: Float64Array;
  private readonly sought: Float64Array;
  private readonly met: Int32Array;
  private readonly shortlist: Ranking;
  private readonly best: Ranking;

  constructor(
    private readonly vectors: readonly Vector[],
    featureCount: number,
    count: number,
    private readonly reading: number = READING,
  ) {
    this.postings = postingsOf(vectors, featureCount, reading);
    this.products = new Float64Array(vectors.length);
    this.sought = new Float64Array(featureCount);
    this.met = new Int32Array(vectors.length);
    this.shortlist = new Ranking(Math.max(SHORTLIST.least, SHORTLIST.factor * count));
    this.best = new Ranking(count);
  }

  /** Their numbers, the best first, without `except`. The next search overwrites them. */
  search(vector: Vector, except: number = -1): Int32Array {
    const { products, met, shortlist, best, sought } = this;
    const { features, weights } = vector;
    for (let place = 0; place < features.length; place++) sought[features[place]!] = weights[place]!;
    const metCount = this.gather(features);
    shortlist.clear();
    for (let place = 0; place < metCount; place++) {
      const number = met[place]!;
      if (products[number]! >= shortlist.floor && number !== except)
        shortlist.offer(number, products[number]!);
      products[number] = 0;
    }
    best.clear();
    for (let place = 0; place < shortlist.size; place++) {
      const number = shortlist.numbers[place]!;
      best.offer(number, this.cosineWith(this.vectors[number]!));
    }
    for (const feature of features) sought[feature] = 0;
    return best.numbers.subarray(0, best.size);
  }

  /** Adds up the products over the rarest features, and gives the number of vectors that it met. */
  private gather(features: readonly number[]): number {
    const { products, met, sought } = this;
    const { starts, holders, weights } = this.postings;
    const lengthOf = (feature: number): number => starts[feature + 1]! - starts[feature]!;
    let metCount = 0;
    let left = this.reading;
    for (const feature of features.toSorted((one, other) => lengthOf(one) - lengthOf(other))) {
      const weight = sought[feature]!;
      const start = starts[feature]!;
      if (lengthOf(feature) > left && metCount > 1) break;
      const end = start + Math.min(lengthOf(feature), left);
      left -= end - start;
      for (let entry = start; entry < end; entry++) {
        const number = holders[entry]!;
        if (products[number] === 0) met[metCount++] = number;
        products[number]! += weight * weights[entry]!;
      }
    }
    return metCount;
  }

  private cosineWith({ features, weights }: Vector): number {
    const { sought } = this;
    let product = 0;
    for (let place = 0; place < features.length; place++)
      product += sought[features[place]!]! * weights[place]!;
    return cosineFrom(product);
  }
}
