/** Pairs that share rare words, in whatever columns. The best of them show which columns go together. */
import { entryOf, unique } from '../../collections.js';
import { foldedWords, squeezed } from '../../rules/measures/folding.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Attribute, Collection } from '../profiling/collection.js';

export interface Pair {
  readonly own: TermId;
  readonly far: TermId;
}

export interface Neighbours {
  /** The best pair of each entity, the surest first. */
  readonly best: readonly Pair[];
  /** With the runners-up. */
  readonly all: readonly Pair[];
}

export interface Described {
  readonly collection: Collection;
  /** Whose words count. Default: those of every literal. */
  readonly attributes?: readonly Attribute[];
}

const LONGEST_TEXT = 240;
const MOST_HOLDERS = 500;
const RUNNERS_UP = 4;
export const MOST_SEARCHED = 1000;

function wordsOf(value: string): string[] {
  const text = value.slice(0, LONGEST_TEXT);
  const codes = text.match(/\S*\d\S*/g) ?? [];
  return [...foldedWords(text), ...codes.map(squeezed)].filter(({ length }) => length > 1);
}

/** For each of the words, the entities that have it. */
function holdersOf(words: Iterable<string>, { collection, attributes }: Described): Map<string, Set<TermId>> {
  const { terms } = collection.store;
  const holders = new Map(Array.from(words, (word) => [word, new Set<TermId>()]));
  const read = attributes && new Set(attributes.map(({ path }) => terms.iri(path[0]!.property)));
  const ofValues = new Map<TermId, Set<TermId>[]>();
  collection.eachFact((subject, predicate, object) => {
    if (read?.has(predicate) === false || !terms.isLiteral(object) || !collection.has(subject)) return;
    const sets = entryOf(ofValues, object, () =>
      wordsOf(collection.textOf(object)).flatMap((word) => holders.get(word) ?? []),
    );
    for (const set of sets) if (set.size <= MOST_HOLDERS) set.add(subject);
  });
  return holders;
}

export function neighboursOf(own: Required<Described>, far: Described): Neighbours {
  const searched = own.collection.sample.slice(0, MOST_SEARCHED);
  const words = searched.map((entity) =>
    unique(
      own.attributes.flatMap((attribute) => own.collection.valuesOf(entity, attribute)).flatMap(wordsOf),
    ),
  );
  const holders = holdersOf(words.flat(), far);
  const { entities } = far.collection;
  const places = new Map(entities.map((entity, place) => [entity, place]));
  const isWithin = own.collection === far.collection;
  const found = searched.flatMap((entity, at) => {
    const scores = new Map<TermId, number>();
    for (const set of words[at]!.map((word) => holders.get(word)!)) {
      if (set.size > MOST_HOLDERS) continue;
      const weight = Math.log(1 + entities.length / set.size);
      for (const other of set) scores.set(other, (scores.get(other) ?? 0) + weight);
    }
    if (isWithin) scores.delete(entity);
    const ranked = highest(scores, places);
    if (ranked.length === 0) return [];
    // Among duplicates, a good runner-up is one more of them.
    const sureness = ranked[0]![1] - (isWithin ? 0 : (ranked[1]?.[1] ?? 0) / 2);
    return { sureness, pairs: ranked.map(([other]): Pair => ({ own: entity, far: other })) };
  });
  found.sort((one, other) => other.sureness - one.sureness);
  return { best: found.map(({ pairs }) => pairs[0]!), all: found.flatMap(({ pairs }) => pairs) };
}

function highest(
  scores: ReadonlyMap<TermId, number>,
  places: ReadonlyMap<TermId, number>,
): [TermId, number][] {
  const ranked: [TermId, number][] = [];
  for (const entry of scores) {
    if (entry[1] < (ranked[RUNNERS_UP]?.[1] ?? 0)) continue;
    ranked.push(entry);
    ranked.sort((one, other) => other[1] - one[1] || places.get(one[0])! - places.get(other[0])!);
    ranked.length = Math.min(ranked.length, RUNNERS_UP + 1);
  }
  return ranked;
}
