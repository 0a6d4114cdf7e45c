/** Model numbers and identifiers, wherever they stand in a text and however they are punctuated. */
import { unique } from '../../collections.js';
import { levenshtein } from './edits.js';
import { folded, squeezed } from './folding.js';
import type { Measure } from './prepared.js';

interface Codes {
  readonly codes: readonly string[];
  /** The whole text's letters and digits, in which a code is found even if spaces break it. */
  readonly whole: string;
}

const SHORTEST = 4;
/** "16gb", "1080p", "12cup" and "2008" describe many things. */
const QUANTITY = /^\d{1,4}(?:x\d+)?\p{L}*$/u;
const SCORES = { broken: 0.95, extended: 0.9, slip: 0.6 } as const;
const LEAST_SPELLING = 0.6;

function prepare(text: string): Codes | undefined {
  const words = folded(text, 'entities accents').split(/[\s,;()[\]]+/);
  const all = unique(words.filter((word) => /\d/.test(word)).map(squeezed));
  const telling = all.filter((code) => code.length >= 3 && !QUANTITY.test(code));
  if (all.length === 0) return undefined;
  // With nothing better, the quantities count, but only all together.
  return { codes: telling.length > 0 ? telling : [all.join('')], whole: squeezed(text) };
}

function compareCodes(one: string, other: string): number {
  if (one === other) return 1;
  const shorter = Math.min(one.length, other.length);
  if (shorter < SHORTEST) return 0;
  // A colour or a market is often a few more letters.
  if (one.includes(other) || other.includes(one))
    return SCORES.slip + ((SCORES.extended - SCORES.slip) * shorter) / Math.max(one.length, other.length);
  const spelling = levenshtein(one, other);
  return spelling < LEAST_SPELLING ? 0 : SCORES.slip * spelling;
}

function isBrokenIn({ codes, whole }: Codes, others: readonly string[]): boolean {
  for (const code of others) {
    if (code.length < SHORTEST || !whole.includes(code)) continue;
    let isInOne = false;
    for (const own of codes) isInOne ||= own.includes(code);
    if (!isInOne) return true;
  }
  return false;
}

function compare(one: Codes, other: Codes): number {
  if (one.whole === other.whole) return 1;
  let best = 0;
  for (const left of one.codes)
    for (const right of other.codes) best = Math.max(best, compareCodes(left, right));
  return best < 1 && (isBrokenIn(one, other.codes) || isBrokenIn(other, one.codes)) ? SCORES.broken : best;
}

export const CODE: Measure<Codes> = { prepare, compare };
