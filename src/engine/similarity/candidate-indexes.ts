/** Indexes that give, for one value, a short list that is sure to hold every value similar enough to it. */
import { entryOf } from '../../collections.js';
import { WINKLER } from '../../rules/measures/edits.js';

export interface CandidateIndex<T> {
  /** Values are numbered in the order of adding. */
  add(value: T): void;
  /** It may visit a number more than once. */
  search(value: T, visit: (number: number) => void): void;
}

/** Keeps rounding from cutting off a pair that is exactly at the threshold. */
const SLACK = 1e-9;
const NONE: readonly number[] = [];

/** PassJoin: cut a string into k + 1 segments, and k edits leave one of them whole, near its place. */
export class SegmentIndex implements CandidateIndex<string> {
  /** For each length, a table for each segment. */
  private readonly byLength = new Map<number, Map<string, number[]>[]>();
  private size: number = 0;

  constructor(private readonly threshold: number) {}

  add(text: string): void {
    const { length } = text;
    const mostEdits = Math.floor(((1 - this.threshold) * length) / this.threshold + SLACK);
    const tables = entryOf(this.byLength, length, () =>
      Array.from({ length: mostEdits + 1 }, () => new Map<string, number[]>()),
    );
    for (const [segment, table] of tables.entries()) {
      const part = text.slice(boundary(segment, length, tables), boundary(segment + 1, length, tables));
      entryOf(table, part, () => []).push(this.size);
    }
    this.size++;
  }

  search(text: string, visit: (number: number) => void): void {
    for (const [length, tables] of this.byLength) {
      const edits = Math.floor((1 - this.threshold) * Math.max(length, text.length) + SLACK);
      const growth = text.length - length;
      const spare = Math.floor((edits - Math.abs(growth)) / 2);
      // Among any edits + 1 of the segments, one is whole.
      for (let segment = 0; spare >= 0 && segment <= edits; segment++) {
        const [start, end] = [boundary(segment, length, tables), boundary(segment + 1, length, tables)];
        const last = Math.min(Math.max(0, growth) + spare, text.length - end);
        for (let shift = Math.max(Math.min(0, growth) - spare, -start); shift <= last; shift++) {
          for (const number of tables[segment]!.get(text.slice(start + shift, end + shift)) ?? NONE)
            visit(number);
        }
      }
    }
  }
}

function boundary(segment: number, length: number, segments: readonly unknown[]): number {
  return Math.floor((segment * length) / segments.length);
}

/** Whether two sets of these sizes, with so many items in common, can be similar enough. */
type OverlapTest = (shared: number, size: number, otherSize: number) => boolean;

/** Prefix filtering: a set that shares n of my items holds one of any size − n + 1 of them, so of the rarest. */
export class OverlapIndex implements CandidateIndex<ReadonlySet<string>> {
  private readonly itemNumbers = new Map<string, number>();
  private readonly holders: number[][] = [];
  private readonly sets: number[][] = [];
  /** For each item, the last search that had it; for each set, the last that tested it. */
  private readonly itemSearch: number[] = [];
  private readonly setSearch: number[] = [];
  private searches: number = 0;

  constructor(private readonly isEnough: OverlapTest) {}

  add(items: ReadonlySet<string>): void {
    const numbers = Array.from(items, (item) =>
      entryOf(this.itemNumbers, item, () => this.holders.push([]) - 1),
    );
    for (const number of numbers) {
      this.holders[number]!.push(this.sets.length);
      this.itemSearch[number] ??= 0;
    }
    this.sets.push(numbers);
    this.setSearch.push(0);
  }

  search(items: ReadonlySet<string>, visit: (number: number) => void): void {
    const { holders, sets, itemSearch, setSearch } = this;
    const search = ++this.searches;
    const known = [...items]
      .flatMap((item) => this.itemNumbers.get(item) ?? [])
      .sort((one, other) => holders[one]!.length - holders[other]!.length);
    for (const item of known) itemSearch[item] = search;
    // A set that is first met at this position has at most the remaining items in common.
    for (
      let position = 0, most = known.length;
      most > 0 && this.isEnough(most, items.size, most);
      position++, most--
    ) {
      for (const number of holders[known[position]!]!) {
        if (setSearch[number] === search) continue;
        setSearch[number] = search;
        const other = sets[number]!;
        if (!this.isEnough(Math.min(most, other.length), items.size, other.length)) continue;
        let shared = 0;
        for (const item of other) if (itemSearch[item] === search) shared++;
        if (this.isEnough(shared, items.size, other.length)) visit(number);
      }
    }
  }
}

export const jaccardTest =
  (threshold: number): OverlapTest =>
  (shared, size, otherSize) =>
    shared / (size + otherSize - shared) >= threshold - SLACK;

/** Jaro's matches are at most the characters in common, and Winkler's boost is bounded. */
export function jaroWinklerTest(threshold: number): OverlapTest {
  const boost = WINKLER.longestPrefix * WINKLER.weight;
  const leastJaro = Math.min(threshold, Math.max(WINKLER.boostAbove, (threshold - boost) / (1 - boost)));
  return (shared, size, otherSize) => (shared / size + shared / otherSize + 1) / 3 >= leastJaro - SLACK;
}

/** A string as a set: its first "a", its second "a", and so on. */
export function charactersOf(text: string): Set<string> {
  const characters = new Set<string>(text === '' ? [''] : []);
  for (const character of text.split('')) {
    let item = character;
    while (characters.has(item)) item += character;
    characters.add(item);
  }
  return characters;
}

/** Numbers that are at most `width` apart are in one bucket, or in neighbours. */
export class BucketIndex implements CandidateIndex<number> {
  private readonly buckets = new Map<number, number[]>();
  private size: number = 0;

  constructor(private readonly width: number) {}

  add(position: number): void {
    entryOf(this.buckets, this.bucketOf(position), () => []).push(this.size++);
  }

  search(position: number, visit: (number: number) => void): void {
    for (const offset of [-1, 0, 1])
      for (const number of this.buckets.get(this.bucketOf(position) + offset) ?? NONE) visit(number);
  }

  private bucketOf(position: number): number {
    return Math.floor(position / (this.width * 1.001 + SLACK));
  }
}
