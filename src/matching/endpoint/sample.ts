/** Looks some of the user's entities up, and fetches what the endpoint says of the hits. */
import { byText, entryOf, groupBy, unique } from '../../collections.js';
import type { FactText } from '../../engine/remote.js';
import { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { iriOf, isIri, type TermText } from '../../terms/term-text.js';
import { SAME_AS, TYPINGS } from '../../terms/vocabulary.js';
import { Collection } from '../profiling/collection.js';
import type { EndpointKey } from './keys.js';
import type { Lookups } from './lookups.js';

/** For each of the user's entities that has any. */
export type Hits = Map<TermId, TermText[]>;

const MOST_DESCRIBED = 60;
const MOST_FOR_ONE = 3;
/** A property leads on to a name if this share of the hits have it, with few values each. */
const COMMON = { share: 0.3, values: 3 };
const MOST_NEIGHBOURS = 300;

export async function hitsBy(
  key: EndpointKey,
  entities: readonly TermId[],
  own: Collection,
  lookups: Lookups,
): Promise<Hits> {
  const terms = entities.map((entity) => own.valuesOf(entity, key.column).flatMap(key.termsFor));
  const found = await key.find(terms.flat(), lookups);
  const hits = terms.map((each) =>
    unique(each.flatMap((term) => found.get(term)!))
      .filter(isIri)
      .sort(byText),
  );
  return new Map(entities.flatMap((entity, at) => (hits[at]!.length > 0 ? [[entity, hits[at]!]] : [])));
}

/** Each entity's hits by the first key, and then those by the next. */
export function merged(all: readonly Hits[]): Hits {
  const hits: Hits = new Map();
  for (const [entity, found] of all.flatMap((each) => [...each]))
    hits.set(entity, unique([...(hits.get(entity) ?? []), ...found]));
  return hits;
}

/** Entities with few hits go first, since theirs are likeliest to be right. */
export function worthDescribing(hits: Hits): Hits {
  const kept: Hits = new Map();
  let size = 0;
  for (const [entity, found] of [...hits].sort(([, some], [, others]) => some.length - others.length)) {
    if (size >= MOST_DESCRIBED) break;
    size += entryOf(kept, entity, () => found.slice(0, MOST_FOR_ONE)).length;
  }
  return kept;
}

/** The places, makers and the like that the hits lead to. */
function neighboursIn(facts: readonly FactText[], hits: number): TermText[] {
  const links = facts.filter(
    ([, predicate, object]) => isIri(object) && ![...TYPINGS, SAME_AS].includes(iriOf(predicate)),
  );
  const common = [...groupBy(links, ([, predicate]) => predicate)]
    .map(([predicate, own]) => ({ predicate, own, holders: unique(own.map(([subject]) => subject)).length }))
    .filter(({ own, holders }) => holders >= COMMON.share * hits && own.length <= COMMON.values * holders)
    .map(({ predicate, own }) => ({ predicate, objects: unique(own.map(([, , object]) => object)) }))
    .sort(
      (one, other) => one.objects.length - other.objects.length || byText(one.predicate, other.predicate),
    );
  return unique(common.flatMap(({ objects }) => objects)).slice(0, MOST_NEIGHBOURS);
}

export class Descriptions {
  private readonly store = new Store();
  private readonly facts: FactText[] = [];
  private hits: readonly TermText[] = [];

  constructor(private readonly lookups: Lookups) {
    this.store.beginSource(lookups.endpoint.name);
  }

  async of(hits: readonly TermText[]): Promise<Collection> {
    this.hits = hits;
    return this.with(await this.lookups.withSubject(undefined, hits));
  }

  /** With the names of what the hits lead to. */
  async furthered(label: string): Promise<Collection> {
    return this.with(await this.lookups.withSubject(label, neighboursIn(this.facts, this.hits.length)));
  }

  /** All that have been described or named. */
  get subjects(): string[] {
    return unique(this.facts.map(([subject]) => subject))
      .filter(isIri)
      .map(iriOf);
  }

  private with(found: ReadonlyMap<TermText, readonly FactText[]>): Collection {
    const { store } = this;
    for (const fact of [...found.values()].flat().sort((one, other) => byText(one.join(), other.join()))) {
      this.facts.push(fact);
      store.state(store.terms.intern(fact[0]), store.terms.intern(fact[1]), store.terms.intern(fact[2]));
    }
    return new Collection(
      store,
      this.hits.map((hit) => store.terms.intern(hit)),
    );
  }
}
