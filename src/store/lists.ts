import type { TermId } from '../terms/dictionary.js';
import { RDF } from '../terms/vocabulary.js';
import type { Store, Triple } from './store.js';

export function factsOf(predicate: TermId, store: Store): Triple[] {
  const pairs = store.relation(predicate);
  return Array.from({ length: pairs.size }, (_, row) => [pairs.at(row, 0), predicate, pairs.at(row, 1)]);
}

export const allFacts = (store: Store): Triple[] =>
  [...store.properties.keys()].flatMap((predicate) => factsOf(predicate, store));

/** The members of an RDF list, or nothing if it is broken or circular. */
export function membersOfList(list: TermId, store: Store): TermId[] | undefined {
  const rdf = (name: string): TermId => store.terms.iri(RDF + name);
  const [first, rest, nil] = [rdf('first'), rdf('rest'), rdf('nil')];
  const members = new Map<TermId, TermId>();
  for (let cell: TermId | undefined = list; cell !== nil; cell = store.objectsOf(cell, rest)[0]) {
    const member = cell === undefined || members.has(cell) ? undefined : store.objectsOf(cell, first)[0];
    if (cell === undefined || member === undefined) return undefined;
    members.set(cell, member);
  }
  return [...members.values()];
}
