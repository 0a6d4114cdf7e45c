/** Which parts of a value the other one lacks. Words may come in any order, as those of names do; numbers of one form may not. */

export interface Piece {
  readonly text: string;
  readonly differs: boolean;
}

const WORD = /([\p{L}\p{M}\p{N}]+)/u;
/** Beyond so many words that differ, none is paired with a near spelling. */
const MOST_PAIRED = 20;

/** Words are at the odd places. */
const partsOf = (text: string): string[] => text.split(WORD);

const shapeOf = (text: string): string => text.replace(/\d/g, '0');

function unmatched(own: readonly string[], other: readonly string[], inOrder: boolean): Set<number> {
  const keyOf = (word: string, place: number): string => (inOrder ? `${place} ${word}` : word.toLowerCase());
  const unused = new Map<string, number>();
  for (const [place, word] of other.entries())
    if (place % 2 === 1) unused.set(keyOf(word, place), (unused.get(keyOf(word, place)) ?? 0) + 1);
  const places = new Set<number>();
  for (let place = 1; place < own.length; place += 2) {
    const key = keyOf(own[place]!, place);
    if (unused.get(key)) unused.set(key, unused.get(key)! - 1);
    else places.add(place);
  }
  return places;
}

function sharedStart(one: readonly string[], other: readonly string[]): number {
  const end = one.findIndex((letter, at) => letter.toLowerCase() !== other[at]?.toLowerCase());
  return end < 0 ? one.length : end;
}

/** Of a word that has a near spelling on the other side, only the letters that differ. */
function wordPieces(word: string, spellings: readonly string[]): Piece[] {
  const lettersOf = (text: string): string[] => text.match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];
  const letters = lettersOf(word);
  for (const other of /\d/.test(word) ? [] : spellings.map(lettersOf)) {
    const start = sharedStart(letters, other);
    const end = sharedStart(letters.slice(start).reverse(), other.slice(start).reverse());
    if (start + end < 0.6 * Math.max(letters.length, other.length)) continue;
    return [
      letters.slice(0, start),
      letters.slice(start, letters.length - end),
      letters.slice(letters.length - end),
    ].map((some, at) => ({ text: some.join(''), differs: at === 1 }));
  }
  return [{ text: word, differs: true }];
}

export function piecesOf(value: string, otherValue: string): Piece[] {
  const [own, other] = [partsOf(value), partsOf(otherValue)];
  const inOrder = !/\p{L}/u.test(value + otherValue) && shapeOf(value) === shapeOf(otherValue);
  const lacking = unmatched(own, other, inOrder);
  const spellings = [...unmatched(other, own, inOrder)].map((place) => other[place]!);
  return own
    .flatMap((text, place) =>
      lacking.has(place)
        ? wordPieces(text, spellings.length > MOST_PAIRED ? [] : spellings)
        : { text, differs: false },
    )
    .filter(({ text }) => text !== '');
}
