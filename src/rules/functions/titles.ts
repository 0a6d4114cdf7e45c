/**
 * A redirect leads from another spelling of a name, but also from a member to its list, from a part to its whole,
 * and from a mother to her famous son. Nothing in DBpedia tells these apart, so the titles have to.
 */
import { distance } from 'fastest-levenshtein';
import { articleAt } from '../../terms/addresses.js';
import { SW } from '../../terms/vocabulary.js';
import { folded } from '../measures/folding.js';
import { builtIn, type BuiltIns, truth, type Value } from './value.js';

/** Words that a name may have or lack. */
const OPTIONAL_WORDS = new Set(
  `the a an sir dame lord baron dr doctor prof professor saint st madame mme inc ltd
   von van der den de del della di da du dos la le of al el ibn bin ben y`.split(/\s+/),
);

const LIST =
  /^(?:lists?|outline|index|glossary|timeline|characters|members|liste|lista|lijst|anexo)\b|\((?:disambiguation|surname|name|given name)\)$|\b(?:family|brothers|sisters|twins|dynasty|characters|discography|filmography|bibliography)$/i;
const SEVERAL = /\s(?:and|&|und|et)\s/i;

/** Qualifiers of what tends to be described within the article on something of the same name. */
const PART =
  /\b(?:song|single|album|soundtrack|episode|character|film|novel|book|play|game|series|season|crater|\d{4})\b/i;

const HONOURS = /, (?:\d+(?:st|nd|rd|th) .*|[A-Z]{3,4})$/;

/** Words that tell a father from his son, and a work from its sequel. */
const isOrdinal = (word: string): boolean =>
  /\d|^(?:jr|sr|ii|iii|iv|vi|vii|viii|ix|xi+|xi?v|xvi+)$/.test(word);

interface Title {
  readonly text: string;
  /** What stands in brackets at the end. */
  readonly qualifier: string | undefined;
  readonly words: readonly string[];
}

function titleOf({ kind, lexical }: Value): Title | undefined {
  const text = kind === 'string' ? lexical : kind === 'iri' && articleAt(lexical)?.title.replaceAll('_', ' ');
  if (!text) return undefined;
  const [, name = text, qualifier] = /^(.+) \(([^()]*)\)$/.exec(text) ?? [];
  const words = folded(name.replace(HONOURS, '').replace(/['’]/g, '')).split(' ');
  const telling = words.filter(
    (word) => !OPTIONAL_WORDS.has(word) || (word.length === 1 && word !== words[0]),
  );
  return { text, qualifier, words: telling.length > 0 ? telling : words };
}

/** Equal but for a slip or a transliteration. */
const isSpellingOf = (one: string, other: string): boolean =>
  distance(one, other) <= Math.floor(Math.max(one.length, other.length) / 3.5);

/** Also an initial, or a name cut short. */
const isFormOf = (one: string, other: string): boolean =>
  isSpellingOf(one, other) || other.startsWith(one) || (other.length === 1 && one.startsWith(other));

/** Whether each word has a form among the others, in order. */
function isShortFor(words: readonly string[], others: readonly string[]): boolean {
  let matched = 0;
  for (const other of others) if (matched < words.length && isFormOf(words[matched]!, other)) matched++;
  return matched === words.length;
}

function wordsFit(old: readonly string[], current: readonly string[]): boolean {
  if (old.join('') === current.join('') || old.join('') === current.map(([initial]) => initial).join(''))
    return true;
  if (!isSpellingOf(old.at(-1)!, current.at(-1)!)) return false;
  // More words in the middle are further given names. More in front, or at the end, make another subject.
  return (
    isShortFor(old, current) ||
    (current.length > 1 && isFormOf(old[0]!, current[0]!) && isShortFor(current, old))
  );
}

function isVariant(old: Title, current: Title): boolean {
  if (
    LIST.test(current.text) !== LIST.test(old.text) ||
    SEVERAL.test(current.text) !== SEVERAL.test(old.text)
  )
    return false;
  if (old.qualifier !== undefined && old.qualifier.toLowerCase() !== current.qualifier?.toLowerCase()) {
    if (current.qualifier !== undefined || PART.test(old.qualifier)) return false;
  }
  // A person who is known for one event redirects to "Murder of …".
  if (
    / (?:of|in|at|on|by) (?:the )?$/.test(current.text.slice(0, -old.text.length)) &&
    current.text.endsWith(old.text)
  )
    return false;
  const ordinals = current.words.filter(isOrdinal);
  if (!old.words.filter(isOrdinal).every((word) => ordinals.includes(word))) return false;
  // The family name may come first.
  const [first, ...rest] = old.words;
  return wordsFit(old.words, current.words) || wordsFit([...rest, first!], current.words);
}

export const TITLES: BuiltIns = {
  /** Of two articles, or texts: whether the first title is another form of the second. */
  [`${SW}isVariantOf`]: builtIn((left, right) => {
    const [old, current] = [titleOf(left), titleOf(right)];
    return old && current && truth(isVariant(old, current));
  }),
  /** Of an article: whether its title is that of a list, or of several things. */
  [`${SW}isCollection`]: builtIn((value) => {
    const title = titleOf(value);
    return title && truth(LIST.test(title.text) || SEVERAL.test(title.text));
  }),
};
