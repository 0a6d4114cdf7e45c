/** Takes from a text what two spellings of one name may differ in. */
import { createRequire } from 'node:module';
import type * as Entities from 'entities/decode';

let entities: typeof Entities | undefined;

/** Its tables take longer to load than a short run takes, so they wait for the first `&`. */
function decodeEntities(text: string): string {
  return text.includes('&')
    ? (entities ??= createRequire(import.meta.url)('entities/decode') as typeof Entities).decodeHTML(text)
    : text;
}

/** For each plain spelling, the small letters whose accent Unicode does not separate. */
const UNSEPARATED: Readonly<Record<string, string>> = {
  a: 'ⱥɑ',
  ae: 'æ',
  b: 'ƀɓƃ',
  c: 'ƈȼ',
  d: 'đðɖɗƌ',
  e: 'əǝɛɇ',
  f: 'ƒ',
  g: 'ǥɠɡɣ',
  h: 'ħɦ',
  i: 'ıɨɩ',
  j: 'ȷɉ',
  k: 'ƙĸ',
  l: 'łƚɫ',
  n: 'ŋɲƞ',
  o: 'øɔɵ',
  oe: 'œ',
  p: 'ƥ',
  r: 'ɍɽ',
  ss: 'ß',
  t: 'ŧƭʈ',
  th: 'þ',
  u: 'ʉʊ',
  v: 'ʋ',
  w: 'ƿ',
  y: 'ƴɏȝ',
  z: 'ƶȥʒ',
  "'": 'ʼ',
};

const PLAIN_LETTERS: ReadonlyMap<string, string> = new Map(
  Object.entries(UNSEPARATED).flatMap(([plain, letters]) => [...letters].map((letter) => [letter, plain])),
);

function plainLetter(letter: string): string {
  const small = letter.toLowerCase();
  const plain = PLAIN_LETTERS.get(small);
  return plain === undefined ? letter : small === letter ? plain : plain.toUpperCase();
}

/** Accents, with the halves of MARC's ligature and the vowel points of Hebrew and Arabic. Indic vowels are letters. */
const ACCENTS =
  // eslint-disable-next-line no-misleading-character-class -- each mark is meant alone
  /(?=\p{Mn})[\u0300-\u036f\u0591-\u05c7\u064b-\u0652\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f]/gu;
/** What takes no room, MARC's marks around an article, Arabic's stretching, and the signs of romanisation. */
const SILENT = /[\p{Default_Ignorable_Code_Point}\u0098\u009c\u0640ʹʺʻʽʾʿ]/gu;
const BEYOND_ASCII = /[^\0-~]/g;

function withoutAccents(text: string): string {
  if (text.search(BEYOND_ASCII) < 0) return text;
  const bare = text.normalize('NFKD').replace(ACCENTS, '').replace(SILENT, '');
  return bare.replace(BEYOND_ASCII, plainLetter).normalize('NFC');
}

const FOLDINGS: ReadonlyMap<string, (text: string) => string> = new Map([
  ['entities', decodeEntities],
  ['accents', withoutAccents],
  ['case', (text): string => text.toLowerCase()],
  ['punctuation', (text): string => text.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ').trim()],
]);

export const FOLDING_NAMES: readonly string[] = [...FOLDINGS.keys()];

const IS_FOLDED = /^[a-z\d]+$/;

/** `steps` names the foldings to apply. Default: all. */
export function folded(original: string, steps?: string): string {
  if (IS_FOLDED.test(original)) return original;
  let text = original;
  for (const [name, step] of FOLDINGS) if (steps?.includes(name) ?? true) text = step(text);
  return text;
}

export const foldedWords = (text: string): string[] => folded(text).match(/[^ ]+/g) ?? [];

/** The letters and digits alone, so that "KX-TS 108" is "kxts108". */
export const squeezed = (text: string): string => folded(text).replaceAll(' ', '');
