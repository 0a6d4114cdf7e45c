/** Similarity by the share of words, or of runs of characters, that two texts have in common. */
import { entryOf } from '../../collections.js';
import { isBlankText, type Measure } from './prepared.js';

export const DEFAULT_GRAM_SIZE = 3;

/** Runs of letters and digits. A text with none is its own token. */
export const tokensOf = (text: string): Set<string> => new Set(text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [text]);

/** A text shorter than `size` is its own gram. */
export function gramsOf(text: string, size: number = DEFAULT_GRAM_SIZE): Set<string> {
  const grams = new Set([text.slice(0, size)]);
  for (let start = 1; start + size <= text.length; start++) grams.add(text.slice(start, start + size));
  return grams;
}

/** Of two ascending lists. */
function countShared(one: Int32Array, other: Int32Array): number {
  let shared = 0;
  for (let here = 0, there = 0; here < one.length && there < other.length;) {
    const gap = one[here]! - other[there]!;
    if (gap === 0) shared++;
    if (gap <= 0) here++;
    if (gap >= 0) there++;
  }
  return shared;
}

export function jaccard(itemsOf: (text: string) => ReadonlySet<string>): Measure<Int32Array> {
  const numbers = new Map<string, number>();
  const numberOf = (item: string): number => entryOf(numbers, item, () => numbers.size);
  return {
    prepare: (text) =>
      isBlankText(text) ? undefined : new Int32Array([...itemsOf(text)].map(numberOf)).sort(),
    compare(one, other): number {
      const shared = countShared(one, other);
      return shared / (one.length + other.length - shared);
    },
  };
}
