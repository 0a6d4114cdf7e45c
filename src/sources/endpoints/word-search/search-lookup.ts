/** What the searches of all servers share: their keys, their rows, their bound and their trial. */
import type { Key } from '../../../engine/remote.js';
import { factory, iriOf, literalParts, literalText } from '../../../terms/term-text.js';
import type { Lookup, Row } from '../lookups.js';
import { keyed, selection, textOf, triples, union, variable } from '../sparql-text.js';

/** A search asks for one more, to learn whether these are all. */
export const MOST_HITS = 500;

const SAMPLED_NAMES = 50;

/** A row is the key, an entity, and the text of one of its names. */
export interface SearchLookup extends Lookup {
  /** How many hits, as the server counts them, gave these rows. */
  hitsIn(rows: readonly Row[]): number;
}

/** How to find out whether a search works, from words that some names are known to have. */
export interface Trial {
  readonly lookup: Lookup;
  readonly keysFor: (words: readonly string[]) => Key[];
  /** What it means if no key has a row. */
  readonly failure: string;
}

/** In ASCII, because a row finds its key only if the server returns that unchanged. */
export const searchKey = (words: readonly string[]): Key => [
  literalText(words.map(encodeURIComponent).join(' ')),
];

export const keyLexical = ([text]: Key): string => literalParts(text!).lexical;

export const wordsInKey = (key: Key): string[] => keyLexical(key).split(' ').map(decodeURIComponent);

/** The texts of a few names, for each property. */
export const SOME_NAMES: Lookup = {
  topic: ['some names', SAMPLED_NAMES],
  width: 2,
  keyOf: (row) => row.slice(0, 1),
  where: (keys) =>
    union(
      keys.map(([text]) => {
        const label = factory.namedNode(iriOf(text!));
        const some = selection({
          variables: [{ variable: variable(1), expression: textOf(variable('name')) }],
          where: [triples([variable('s'), label, variable('name')])],
          limit: SAMPLED_NAMES,
        });
        return keyed(label, some);
      }),
    ),
};
