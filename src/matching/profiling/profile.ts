/** What a column holds, judged by its values alone, since a header may be in any language or mean nothing. */
import { groupBy, unique } from '../../collections.js';
import { DATE } from '../../rules/measures/dates.js';
import { folded, foldedWords } from '../../rules/measures/folding.js';
import { isInitial } from '../../rules/measures/name-parts.js';
import type { Attribute, Collection } from './collection.js';
import { GIVEN_NAMES } from './given-names.js';

/** A `serial` only numbers the rows, and a `word` is a given name, a surname or a town. */
export type Kind =
  'constant' | 'serial' | 'date' | 'number' | 'code' | 'category' | 'word' | 'person' | 'text' | 'prose';

export interface Profile extends Attribute {
  readonly kind: Kind;
  /** The share of the entities that have a value. */
  readonly filled: number;
  /** The share of the values that differ. */
  readonly variety: number;
  /** How often two entities that have a value have the same. */
  readonly chance: number;
  /** In a value, on average. */
  readonly words: number;
  /** The share of the values that are so. */
  readonly shares: Readonly<Record<Trait, number>>;
}

const TRAITS = {
  inverted: (value: string): boolean => /^[^,\d]+, ?\p{L}[^,\d]*(?:,.*)?$/u.test(value),
  givenName: (value: string): boolean => foldedWords(value).some((word) => GIVEN_NAMES.has(word)),
  initial: (value: string): boolean => value.split(' ').some((word) => word.endsWith('.') && isInitial(word)),
  /** Such as "KX-TS108", but not "16GB" or "52nd". */
  modelCode: (value: string): boolean => /\p{L}-?\d[\p{L}\d-]|\d\p{L}+\d/u.test(value),
  /** As a street address is. */
  numbered: (value: string): boolean => /^\d|\s\d{1,4}[a-z]?(?:,|$)/.test(value),
  iri: (value: string): boolean => /^(?:[a-z][a-z\d+.-]*:\/\/|urn:)\S+$/i.test(value),
  usualLength: (value: string, usual: number): boolean => Math.abs(value.length - usual) <= 1,
};
type Trait = keyof typeof TRAITS;

const JUDGED_VALUES = 400;
/** Numbers that fill this much of their range meet those of another file by chance. */
const DENSE = { numbers: 0.01, years: 0.8 };
const MOST_WORDS = { code: 3, word: 1.5, person: 4.2, text: 22 };
const CATEGORY_CHANCE = 0.08;

export const mean = (amounts: readonly number[]): number =>
  amounts.reduce((sum, amount) => sum + amount, 0) / (amounts.length || 1);

const shareOf = (values: readonly string[], test: (value: string) => boolean): number =>
  mean(values.map((value) => Number(test(value))));

const isYear = (value: string): boolean => /^(?:1\d|20)\d\d(?:\.0)?$/.test(value);

/** 1, 2, 3, or, with some gaps. */
function isSerial(values: readonly string[], holders: number): boolean {
  const frames = unique(values.map((value) => value.replace(/\d+(?=\D*$)/, '\0')));
  if (frames.length > 1 || !frames[0]!.includes('\0')) return false;
  const numbers = values.map((value) => Number(/\d+(?=\D*$)/.exec(value)![0]));
  const density = holders / (Math.max(...numbers) - Math.min(...numbers) + 1);
  return density >= (values.every(isYear) ? DENSE.years : DENSE.numbers);
}

function isDate(value: string): boolean {
  return (
    (!/^[\d.]+$/.test(value) || isYear(value.replace(/\.$/, '')) || /^\d{8}$|\..+\./.test(value)) &&
    !!DATE.prepare(value)
  );
}

const isAmount = (value: string): boolean => /^(?:\p{Sc}|[A-Z]{3})? ?-?[\d.,]*\d ?\P{N}{0,3}$/u.test(value);

function isCode(value: string): boolean {
  const [digits, letters] = [/\d/g, /\p{L}/gu].map((sort) => value.match(sort)?.length ?? 0);
  const isShort = value.split(' ').length <= MOST_WORDS.code || letters === 0;
  return (isShort && 3 * digits! >= letters! && digits! > 0) || TRAITS.iri(value) || /^\S+@\S+$/.test(value);
}

function kindOf(values: readonly string[], { chance, variety, words, shares }: Omit<Profile, 'kind'>): Kind {
  const told = values.filter((value) => !/^0+$/.test(value));
  if (shareOf(told, isDate) >= 0.7) return 'date';
  const isLongNumber = (value: string): boolean => /^\d{4,}$/.test(value);
  if (
    shareOf(values, isAmount) >= 0.9 &&
    !(shareOf(values, isLongNumber) >= 0.9 && shares.usualLength >= 0.8)
  )
    return 'number';
  if (chance >= CATEGORY_CHANCE && variety <= 0.5) return 'category';
  if (shareOf(values, isCode) >= 0.7) return 'code';
  if (words <= MOST_WORDS.word) return 'word';
  // A town with its state is inverted too, and may have a given name in it, but few of them make up a column.
  const isPersonal =
    shares.givenName + shares.initial >= (shares.inverted >= 0.6 && variety >= 0.5 ? 0.1 : 0.2);
  if (words <= MOST_WORDS.person && isPersonal && shareOf(values, (value) => /^\d/.test(value)) < 0.2)
    return 'person';
  return words <= MOST_WORDS.text ? 'text' : 'prose';
}

export function profileOf(attribute: Attribute, collection: Collection): Profile {
  const held = collection.sample
    .map((entity) => collection.valuesOf(entity, attribute)[0] ?? '')
    .filter(Boolean);
  const counts = [...groupBy(held, (value) => folded(value)).values()].map(({ length }) => length);
  const values = held.slice(0, JUDGED_VALUES);
  const distinct = unique(held).slice(0, JUDGED_VALUES);
  const usual = values.map(({ length }) => length).sort((one, other) => one - other)[values.length >> 1] ?? 0;
  const facts = {
    ...attribute,
    filled: held.length / collection.sample.length,
    variety: counts.length / held.length || 0,
    chance: (counts.reduce((sum, count) => sum + count * (count - 1), 0) + 1) / (held.length ** 2 + 1),
    words: mean(values.map((value) => foldedWords(value).length)),
    shares: Object.fromEntries(
      Object.entries(TRAITS).map(([trait, test]) => [
        trait,
        shareOf(distinct, (value) => test(value, usual)),
      ]),
    ) as Profile['shares'],
  };
  if (counts.length <= Math.min(1, collection.sample.length - 1)) return { ...facts, kind: 'constant' };
  const isUnique = facts.variety >= 0.98 && facts.filled >= 0.98;
  if (isUnique && isSerial(held, collection.entities.length)) return { ...facts, kind: 'serial' };
  return { ...facts, kind: kindOf(values, facts) };
}

export const isEvidence = ({ kind }: Profile): boolean => kind !== 'constant' && kind !== 'serial';
export const isName = ({ kind }: Profile): boolean => kind === 'person' || kind === 'text';
