/** The class that a set of entities share. */
import { byText, entryOf } from '../../collections.js';
import { lastPartOf } from '../../entities/records.js';
import type { TermId } from '../../terms/dictionary.js';
import { OWL, RDFS, TYPINGS } from '../../terms/vocabulary.js';
import type { Collection } from './collection.js';

export interface Class {
  readonly iri: string;
  /** The property that states it. */
  readonly typing: string;
  readonly members: ReadonlySet<TermId>;
}

/** A class that fewer of the good hits have would cost links. */
const NEARLY_ALL = 0.97;
const UNIVERSAL = [`${OWL}Thing`, `${OWL}NamedIndividual`, `${RDFS}Resource`];

export function classesIn(collection: Collection): Class[] {
  return TYPINGS.flatMap((typing) => {
    const relation = collection.store.relation(collection.store.terms.iri(typing));
    const members = new Map<TermId, Set<TermId>>();
    for (let row = 0; row < relation.size; row++)
      if (collection.has(relation.at(row, 0)) && collection.store.terms.isIri(relation.at(row, 1)))
        entryOf(members, relation.at(row, 1), () => new Set()).add(relation.at(row, 0));
    return Array.from(members, ([type, all]) => ({ iri: collection.textOf(type), typing, members: all }));
  }).filter(({ iri }) => !UNIVERSAL.includes(iri));
}

const isPlain = ({ iri }: Class): boolean => /^\p{L}+$/u.test(lastPartOf(iri));

/** The most general, since a sample may all be of a narrow class by chance. Its plainest name is taken. */
export function sharedClass(
  entities: readonly TermId[],
  collection: Collection,
  arePeople: boolean,
): Class | undefined {
  const held = ({ members }: Class): number => entities.filter((entity) => members.has(entity)).length;
  const isPersonal = ({ iri }: Class): boolean => arePeople && /[/#](?:Person|Q5)$/.test(iri);
  return classesIn(collection)
    .filter((each) => entities.length > 0 && held(each) >= NEARLY_ALL * entities.length)
    .sort(
      (one, other) =>
        held(other) - held(one) ||
        Number(isPersonal(other)) - Number(isPersonal(one)) ||
        other.members.size - one.members.size ||
        Number(isPlain(other)) - Number(isPlain(one)) ||
        byText(one.iri, other.iri),
    )[0];
}

/** The class about which the most is said, if there are several kinds of thing. */
export function mainClass(collection: Collection): Class | undefined {
  const facts = new Map<TermId, number>();
  collection.eachFact((subject) => facts.set(subject, (facts.get(subject) ?? 0) + 1));
  const [main] = classesIn(collection)
    .map((each) => ({ each, size: [...each.members].reduce((sum, member) => sum + facts.get(member)!, 0) }))
    .sort((one, other) => other.size - one.size || byText(one.each.iri, other.each.iri));
  const all = collection.entities.reduce((sum, entity) => sum + facts.get(entity)!, 0);
  return main && 4 * main.size >= all ? main.each : undefined;
}

export const restricted = (collection: Collection, type: Class | undefined): Collection =>
  type && type.members.size < collection.entities.length ? collection.only(type.members) : collection;
