/** Personal names: each word of the shorter name should have a form in the longer one, in any order. */
import { jaroWinkler, levenshtein } from './edits.js';
import { foldedWords, squeezed } from './folding.js';
import { generationOf, isParticle, type NameParts, partsOf } from './name-parts.js';
import type { Measure } from './prepared.js';

interface Name {
  /** Folded, given names first, without particles. */
  readonly words: readonly string[];
  /** All its letters, for names that are spaced otherwise: "De Kooning", "Ze-dong". */
  readonly letters: string;
  readonly familyFirst: string;
  /** With "ü" as "ue", and so on. */
  readonly spelledOut: string;
  readonly generation: string | undefined;
  readonly holder: NameParts['holder'];
}

const WORD_SCORES = { initial: 0.76, cutShort: 0.84, misspelt: 0.94 } as const;
/** What each difference leaves of the score. */
const FACTORS = {
  otherOrder: 0.97,
  otherSpelling: 0.98,
  noMiddleName: 0.95,
  noFirstName: 0.88,
  noLastName: 0.82,
  oneWord: 0.8,
  onlyInitials: 0.6,
  oneSuffix: 0.9,
  otherSuffix: 0.5,
} as const;
/** Jaro–Winkler gives unrelated words about a half. Up to here it counts for nothing. */
const UNRELATED = 0.7;
const LEAST_SPELLING = 0.85;
const MOST_WORDS = 12;

/** "JRR" is three initials, unless the whole name is in capitals. */
function piecesOf(word: string, hasSmallLetters: boolean): string[] {
  if (hasSmallLetters && /^[B-DF-HJ-NP-TV-XZ]{2,3}$/.test(word)) return [...word.toLowerCase()];
  return foldedWords(word.replace(/['’ʼ]/g, ''));
}

function prepare(text: string): Name | undefined {
  const parts = partsOf(text);
  if (!parts) return undefined;
  const hasSmallLetters = /\p{Ll}/u.test(text);
  const pieces = parts.words.map((word) => piecesOf(word, hasSmallLetters));
  // At either end, "Ben", "Al" and "Le" are names.
  const isDropped = (place: number): boolean =>
    place < pieces.length - 1 &&
    (place > 0 || (hasSmallLetters && /^\p{Ll}/u.test(parts.words[0]!))) &&
    isParticle(parts.words[place]!);
  const words = pieces.filter((_, place) => !isDropped(place)).flat();
  if (words.length === 0) return undefined;
  words.splice(MOST_WORDS - 1, Math.max(0, words.length - MOST_WORDS));
  const letters = pieces.flat().join('');
  const written = parts.words.join('').normalize('NFC');
  const expanded = written.replace(/[äöüø]/gi, '$&e').replace(/å/gi, 'aa');
  return {
    words,
    letters,
    spelledOut: expanded === written ? letters : squeezed(expanded),
    holder: parts.holder,
    familyFirst: [...pieces.slice(parts.familyAt), ...pieces.slice(0, parts.familyAt)].flat().join(''),
    generation: parts.suffix && generationOf(parts.suffix),
  };
}

function compareWords(one: string, other: string): number {
  if (one === other) return 1;
  const shorter = Math.min(one.length, other.length);
  const isPrefix =
    one.charCodeAt(0) === other.charCodeAt(0) && (one.startsWith(other) || other.startsWith(one));
  if (shorter === 1) return isPrefix ? WORD_SCORES.initial : 0;
  const spelling = (jaroWinkler(one, other) - UNRELATED) / (1 - UNRELATED);
  return Math.max(
    isPrefix ? WORD_SCORES.cutShort : 0,
    WORD_SCORES.misspelt * Math.sqrt(Math.max(0, spelling)) - 0.05,
  );
}

/** Shared by all calls: the score of each pair of words, and the partner of each word of the shorter name. */
const scores = new Float64Array(MOST_WORDS * MOST_WORDS);
const partners = new Int32Array(MOST_WORDS);

/** Pairs the words off, the best pair first, and gives the sum of their scores. */
function align(few: readonly string[], many: readonly string[]): number {
  const width = many.length;
  const cells = few.length * width;
  for (let row = 0; row < few.length; row++) {
    partners[row] = -1;
    for (let column = 0; column < width; column++)
      scores[row * width + column] = compareWords(few[row]!, many[column]!);
  }
  for (let sum = 0; ;) {
    let best = 0;
    for (let cell = 1; cell < cells; cell++) if (scores[cell]! > scores[best]!) best = cell;
    if (scores[best] === 0) return sum;
    sum += scores[best]!;
    const column = best % width;
    partners[(best - column) / width] = column;
    for (let cell = best - column; cell < best - column + width; cell++) scores[cell] = 0;
    for (let cell = column; cell < cells; cell += width) scores[cell] = 0;
  }
}

function byWords(few: readonly string[], many: readonly string[]): number {
  let score = align(few, many) / few.length;
  let last = -1;
  let hasFirst = false;
  let hasWholeWord = false;
  let isInOrder = true;
  for (let place = 0; place < few.length; place++) {
    const partner = partners[place]!;
    if (partner < 0) continue;
    isInOrder &&= partner > last;
    last = Math.max(last, partner);
    hasFirst ||= partner === 0;
    hasWholeWord ||= few[place]!.length > 1 && many[partner]!.length > 1;
  }
  if (!isInOrder) score *= FACTORS.otherOrder;
  if (!hasWholeWord) score *= FACTORS.onlyInitials;
  if (few.length === 1 && many.length > 1) score *= FACTORS.oneWord;
  if (!hasFirst) score *= FACTORS.noFirstName;
  if (last < many.length - 1) score *= FACTORS.noLastName;
  for (let missing = many.length - few.length; missing > 0; missing--) score *= FACTORS.noMiddleName;
  return score;
}

function compareNames(one: Name, other: Name): number {
  if (one.letters === other.letters) return 1;
  if (one.spelledOut === other.spelledOut) return FACTORS.otherSpelling;
  if (one.familyFirst === other.letters || one.letters === other.familyFirst) return FACTORS.otherOrder;
  // The same name leads whichever way round they are given, so that ties fall alike.
  const surplus = one.words.length - other.words.length;
  const isShorter = surplus < 0 || (surplus === 0 && one.letters < other.letters);
  const score = isShorter ? byWords(one.words, other.words) : byWords(other.words, one.words);
  // A slip may have added or lost a space, and some scripts have none.
  const isRespaced = surplus !== 0 && Math.abs(one.letters.length - other.letters.length) <= 1;
  const spelling = isRespaced ? levenshtein(one.letters, other.letters) : 0;
  return Math.min(FACTORS.otherSpelling, spelling < LEAST_SPELLING ? score : Math.max(score, spelling));
}

function compare(one: Name, other: Name): number {
  const score = compareNames(one, other);
  if (one.holder?.title === other.holder?.title && one.holder?.number !== other.holder?.number)
    return score * FACTORS.otherSuffix;
  if (one.generation === other.generation) return score;
  return score * (one.generation && other.generation ? FACTORS.otherSuffix : FACTORS.oneSuffix);
}

export const PERSON_NAME: Measure<Name> = { prepare, compare };
