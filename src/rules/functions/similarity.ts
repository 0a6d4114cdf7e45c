import { entryOf } from '../../collections.js';
import { minuteStart } from '../../terms/dates.js';
import { SW } from '../../terms/vocabulary.js';
import type { CosineName } from '../measures/cosine.js';
import { isoDay } from '../../terms/written-dates.js';
import { jaroWinkler, levenshtein } from '../measures/edits.js';
import { folded } from '../measures/folding.js';
import { type Measure as StagedMeasure, measureNamed } from '../measures/measure.js';
import { directName, nameSpellings, nameWords } from '../measures/name-parts.js';
import { DEFAULT_GRAM_SIZE, gramsOf, jaccard, tokensOf } from '../measures/overlap.js';
import { phoneticKey } from '../measures/phonetic.js';
import { isBlankText } from '../measures/prepared.js';
import {
  builtIn,
  type BuiltIn,
  type BuiltIns,
  isLiteralValue,
  number,
  type Result,
  string,
  truth,
  type Value,
} from './value.js';

/** `sw:similar(score, threshold)` holds from the threshold up, and makes the score a probability. */
export const SIMILAR = `${SW}similar`;

/** These look at the local data, so the engine has their meaning. */
export const NEAREST = `${SW}nearest`;
export const COSINES: ReadonlyMap<string, CosineName> = new Map([
  [`${SW}tokenCosine`, 'tokenCosine'],
  [`${SW}gramCosine`, 'gramCosine'],
]);

/** A score from 0 to 1 for two strings. */
export type Measure = (left: string, right: string) => number;

const REMEMBERED_TEXTS = 100_000;
const DAY_MS = 86_400_000;

export const amountOf = (value: Result): number | undefined =>
  value?.kind === 'number' ? Number(value.amount) : undefined;
export const daysOf = (value: Result): number | undefined =>
  value?.kind === 'moment' ? minuteStart(value.moment) / DAY_MS : undefined;

/** Two empty texts are no evidence, for or against, and so have no score. */
export function onStrings(measure: (left: string, right: string) => number | undefined): BuiltIn {
  return builtIn((left, right) => {
    if (!isLiteralValue(left) || !isLiteralValue(right)) return undefined;
    if (isBlankText(left.lexical) && isBlankText(right.lexical)) return undefined;
    const score = measure(left.lexical, right.lexical);
    return score === undefined ? undefined : number(score, 'double');
  });
}

/** Prepares each text once, and starts afresh when it has met too many. `unprepared` is the score of no evidence. */
export function remembering(create: () => StagedMeasure, unprepared?: number): BuiltIn {
  const texts = new Map<string, unknown>();
  let measure: StagedMeasure;
  const prepared = (text: string): unknown => entryOf(texts, text, () => measure.prepare(text) ?? null);
  return onStrings((left, right) => {
    if (texts.size >= REMEMBERED_TEXTS) texts.clear();
    if (texts.size === 0) measure = create();
    const one = prepared(left);
    const other = prepared(right);
    return one === null || other === null ? unprepared : measure.compare(one, other);
  });
}

function closeness(positionOf: (value: Value) => number | undefined): BuiltIn {
  return builtIn((left, right, range) => {
    const score =
      1 - Math.abs((positionOf(left) ?? NaN) - (positionOf(right) ?? NaN)) / (amountOf(range) ?? NaN);
    return score <= 1 ? number(Math.max(0, score), 'double') : undefined;
  });
}

const gramJaccards = new Map<number, BuiltIn>();

function qgramJaccard(left: Value, right: Value, given?: Value): Result {
  const size = given ? amountOf(given) : DEFAULT_GRAM_SIZE;
  if (!size || size < 1 || !Number.isInteger(size)) return undefined;
  const create = (): BuiltIn => remembering(() => jaccard((text) => gramsOf(text, size)), 0);
  return entryOf(gramJaccards, size, create).apply(left, right);
}

export const FOLD = `${SW}fold`;

const fold = (value: Value, steps?: Value): Result =>
  isLiteralValue(value) ? string(folded(value.lexical, steps?.lexical)) : undefined;

/** An empty key would join all the texts that have none. */
function keyOf(
  value: Value,
  key: (text: string) => string | undefined,
  language: string = value.language,
): Result {
  const text = isLiteralValue(value) && key(value.lexical);
  return text ? string(text, language) : undefined;
}

/** Functions of one text that cost more than the comparison that they prepare for. */
export const KEYS: BuiltIns = {
  [FOLD]: builtIn(fold, 1, 2),
  [`${SW}phoneticKey`]: builtIn((value) => keyOf(value, phoneticKey, '')),
  [`${SW}directName`]: builtIn((value) => keyOf(value, directName)),
  [`${SW}nameSpelling`]: builtIn((value, place) =>
    keyOf(value, (name) => nameSpellings(name)[(amountOf(place) ?? 0) - 1]),
  ),
  [`${SW}isoDay`]: builtIn(
    (value: Value, order?: Value) =>
      keyOf(value, (text) =>
        isoDay(text, order && isLiteralValue(order) && order.lexical === 'mdy' ? 'mdy' : 'dmy'),
      ),
    1,
    2,
  ),
  [`${SW}nameWords`]: builtIn((value, place) =>
    keyOf(value, (name) => nameWords(name)[(amountOf(place) ?? 0) - 1]),
  ),
};

const WITHOUT_CORPUS = ['exact', 'personName', 'phonetic', 'date', 'number', 'code'];

export const SIMILARITIES: BuiltIns = {
  [`${SW}levenshtein`]: onStrings(levenshtein),
  [`${SW}jaroWinkler`]: onStrings(jaroWinkler),
  [`${SW}tokenJaccard`]: remembering(() => jaccard(tokensOf), 0),
  [`${SW}qgramJaccard`]: builtIn(qgramJaccard, 2, 3),
  ...Object.fromEntries(
    WITHOUT_CORPUS.map((name) => [SW + name, remembering(() => measureNamed(name, () => [])!)]),
  ),
  [`${SW}numberCloseness`]: closeness(amountOf),
  [`${SW}dateCloseness`]: closeness(daysOf),
  ...KEYS,
  [SIMILAR]: builtIn((score, threshold) =>
    truth(amountOf(score)! >= amountOf(threshold)! && amountOf(score)! > 0),
  ),
};
