/** A row as facts. A table has only text, so a cell takes the forms that the property's values have in the sources. */
import { unique } from '../collections.js';
import type { Allowance, FactText } from '../engine/remote.js';
import { lastPartOf } from '../entities/records.js';
import { folded } from '../rules/measures/folding.js';
import { asIriPart, iriIn, visibleText } from '../sources/files/tables/cell-text.js';
import { lexicalForm, valueIn } from '../sources/files/tables/cell-values.js';
import { siteOf } from '../terms/addresses.js';
import { canonicalText } from '../terms/canonical.js';
import { isCalendarType } from '../terms/dates.js';
import {
  iriOf,
  iriText,
  isIri,
  isLiteral,
  literalParts,
  literalText,
  type TermText,
} from '../terms/term-text.js';
import { RDF_TYPE, SW, XSD_DATE, XSD_INTEGER, XSD_YEAR } from '../terms/vocabulary.js';
import type { Catalogue } from './catalogue.js';
import { addressesIn, iriMeant } from './identifiers.js';

/** A cell that has been matched comes as its entity. */
export type CellValue = string | number | boolean | { readonly id: string; readonly name?: string | null };

export interface Row {
  readonly name?: string;
  readonly types: readonly string[];
  /** Whether a candidate must have each of the types, and not just one. */
  readonly needsAllTypes: boolean;
  readonly cells: readonly (readonly [property: string, value: CellValue])[];
  readonly limit: number;
}

export const ROW = `${SW}row`;

const MOST_NAMESAKES = 20;
/** OpenRefine writes a date as its midnight. */
const MIDNIGHT = /(?<=^-?\d{4}-\d\d-\d\d)T00:00(:00(\.0+)?)?(Z|[+-]\d\d:\d\d)?$/;
const GUESSES = ['', XSD_DATE, XSD_INTEGER].map((datatype) => ({ datatype, language: '' }));

function literalsFor(text: string, examples: readonly TermText[], languages: readonly string[]): TermText[] {
  const cell = text.replace(MIDNIGHT, '');
  const known = examples.filter(isLiteral).map((example) => literalParts(canonicalText(example, languages)));
  const hasDays = known.some(({ datatype }) => datatype === XSD_DATE);
  const forms = (known.length > 0 ? known : GUESSES).flatMap(({ datatype, language }) => {
    const year = /^(\d{4})-(\d\d-\d\d)$/.exec(cell);
    if (datatype === XSD_YEAR && year && (!hasDays || year[2] === '01-01'))
      return literalText(year[1]!, datatype);
    const lexical = lexicalForm(cell, datatype);
    if (lexical !== undefined) return literalText(lexical, datatype, language);
    // As in a table, a year among days stays a year.
    const other = known.length > 0 && isCalendarType(datatype) ? valueIn(cell, datatype) : undefined;
    return other && 'lexical' in other ? literalText(other.lexical, other.datatype) : [];
  });
  return forms.length > 0 ? unique(forms) : [literalText(cell)];
}

/** Where the values are entities. Unless its id is one of theirs, a cell stands for those that have its name. */
async function entitiesFor(
  id: string | undefined,
  name: string,
  examples: readonly string[],
  { workspace, records }: Catalogue,
  allowance: Allowance,
): Promise<string[]> {
  const sites = new Set(examples.map(siteOf));
  const isLikeThem = (iri: string): boolean => sites.has(siteOf(iri));
  const addresses = addressesIn(id ?? name, workspace.prefixes);
  if (addresses.some(isLikeThem)) return addresses.filter(isLikeThem);
  const namespaces = unique(examples.map((iri) => iri.replace(/[^/#:]*$/, '')));
  const inferred =
    id !== undefined && addresses.length === 0 && namespaces.length === 1
      ? [namespaces[0] + asIriPart(id)]
      : [];
  const named = (await records.search(name, MOST_NAMESAKES, allowance)).items
    .filter((found) => isLikeThem(found.iri) && folded(found.name) === folded(name))
    .map(({ iri }) => iri);
  return [...addresses, ...inferred, ...named];
}

async function termsFor(
  value: CellValue,
  property: TermText,
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<TermText[]> {
  const { store, prefixes } = catalogue.workspace;
  const id = typeof value === 'object' ? value.id : undefined;
  const text = visibleText(typeof value === 'object' ? (value.name ?? value.id) : String(value)).trim();
  if (text === '') return [];
  let examples: TermText[] = [];
  for (const each of [property, ...(catalogue.shape.counterparts.get(property) ?? [])])
    if (examples.length === 0) examples = await catalogue.examplesOf(each, allowance);
  const [iris, literals] = [examples.filter(isIri).map(iriOf), examples.filter(isLiteral)];
  if (examples.length === 0 && id === undefined && iriIn(text)) return [iriText(iriIn(text)!)];
  const entities =
    iris.length > 0
      ? await entitiesFor(id, text, iris, catalogue, allowance)
      : addressesIn(examples.length === 0 ? (id ?? '') : '', prefixes);
  if (literals.length === 0 && entities.length > 0) return entities.map(iriText);
  const holdsIds =
    literals.length > 0 && literals.every((each) => /^\S*\d\S*$/.test(literalParts(each).lexical));
  const [byName, byId] = [text, id ?? text].map((each) => literalsFor(each, literals, store.terms.languages));
  // A matched year has a name that is a date, and an id that is not.
  const isText = literals.every((each) => !literalParts(each).datatype);
  return [...entities.map(iriText), ...(holdsIds && isText ? byId! : byName!)];
}

/** A column may be mapped to the target's property, and then counts for the row's that is compared with it. */
function propertiesFor(written: string, { shape, workspace: { prefixes } }: Catalogue): TermText[] {
  const isCalledSo = (text: TermText): boolean =>
    folded(lastPartOf(iriOf(text)).replaceAll('%20', ' ')) === folded(written);
  const iri = iriMeant(written, prefixes);
  const called = iri ? undefined : [...shape.own.properties, ...shape.far.properties].find(isCalledSo);
  const property = called ?? iriText(iri ?? prefixes.expand(written));
  const own = shape.own.properties.includes(property) ? [] : (shape.counterparts.get(property) ?? []);
  return shape.isScored && own.length > 0 ? [...own] : [property, ...own];
}

/** `types` are IRIs. */
export async function factsOf(
  { name, cells }: Row,
  types: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<FactText[]> {
  const { shape, naming } = catalogue;
  const values = [
    ...cells.flatMap(([written, value]) =>
      propertiesFor(written, catalogue).map((property) => [property, value] as const),
    ),
    ...(name === undefined ? [] : naming.map((property) => [property, name] as const)),
  ];
  const statements = [
    ...types.map((type) => [iriText(RDF_TYPE), iriText(type)] as const),
    // These only tell the rows from the target.
    ...(shape.isScored ? shape.own.classes : []),
  ];
  for (const [property, value] of values)
    for (const object of await termsFor(value, property, catalogue, allowance))
      statements.push([property, object]);
  return statements.map(([property, object]) => [iriText(ROW), property, object]);
}
