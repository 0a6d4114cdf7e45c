/** Whether candidates have the type that a query asks for. */
import type { Call } from '../calls/call.js';
import { byText, unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import type { Found } from '../entities/records.js';
import { triple } from '../rules/rule.js';
import { iriText, type TermText } from '../terms/term-text.js';
import { OWL, RDF_TYPE, RDFS, SAME_AS, TYPINGS } from '../terms/vocabulary.js';
import type { Catalogue } from './catalogue.js';
import type { Side } from './row-shape.js';

const SUBCLASSINGS = [`${RDFS}subClassOf`, 'http://www.wikidata.org/prop/direct/P279'];
const UNIVERSAL = [`${OWL}Thing`, `${OWL}NamedIndividual`, `${RDFS}Resource`];

export interface Typed {
  readonly iri: string;
  readonly types: readonly string[];
  /** Unknown if no source gives it any type. */
  readonly fits: boolean | undefined;
}

/** The rules may want a class of the row that only the user's data knows. No candidate could have that. */
export async function typesToTest(
  types: readonly string[],
  { shape, workspace }: Catalogue,
  allowance: Allowance,
): Promise<string[]> {
  const wants = ({ classes }: Side, type: string): boolean =>
    classes.some(([, each]) => each === iriText(type));
  const tested: string[] = [];
  for (const type of types.filter((each) => !UNIVERSAL.includes(each))) {
    const isOfRows = wants(shape.own, type) && !wants(shape.far, type);
    const mentions = isOfRows
      ? await Promise.all(workspace.endpoints.map((each) => each.mentions([iriText(type)], allowance)))
      : [];
    if (!isOfRows || mentions.flat().some((isMentioned) => isMentioned !== false)) tested.push(type);
  }
  return tested;
}

/** An alias that has no type of its own takes those of what it is stated to be. */
async function statedTypes(
  iris: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Found<string[]>> {
  const stated = await catalogue.related(iris, TYPINGS, allowance);
  const own = (iri: string): string[] => stated.of(iri).filter((type) => !UNIVERSAL.includes(type));
  const isMixed = iris.some((iri) => own(iri).length === 0) && iris.some((iri) => own(iri).length > 0);
  const same = await catalogue.related(isMixed ? iris : [], [SAME_AS], allowance);
  const aliases = (iri: string): string[] =>
    iris.filter((other) => same.of(other).includes(iri) || same.of(iri).includes(other));
  return {
    items: iris.map((iri) => (own(iri).length > 0 ? own(iri) : unique(aliases(iri).flatMap(own)))),
    gaps: [...stated.gaps, ...same.gaps],
  };
}

/** Adds what the rules derive, in a workspace without the row, whose own class could pass along a link. */
async function addDerived(
  classes: ReadonlyMap<string, Set<string>>,
  wanted: readonly string[],
  call: Call,
): Promise<string[]> {
  const { terms } = call.workspace.store;
  const typing = terms.iri(RDF_TYPE);
  if (!call.workspace.program.rules.some(({ head }) => head.some(({ predicate }) => predicate === typing)))
    return [];
  const inquiry = await call.inquire(call.workspace.fresh({ hasIdentityRules: false }));
  const question = inquiry.openQuestion();
  const pairs = [...classes.keys()].flatMap((iri) => wanted.map((type) => [iri, type] as const));
  for (const [iri, type] of pairs)
    inquiry.qesq.ask(question.goal, triple(terms.iri(iri), typing, terms.iri(type)));
  await inquiry.solve([question]);
  for (const [iri, type] of pairs)
    if (inquiry.qesq.store.rowOf([terms.iri(iri), typing, terms.iri(type)]) >= 0) classes.get(iri)!.add(type);
  return inquiry.gaps()(question);
}

/** A client guesses a column's type from the first few. Those that the rules read, or of their vocabulary, are likeliest. */
function inOrder(types: readonly string[], { properties, classes }: Side): string[] {
  const namespaceOf = (term: TermText): string => term.replace(/[^/#]*$/, '');
  const namespaces = properties.map(namespaceOf);
  const rank = (type: TermText): number =>
    classes.some(([, each]) => each === type) ? 0 : namespaces.includes(namespaceOf(type)) ? 1 : 2;
  return types.toSorted((one, other) => rank(iriText(one)) - rank(iriText(other)) || byText(one, other));
}

export async function typed(
  iris: readonly string[],
  wanted: readonly string[],
  needsAll: boolean,
  catalogue: Catalogue,
  call: Call,
): Promise<Found<Typed>> {
  const stated = await statedTypes(iris, catalogue, call.allowance);
  const gaps = [...stated.gaps];
  const classes = new Map(iris.map((iri, position) => [iri, new Set(stated.items[position])]));
  const isEnough = (held: ReadonlySet<string>): boolean =>
    wanted.length === 0 || wanted[needsAll ? 'every' : 'some']((type) => held.has(type));
  const lacking = (): Map<string, Set<string>> => new Map([...classes].filter(([, held]) => !isEnough(held)));
  for (let size = 0; ;) {
    const open = [...lacking().values()];
    const broader = await catalogue.related(
      unique(open.flatMap((held) => [...held])),
      SUBCLASSINGS,
      call.allowance,
    );
    gaps.push(...broader.gaps);
    for (const held of open) for (const type of held) for (const above of broader.of(type)) held.add(above);
    const before = size;
    size = [...classes.values()].reduce((sum, held) => sum + held.size, 0);
    if (size === before) break;
  }
  if (lacking().size > 0) gaps.push(...(await addDerived(lacking(), wanted, call)));
  const items = iris.map((iri, position): Typed => {
    const held = classes.get(iri)!;
    return {
      iri,
      types: unique([
        ...wanted.filter((type) => held.has(type)),
        ...inOrder(stated.items[position]!, catalogue.shape.far),
      ]),
      fits: isEnough(held) || (held.size === 0 ? undefined : false),
    };
  });
  // Without a type to test, types are only shown.
  return { items, gaps: wanted.length > 0 ? gaps : [] };
}
