/** How words sound, by Philips's Double Metaphone. */
import { doubleMetaphone } from 'double-metaphone';
import { foldedWords } from './folding.js';
import type { Measure } from './prepared.js';

type Sound = readonly [usual: string, alternative: string];

/** A word that it cannot pronounce, such as a number or one in another script, stands for itself. */
function soundOf(word: string): Sound {
  const [usual, alternative] = /^[a-z]+$/.test(word) ? doubleMetaphone(word) : [];
  return [usual || word, alternative || usual || word];
}

const soundsOf = (text: string): Sound[] => foldedWords(text.replace(/['’]/g, '')).map(soundOf);

export const phoneticKey = (text: string): string =>
  soundsOf(text)
    .map(([usual]) => usual)
    .join(' ');

const BY_ALTERNATIVE = 0.8;

/** The sum, over one text's words, of how well each is heard in the other. */
function heardIn(sounds: readonly Sound[], others: readonly Sound[]): number {
  let sum = 0;
  for (const sound of sounds) {
    let best = 0;
    for (const other of others) {
      if (sound[0] === other[0]) best = 1;
      else if (sound[0] === other[1] || sound[1] === other[0] || sound[1] === other[1])
        best ||= BY_ALTERNATIVE;
    }
    sum += best;
  }
  return sum;
}

export const PHONETIC: Measure<readonly Sound[]> = {
  prepare(text) {
    const sounds = soundsOf(text);
    return sounds.length > 0 ? sounds : undefined;
  },
  compare: (one, other) => (heardIn(one, other) + heardIn(other, one)) / (one.length + other.length),
};
