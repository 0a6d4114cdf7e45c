/** Similarity by the slips that turn one text into another. */
import { distance } from 'fastest-levenshtein';

export function levenshtein(left: string, right: string): number {
  if (left === right) return left === '' ? 0 : 1;
  const longest = Math.max(left.length, right.length);
  const shortest = Math.min(left.length, right.length);
  // What the two share at either end costs no edit, and near-equal texts share most of their length there.
  let start = 0;
  while (start < shortest && left.charCodeAt(start) === right.charCodeAt(start)) start++;
  let end = 0;
  while (
    start + end < shortest &&
    left.charCodeAt(left.length - 1 - end) === right.charCodeAt(right.length - 1 - end)
  )
    end++;
  return (
    (longest - distance(left.slice(start, left.length - end), right.slice(start, right.length - end))) /
    longest
  );
}

/** Shared by all calls: the right text's characters that are still free, and the left's that found one. */
let free = new Int32Array(64);
let matched = new Int32Array(64);
const TAKEN = -1;

const jaroOf = (matches: number, outOfOrder: number, size: number, otherSize: number): number =>
  matches && (matches / size + matches / otherSize + (matches - (outOfOrder >> 1)) / matches) / 3;

function jaro(left: string, right: string): number {
  const size = right.length;
  if (size > free.length) [free, matched] = [new Int32Array(2 * size), new Int32Array(2 * size)];
  for (let other = 0; other < size; other++) free[other] = right.charCodeAt(other);
  const reach = Math.max(0, (Math.max(left.length, size) >> 1) - 1);
  let matches = 0;
  for (let position = 0; position < left.length; position++) {
    const character = left.charCodeAt(position);
    const end = Math.min(size, position + reach + 1);
    let other = Math.max(0, position - reach);
    while (other < end && free[other] !== character) other++;
    if (other >= end) continue;
    free[other] = TAKEN;
    matched[matches++] = character;
  }
  let outOfOrder = 0;
  for (let other = 0, next = 0; next < matches; other++)
    if (free[other] === TAKEN && right.charCodeAt(other) !== matched[next++]) outOfOrder++;
  return jaroOf(matches, outOfOrder, left.length, size);
}

const WORD_BITS = 31;
/** For each character, its places in the right text, as bits. All 0 between calls. */
const places = new Int32Array(0x10000);

/** The same for texts that fit a machine word, with no inner loop. */
function shortJaro(left: string, right: string): number {
  const size = right.length;
  for (let other = 0; other < size; other++) places[right.charCodeAt(other)]! |= 1 << other;
  const reach = Math.max(0, (Math.max(left.length, size) >> 1) - 1);
  let window = (2 << reach) - 1;
  let taken = 0;
  let matches = 0;
  for (let position = 0; position < left.length; position++) {
    const character = left.charCodeAt(position);
    const open = places[character]! & window & ~taken;
    taken |= open & -open;
    if (open !== 0) matched[matches++] = character;
    window = (window << 1) | (position < reach ? 1 : 0);
  }
  let outOfOrder = 0;
  for (let other = 0, next = 0; other < size; other++) {
    const character = right.charCodeAt(other);
    places[character] = 0;
    if ((taken >> other) & 1 && character !== matched[next++]) outOfOrder++;
  }
  return jaroOf(matches, outOfOrder, left.length, size);
}

export const WINKLER = { longestPrefix: 4, weight: 0.1, boostAbove: 0.7 } as const;

export function jaroWinkler(left: string, right: string): number {
  if (left === right) return left === '' ? 0 : 1;
  const score = Math.max(left.length, right.length) <= WORD_BITS ? shortJaro(left, right) : jaro(left, right);
  if (score <= WINKLER.boostAbove) return score;
  const longest = Math.min(WINKLER.longestPrefix, left.length, right.length);
  let prefix = 0;
  while (prefix < longest && left.charCodeAt(prefix) === right.charCodeAt(prefix)) prefix++;
  return score + prefix * WINKLER.weight * (1 - score);
}
