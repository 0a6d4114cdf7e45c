/** The entities, properties and types that a client lets its user choose from. */
import { groupBy, unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { lastPartOf } from '../entities/records.js';
import { isVariable } from '../rules/rule.js';
import { WIKIDATA_ENTITY } from '../terms/addresses.js';
import { factory, iriOf, iriText, isIri, type TermText } from '../terms/term-text.js';
import { OWL, SW, TYPINGS } from '../terms/vocabulary.js';
import type { Catalogue } from './catalogue.js';
import { addressesIn, entitiesAt, iriMeant } from './identifiers.js';

export interface Item {
  readonly id: string;
  readonly name: string;
  readonly description?: string;
}

export const ANY_TYPE: Item = { id: `${OWL}Thing`, name: 'Any entity' };

const WIKIDATA_PROPERTY = /^http:\/\/www\.wikidata\.org\/prop\/direct\/(?=P\d+$)/;
const MOST_EXAMPLES = 10;
const LOCAL_ROWS_SEEN = 10_000;

const irisAmong = (terms: readonly TermText[]): string[] => unique(terms.filter(isIri).map(iriOf));
const shortName = (iri: string, { workspace }: Catalogue): string =>
  workspace.prefixes.show(factory.namedNode(iri));

/** Most IRIs of types and properties speak for themselves. Wikidata's are numbers, whose labels are fetched. */
async function labelsOf(
  iris: readonly string[],
  { records }: Catalogue,
  allowance: Allowance,
): Promise<(string | undefined)[]> {
  const holders = iris.map((iri) => iri.replace(WIKIDATA_PROPERTY, WIKIDATA_ENTITY));
  const numbered = holders.filter((iri) => iri.startsWith(WIKIDATA_ENTITY));
  const { byEntity } = await records.labels(numbered, allowance);
  return holders.map((iri) => byEntity.get(iri));
}

/** With names that are fit for a column's header. */
export async function namedItems(
  iris: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Item[]> {
  const labels = await labelsOf(iris, catalogue, allowance);
  return iris.map((id, position) => ({
    id,
    name: labels[position] ?? lastPartOf(id).replaceAll('%20', ' '),
  }));
}

async function matching(
  text: string,
  iris: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Item[]> {
  const typed = iriMeant(text, catalogue.workspace.prefixes);
  const all = unique([...iris, ...(typed && !/[/#]$/.test(typed) ? [typed] : [])]);
  const labels = await labelsOf(all, catalogue, allowance);
  const sought = text.trim().toLowerCase();
  return all
    .map((id, position) => {
      const [short, label] = [shortName(id, catalogue), labels[position]];
      return { id, name: label ?? short, description: label === undefined ? id : short };
    })
    .filter(
      ({ id, name }) =>
        id === typed ||
        `${name} ${shortName(id, catalogue)}`.replaceAll('%20', ' ').toLowerCase().includes(sought),
    );
}

/** The classes that the rules read, those of the candidates first. */
export function defaultTypes(catalogue: Catalogue): Item[] {
  const { store, program } = catalogue.workspace;
  const typings = TYPINGS.map((typing) => store.terms.iri(typing));
  const read = program.unfolded.flatMap(({ body }) =>
    body.flatMap(({ predicate, args: [, type] }) =>
      typings.includes(predicate) && !isVariable(type!) ? store.terms.text(type!) : [],
    ),
  );
  const { far, isScored } = catalogue.shape;
  return irisAmong([...far.classes.map(([, type]) => type), ...(isScored ? [] : read)]).map((id) => ({
    id,
    name: shortName(id, catalogue),
  }));
}

/** `examples` are entities that the user is likely to be working on. */
export async function suggestTypes(
  text: string,
  examples: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Item[]> {
  const { store } = catalogue.workspace;
  const typings = TYPINGS.map(iriText);
  const local = typings.flatMap((typing) => store.someObjects(store.terms.find(typing), LOCAL_ROWS_SEEN));
  const held = await catalogue.related(examples, TYPINGS, allowance);
  const sampled = await Promise.all(typings.map((typing) => catalogue.sampled(typing, allowance)));
  const iris = [
    ...defaultTypes(catalogue).map(({ id }) => id),
    ...examples.flatMap(held.of),
    ...irisAmong([...local.map((type) => store.terms.text(type)), ...sampled.flat()]),
  ];
  return matching(text, iris, catalogue, allowance);
}

/** The commonest come first. */
async function propertiesOf(
  entities: readonly string[],
  { records }: Catalogue,
  allowance: Allowance,
): Promise<string[]> {
  const described = await Promise.all(
    entities.slice(0, MOST_EXAMPLES).map((iri) => records.describe(iri, allowance)),
  );
  const held = described.flatMap(({ items }) => unique(items.map(({ fact }) => fact.predicate.value)));
  return [...groupBy(held, String)]
    .sort(([, one], [, other]) => other.length - one.length)
    .map(([property]) => property);
}

/** What the rules read comes first, but for what they derive on the way. */
export async function suggestProperties(
  text: string,
  examples: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Item[]> {
  const { shape, workspace } = catalogue;
  const { store, program, predicatesInUse } = workspace;
  const keys = new Set(shape.isScored ? program.rules.flatMap(({ head }) => head[0]?.predicate ?? []) : []);
  const local = [...store.properties].filter(([, { size }]) => size > 0).map(([property]) => property);
  const texts = [...predicatesInUse, ...local].map((property) => store.terms.text(property));
  const iris = [
    ...irisAmong([...shape.own.properties, ...texts]).filter((iri) => !keys.has(store.terms.iri(iri))),
    ...(await propertiesOf(examples, catalogue, allowance)),
    ...(examples.length > 0 ? [] : irisAmong(await catalogue.sampled(undefined, allowance))),
  ];
  return matching(
    text,
    iris.filter((iri) => !iri.startsWith(SW)),
    catalogue,
    allowance,
  );
}

/** The properties of some members of the type, or failing those, what the rules read of a candidate. */
export async function proposeProperties(
  type: string,
  examples: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Item[]> {
  const { store, prefixes } = catalogue.workspace;
  const { terms } = store;
  const wanted = type === '' || type === ANY_TYPE.id ? undefined : terms.iri(prefixes.expand(type));
  const members = new Set(examples);
  const holders = wanted === undefined ? catalogue.records.labelProperties : TYPINGS.map(iriText);
  for (const relation of holders.flatMap((property) => store.properties.get(terms.find(property)) ?? []))
    for (let row = 0; row < relation.size && members.size < MOST_EXAMPLES; row++) {
      const [subject, object] = [relation.at(row, 0), relation.at(row, 1)];
      if (terms.isIri(subject) && object === (wanted ?? object) && catalogue.mayOffer(terms.iriOf(subject)))
        members.add(terms.iriOf(subject));
    }
  const held = await propertiesOf([...members], catalogue, allowance);
  const iris = held.length > 0 ? held : irisAmong(catalogue.shape.far.properties);
  return matching(
    '',
    iris.filter((iri) => !iri.startsWith(SW)),
    catalogue,
    allowance,
  );
}

export async function suggestEntities(
  text: string,
  limit: number,
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Item[]> {
  const { records, workspace } = catalogue;
  const { items: identified } = await entitiesAt(addressesIn(text, workspace.prefixes), catalogue, allowance);
  const names = await records.names(identified, allowance);
  const found =
    identified.length > 0
      ? identified.map((iri, position) => ({ iri, name: names[position]! }))
      : (await records.search(text, 2 * limit, allowance)).items;
  return found
    .filter(({ iri }) => catalogue.mayOffer(iri))
    .map(({ iri, name }) => ({ id: iri, name, description: shortName(iri, catalogue) }));
}
