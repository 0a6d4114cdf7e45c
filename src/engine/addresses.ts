/**
 * `?page sw:addressOf ?entity` holds by spelling alone, so it has no end of facts. Those that can matter are about
 * an IRI that some source or question has named, or that an endpoint may hold for an entity that is being explored.
 */
import type { Relation } from '../store/relation.js';
import type { Store } from '../store/store.js';
import { preferredAddress, usualAddresses, wikidataItem } from '../terms/addresses.js';
import type { Dictionary, TermId } from '../terms/dictionary.js';
import { IntList } from '../terms/int-list.js';
import { iriOf, iriText } from '../terms/term-text.js';
import { ADDRESS_OF, SAME_AS } from '../terms/vocabulary.js';
import type { Task } from './worklist.js';

const PREDICATE = iriText(ADDRESS_OF);

export const REDIRECTS = 'http://dbpedia.org/ontology/wikiPageRedirects';

/** What proofs give as the source of such a fact. */
const SOURCE = 'its spelling';

export const isAddressOf = (predicate: TermId, terms: Dictionary): boolean =>
  predicate >= 0 && predicate === terms.find(PREDICATE);

/** Each IRI of a dictionary that is not in its preferred form, and then that form. Workspaces share the search. */
const respellings = new WeakMap<Dictionary, { searched: number; readonly pairs: IntList }>();

function respellingsIn(terms: Dictionary): IntList {
  if (!respellings.has(terms)) respellings.set(terms, { searched: 0, pairs: new IntList() });
  const search = respellings.get(terms)!;
  for (; search.searched < terms.size; search.searched++) {
    if (!terms.isIri(search.searched)) continue;
    const iri = iriOf(terms.text(search.searched));
    const preferred = preferredAddress(iri) ?? iri;
    if (preferred !== iri)
      for (const term of [search.searched, terms.iri(preferred)]) search.pairs.push(term);
  }
  return search.pairs;
}

export class Addresses {
  readonly predicate: TermId;
  private stated: number = 0;

  /** States the facts about the first `localTerms` of the dictionary. */
  constructor(
    private readonly store: Store,
    localTerms: number,
  ) {
    const { terms } = store;
    this.predicate = terms.intern(PREDICATE);
    store.beginSource(SOURCE);
    // In a table's column of links, an id or an address is often mere text.
    const links = store.relation(terms.iri(SAME_AS));
    for (let row = 0; row < links.size; row++) {
      const cell = links.at(row, 1);
      const text = terms.isLiteral(cell) ? terms.term(cell).value.trim() : '';
      const entity = wikidataItem(text) ?? preferredAddress(text);
      if (entity) store.state(cell, this.predicate, terms.iri(entity));
    }
    this.catchUp(localTerms);
    store.takeChanged();
  }

  /** The preferred address, where this is another one. */
  entityAt(address: TermId): TermId | undefined {
    return this.store.objectsOf(address, this.predicate)[0];
  }

  redirectsOf(entity: TermId): TermId[] {
    return this.store.objectsOf(entity, this.store.terms.iri(REDIRECTS));
  }

  /** States the facts about the IRIs that have been named since. */
  catchUp(termCount: number = Infinity): void {
    const pairs = respellingsIn(this.store.terms);
    if (this.stated < pairs.length) this.store.beginSource(SOURCE);
    for (; this.stated < pairs.length && pairs.at(this.stated) < termCount; this.stated += 2)
      this.store.state(pairs.at(this.stated), this.predicate, pairs.at(this.stated + 1));
  }

  /** Names the other usual addresses of each entity, so that endpoints are asked about them too. */
  following(entities: Relation): Task {
    const { terms } = this.store;
    let done = 0;
    const step = (): boolean => {
      for (; done < entities.size; done++) {
        const entity = entities.at(done, 0);
        if (terms.isIri(entity)) for (const iri of usualAddresses(iriOf(terms.text(entity)))) terms.iri(iri);
      }
      this.catchUp();
      return false;
    };
    return { inputs: [entities], step };
  }
}
