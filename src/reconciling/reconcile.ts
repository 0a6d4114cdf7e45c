/** A row of someone's table becomes an entity of its own, in a workspace of its own, and the rules link it. */
import { ask, type AskRequest } from '../asking/index.js';
import { type Call, calling } from '../calls/call.js';
import { groupBy, unique } from '../collections.js';
import type { Allowance, FactText } from '../engine/remote.js';
import { type Found, lastPartOf, type Records } from '../entities/records.js';
import { decidingIdentity } from '../existential/index.js';
import { levenshtein } from '../rules/measures/edits.js';
import { folded } from '../rules/measures/folding.js';
import { lexicalForm } from '../sources/files/tables/cell-values.js';
import type { Workspace } from '../sources/workspace.js';
import { siteOf } from '../terms/addresses.js';
import { canonicalText } from '../terms/canonical.js';
import { iriText, isIri, isLiteral, literalParts, literalText, type TermText } from '../terms/term-text.js';
import { RDF_TYPE, SW, XSD_DATE, XSD_DATE_TIME, XSD_INTEGER } from '../terms/vocabulary.js';

export type CellValue = string | number | boolean | { readonly id: string };

export interface Row {
  readonly name?: string;
  readonly types: readonly string[];
  readonly cells: readonly (readonly [property: string, value: CellValue])[];
  readonly limit: number;
}

export interface Candidate {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly type: readonly { readonly id: string; readonly name: string }[];
  /** From 50 to 100 for what the rules support, by its probability. Below 50 for a mere namesake. */
  readonly score: number;
  readonly match: boolean;
}

const ROW = `${SW}row`;
const VALUES_SAMPLED = 20;
const IS_FULL_IRI = /^(https?:\/\/|urn:)\S+$/;

/** A table has only text. So a cell takes the forms that the property's values have in the sources. */
async function termsFor(
  value: CellValue,
  property: TermText,
  { store, prefixes, endpoints }: Workspace,
  allowance: Allowance,
): Promise<TermText[]> {
  if (typeof value === 'object') return [iriText(prefixes.expand(value.id))];
  const { terms } = store;
  const cell = String(value).trim();
  if (cell === '') return [];
  let examples = store.someObjects(terms.find(property), VALUES_SAMPLED).map((object) => terms.text(object));
  for (const endpoint of endpoints.filter((each) => examples.length === 0 && each.serves(property))) {
    const sample = await endpoint.sample(property, allowance);
    if (typeof sample !== 'string') examples = [...examples, ...sample];
  }
  if (IS_FULL_IRI.test(cell) && !examples.some(isLiteral)) return [iriText(cell)];
  const guesses = ['', XSD_DATE, XSD_INTEGER].map((datatype) => ({ datatype, language: '' }));
  const kinds =
    examples.length === 0 || examples.every(isIri)
      ? guesses
      : examples.filter(isLiteral).map((example) => literalParts(canonicalText(example, terms.languages)));
  const forms = kinds.flatMap(({ datatype, language }) => {
    // OpenRefine writes a date as its midnight.
    const lexical = lexicalForm(
      datatype === '' || datatype === XSD_DATE_TIME ? cell : cell.replace(/T00:00(:00(\.0+)?)?Z?$/, ''),
      datatype,
    );
    return lexical === undefined ? [] : literalText(lexical, datatype, language);
  });
  return forms.length > 0 ? unique(forms) : [literalText(cell)];
}

async function factsOf(
  { name, types, cells }: Row,
  workspace: Workspace,
  records: Records,
  allowance: Allowance,
): Promise<FactText[]> {
  const { store, prefixes } = workspace;
  const read = workspace.predicatesInUse.map((predicate) => store.terms.text(predicate));
  const naming = records.labelProperties.filter((property) => read.includes(property));
  const values: (readonly [TermText, CellValue])[] = [
    ...types.map((id) => [iriText(RDF_TYPE), { id }] as const),
    ...cells.map(([property, value]) => [iriText(prefixes.expand(property)), value] as const),
    ...(name === undefined ? [] : naming.map((property) => [property, name] as const)),
  ];
  const facts: FactText[] = [];
  for (const [property, value] of values)
    for (const object of await termsFor(value, property, workspace, allowance))
      facts.push([iriText(ROW), property, object]);
  return facts;
}

/** The call must have a workspace that nothing has been derived in. */
export async function reconcile(
  row: Row,
  request: AskRequest,
  records: Records,
  call: Call,
): Promise<Found<Candidate>> {
  const { allowance } = call;
  const { name = '', limit } = row;
  const workspace = call.workspace.withFacts(
    'the query',
    await factsOf(row, call.workspace, records, allowance),
  );
  const { store, prefixes } = workspace;
  const { terms } = store;
  // Each row has a budget of its own.
  const forRow = <T>(work: (own: Call) => Promise<T>): Promise<T> =>
    calling({ ...call, workspace }, {}, work);
  const linked = await forRow(async (own): Promise<Found<string>> => {
    const inquiry = await own.inquire(await decidingIdentity(own));
    const question = inquiry.openQuestion();
    inquiry.qesq.explore(question.goal, terms.iri(ROW));
    await inquiry.solve([question]);
    const members = inquiry.qesq.classes.membersOf(terms.iri(ROW)).filter((member) => terms.isIri(member));
    return {
      items: members.map((member) => terms.term(member).value).filter((iri) => iri !== ROW),
      gaps: inquiry.gaps()(question),
    };
  });
  const { answers } = await forRow((own) =>
    ask(
      linked.items.map((iri) => [`<${ROW}>`, `<${iri}>`]),
      request,
      own,
    ),
  );
  const gaps = unique([
    ...linked.gaps,
    ...answers.flatMap(({ complete, warnings }) => (complete ? [] : warnings)),
  ]);
  const proved = groupBy(
    answers.filter(({ verdict }) => verdict === 'same'),
    ({ right }) => siteOf(right.value),
  );
  const supported = answers.map(({ right: { value: iri }, verdict, probability = 1 }) => {
    // Of two entities of one site that are equally likely, nothing tells which is meant.
    const hasRival = proved
      .get(siteOf(iri))
      ?.some((other) => other.right.value !== iri && (other.probability ?? 1) >= probability);
    const isRefuted = verdict === 'different' || verdict === 'conflict';
    return {
      iri,
      score: isRefuted ? 0 : 50 + 50 * probability,
      match: verdict === 'same' && !hasRival && gaps.length === 0,
    };
  });
  const identified =
    IS_FULL_IRI.test(name) && (await records.describe(name, allowance)).items.length > 0
      ? [{ iri: name, score: 100, match: true }]
      : [];
  const namesakes = (await records.search(name, limit, allowance)).items.map(({ iri, name: other }) => ({
    iri,
    score: 49 * levenshtein(folded(name), folded(other)),
    match: false,
  }));
  const all = [...identified, ...supported, ...namesakes];
  // What an endpoint describes comes first, then the user's own, then what is only linked to.
  const origin = (iri: string): number => {
    if (workspace.isLocal(terms.iri(iri))) return 1;
    return [...store.properties].some(
      ([predicate]) =>
        predicate !== workspace.program.identity.sameAs &&
        store.objectsOf(terms.iri(iri), predicate).length > 0,
    )
      ? 0
      : 2;
  };
  const best = all
    .filter(({ iri }, position) => all.findIndex((other) => other.iri === iri) === position)
    .sort((one, other) => other.score - one.score || origin(one.iri) - origin(other.iri))
    .slice(0, limit);
  const names = await records.names(
    best.map(({ iri }) => iri),
    allowance,
  );
  const items = best.map(({ iri, score, match }, position): Candidate => ({
    id: iri,
    name: names[position]!,
    description: prefixes.show(terms.term(terms.iri(iri))),
    type: store
      .objectsOf(terms.iri(iri), terms.iri(RDF_TYPE))
      .filter((type) => terms.isIri(type))
      .map((type) => ({ id: terms.term(type).value, name: lastPartOf(terms.term(type).value) })),
    score: Number(score.toFixed(2)),
    match,
  }));
  return { items, gaps };
}
