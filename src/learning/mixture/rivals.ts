/** Under one-to-one, the candidates of a record share its probability, and it may have no match at all. */
import { type Candidates, sum } from './sample.js';

const ROUNDS = 8;

/** Belief propagation over matchings, after Williams and Lau. Its messages carry over from one call to the next. */
export class Rivals {
  /** For each pair, the chance that no other pair claims its right record. */
  private readonly free: Float64Array;
  readonly records: number;

  constructor(private readonly candidates: Candidates) {
    this.free = new Float64Array(candidates.size).fill(1);
    const highest = (records: Int32Array): number => records.reduce((one, other) => Math.max(one, other), -1);
    this.records = Math.max(highest(candidates.left), highest(candidates.right)) + 1;
  }

  /** Each pair's probability, from the odds that it would have with no rival. */
  share(odds: Float64Array): Float64Array {
    const { free } = this;
    const { size, left, right } = this.candidates;
    const [ofLeft, ofRight] = [new Float64Array(this.records), new Float64Array(this.records)];
    const claims = new Float64Array(size);
    for (let round = 0; round < ROUNDS; round++) {
      ofLeft.fill(0);
      ofRight.fill(0);
      for (let pair = 0; pair < size; pair++) ofLeft[left[pair]!]! += odds[pair]! * free[pair]!;
      for (let pair = 0; pair < size; pair++) {
        claims[pair] = odds[pair]! / (1 + Math.max(0, ofLeft[left[pair]!]! - odds[pair]! * free[pair]!));
        ofRight[right[pair]!]! += claims[pair]!;
      }
      for (let pair = 0; pair < size; pair++)
        free[pair] = 1 / (1 + Math.max(0, ofRight[right[pair]!]! - claims[pair]!));
    }
    return claims.map((claim, pair) => claim / (1 + ofRight[right[pair]!]!));
  }

  /** The pairs that a greedy matching takes, from the best down. Those that tie for a record both lose. */
  winners(scores: Float64Array): number[] {
    const { left, right } = this.candidates;
    const takenAt = new Float64Array(this.records).fill(-Infinity);
    const claims = new Int32Array(this.records);
    const free: number[] = [];
    for (const pair of Int32Array.from(scores.keys()).sort((one, other) => scores[other]! - scores[one]!)) {
      const ends = [left[pair]!, right[pair]!];
      if (ends.some((record) => takenAt[record]! > scores[pair]!)) continue;
      for (const record of ends) [takenAt[record], claims[record]] = [scores[pair]!, claims[record]! + 1];
      free.push(pair);
    }
    return free.filter((pair) => claims[left[pair]!] === 1 && claims[right[pair]!] === 1);
  }

  /** The share of these pairs that have a record in common with another of them. */
  contested(pairs: readonly number[]): number {
    const { left, right } = this.candidates;
    const uses = new Int32Array(this.records);
    for (const pair of pairs) for (const record of [left[pair]!, right[pair]!]) uses[record]!++;
    return sum(pairs.map((pair) => Number(uses[left[pair]!]! + uses[right[pair]!]! > 2))) / pairs.length || 0;
  }
}
