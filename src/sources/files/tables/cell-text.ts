/** What a person sees in a cell. */
import { stripVTControlCharacters } from 'node:util';

const BEYOND_PLAIN = /[^ -~]| {2}/;
const FULL_IRI = /^<?((?:[a-z][a-z\d+.-]*:\/\/|urn:)[^<>]*)>?$/i;
const UNSEEN_AT_EDGES = /^[\s\p{Cf}]+|(?<![\s\p{Cf}])[\s\p{Cf}]+$/gu;
/** Controls, soft hyphens, zero-width spaces, direction marks and byte-order marks. */
const UNSEEN = /(?![\t-\r])\p{Cc}|[\u00AD\u061C\u200B\u200E\u200F\u202A-\u202E\u2060-\u2069\uFEFF]/gu;
/** A joiner is part of the spelling after an emoji, and in the scripts from Arabic to Myanmar, Khmer and Mongolian. */
const IDLE_JOINER =
  /(?<![\u0600-\u109F\u1780-\u18AF\uFB50-\uFDFF\uFE70-\uFEFC]|\p{Extended_Pictographic}|\p{Emoji_Modifier}|\uFE0F)[\u200C\u200D]/gu;
const SPACES = /[^\S\n]+/g;
const HAS_LOOSE_ACCENT = /[\u0300-\u036F]|[\u1140-\u117F]|\u3099|\u309A/;
const DECOMPOSED = /\p{L}\p{M}+|[\u1100-\u11FF]+/gu;

export const iriIn = (cell: string): string | undefined => FULL_IRI.exec(cell)?.[1];

/** A full IRI loses only what surrounds it. Only accents are composed, as ids and headers become parts of IRIs. */
export function visibleText(cell: string): string {
  if (!BEYOND_PLAIN.test(cell)) return cell;
  const bare = cell.replace(UNSEEN_AT_EDGES, '');
  if (FULL_IRI.test(bare) && !/\s/.test(bare)) return bare;
  const text = stripVTControlCharacters(cell)
    .replace(UNSEEN, '')
    .replace(IDLE_JOINER, '')
    .replace(SPACES, ' ')
    .trim();
  return HAS_LOOSE_ACCENT.test(text) ? text.replace(DECOMPOSED, (letter) => letter.normalize('NFC')) : text;
}

/** A column's name, for comparing. */
export const folded = (name: string): string => visibleText(name).trim().normalize('NFC').toLowerCase();

/** Escapes only what an IRI cannot hold, so that `journals/vldb/X` stays readable. */
export const asIriPart = (text: string): string =>
  text.replace(/[\0- <>"{}|^`\\#]|%(?![\da-f]{2})/gi, encodeURIComponent);
