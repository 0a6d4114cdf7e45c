/** What it means for a name to have words. Whatever a server finds is held to this. */
import { unique } from '../collections.js';
import { isLiteral, literalParts, type TermText } from '../terms/term-text.js';
import { folded } from './measures/folding.js';

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu;
const WORD_WITH_APOSTROPHES = new RegExp(`${WORD.source}(?:['’]${WORD.source})*`, 'gu');

const wordsIn = (text: string, word: RegExp): string[] =>
  unique(text.normalize('NFC').toLowerCase().match(word) ?? []);

/** Runs of letters and digits, in lower case and without accents. No search syntax can be written with them. */
export const plainWords = (text: string): string[] => wordsIn(folded(text, 'accents'), WORD);

export const lexicalOf = (term: TermText): string => (isLiteral(term) ? literalParts(term).lexical : '');

export const wordsOfTerm = (term: TermText): string[] => plainWords(lexicalOf(term));

/** With their accents, and with O'Neill as one word, as some servers index them. */
export const writtenWords = (text: string): string[] => wordsIn(text, WORD_WITH_APOSTROPHES);

/** A text without words is in no name. */
export function hasWords(nameWords: readonly string[], words: readonly string[]): boolean {
  return words.length > 0 && words.every((word) => nameWords.includes(word));
}
