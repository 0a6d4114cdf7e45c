/**
 * The rules of RDFS and OWL 2 RL speak of any property and any class. Each is filled in with the local schema,
 * so that a join reads one relation, and an endpoint gets a specific subquery and never `?s ?p ?o`.
 */
import { unique } from '../../collections.js';
import { reachable } from '../../graph.js';
import {
  type Arg,
  type Atom,
  inputsOf,
  isVariable,
  type Rule,
  substitute,
  variablesOfAtom,
} from '../../rules/rule.js';
import { Producers } from '../../rules/strata.js';
import type { Relation } from '../../store/relation.js';
import type { Store } from '../../store/store.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { OWL, RDF, RDF_TYPE, RDFS, SAME_AS } from '../../terms/vocabulary.js';
import { matchesOf } from '../join/matches.js';
import type { Pattern } from '../join/query.js';
import type { EngineRule } from '../program/engine-rule.js';
import { Program } from '../program/program.js';
import type { Runtime } from '../runtime.js';
import { saturation } from '../saturation.js';
import { listAtoms, listRules } from './owl-lists.js';

const INSTANCE_VOCABULARY = new Set([
  ...['sameAs', 'differentFrom', 'Thing', 'Nothing'].map((name) => OWL + name),
  `${RDFS}Resource`,
  `${RDFS}Literal`,
  RDF_TYPE,
]);

function isSchemaAtom({ predicate, args }: Atom, { body }: Rule, terms: Dictionary): boolean {
  const iriOf = (arg: Arg): string => (isVariable(arg) ? '' : terms.term(arg).value);
  if (iriOf(predicate) === SAME_AS) return body.some((atom) => args.includes(atom.predicate));
  const iri = iriOf(iriOf(predicate) === RDF_TYPE ? args[1]! : predicate);
  return [RDF, RDFS, OWL].some((namespace) => iri.startsWith(namespace)) && !INSTANCE_VOCABULARY.has(iri);
}

/** Marks a rule of a built-in set as a template, unless it is about the schema alone or the data alone. */
export function asTemplate(rule: Rule, terms: Dictionary): Rule {
  const schemaAtoms = rule.body.filter((atom) => isSchemaAtom(atom, rule, terms)).length;
  const isGeneral = [...rule.head, ...rule.body].some(({ predicate }) => isVariable(predicate));
  return isGeneral || (schemaAtoms > 0 && schemaAtoms < rule.body.length)
    ? { ...rule, isTemplate: true }
    : rule;
}

const keyOf = ({ head, body, conditions }: Rule): string => JSON.stringify([head, body, conditions]);

/** The properties, and the terms that sameAs links connect to them. */
function withAliases(properties: readonly TermId[], links: Relation): Set<TermId> {
  const aliasesOf = (term: TermId): TermId[] =>
    [0, 1].flatMap((column) => links.rowsAt(column, term).map((row) => links.at(row, 1 - column)));
  return new Set(reachable(aliasesOf, properties).keys());
}

/** The rules, followed by the instances of their templates. What follows for the schema goes into the store. */
export async function specialised(
  written: readonly Rule[],
  runtime: Runtime,
  hasEndpoints: boolean,
): Promise<readonly Rule[]> {
  const { store } = runtime;
  const templates = written.filter(({ isTemplate }) => isTemplate);
  if (templates.length === 0) return written;
  const sameAs = store.terms.iri(SAME_AS);
  const isOwl = templates.some(({ body }) => body.some(({ predicate }) => predicate === sameAs));
  const schemaAtoms = templates.flatMap((rule) =>
    rule.body.filter((atom) => atom.predicate !== sameAs && isSchemaAtom(atom, rule, store.terms)),
  );
  const mayUseAnyProperty =
    hasEndpoints ||
    written.some(
      ({ head, isTemplate }) => !isTemplate && head.some(({ predicate }) => isVariable(predicate)),
    );
  const seen = new Set(written.map(keyOf));
  let rules = written;
  for (let generation = written.length; ; generation++) {
    const wanted = [...schemaAtoms, ...(isOwl ? listAtoms(store.terms) : [])];
    await saturation(concluding(wanted, new Program(rules, store).unfolded, sameAs, store), runtime).run();
    const inUse = unique([
      ...store.properties.keys(),
      ...rules.flatMap(({ head, body }) => [...head, ...body].map(({ predicate }) => predicate)),
    ]);
    const properties = inUse.filter((predicate) => !isVariable(predicate) && !store.tables.has(predicate));
    // Each of thousands of links between entities would otherwise give rules, in case it links two properties.
    const linkable =
      mayUseAnyProperty || !isOwl ? undefined : withAliases(properties, store.relation(sameAs));
    const instances = [
      ...templates.flatMap((template) => instancesOf(template, properties, linkable, runtime)),
      ...(isOwl ? listRules(runtime) : []),
    ];
    const fresh = instances.filter((rule) => !seen.has(keyOf(rule)) && seen.add(keyOf(rule)));
    if (fresh.length === 0) return rules;
    rules = [...rules, ...fresh.map((rule) => ({ ...rule, generation }))];
  }
}

/** The rules that can lead to a match of the atoms. Those that read sameAs count only if the schema has a link. */
function concluding(
  atoms: readonly Atom[],
  all: readonly EngineRule[],
  sameAs: TermId,
  store: Store,
): EngineRule[] {
  const links = store.relation(sameAs);
  const schema = unique(
    atoms.filter(({ args }) => args.every(isVariable)).map(({ predicate }) => store.relation(predicate)),
  );
  const isLinked = (term: TermId): boolean =>
    [0, 1].some((column) => links.rowsWith([column], [term]).length > 0);
  const hasLink =
    links.size > 0 && schema.some(({ cells, size }) => cells.subarray(0, 2 * size).some(isLinked));
  const rules = all.filter(
    ({ stratum, body }) => !stratum && (hasLink || body.every(({ predicate }) => predicate !== sameAs)),
  );
  const producers = new Producers(rules);
  const producing = (wanted: readonly Atom[]): number[] => wanted.flatMap((atom) => producers.of(atom));
  return Array.from(
    reachable((position) => producing(rules[position]!.body), producing(atoms)).keys(),
    (position) => rules[position]!,
  );
}

function instancesOf(
  template: Rule,
  properties: readonly TermId[],
  linkable: ReadonlySet<TermId> | undefined,
  runtime: Runtime,
): Rule[] {
  const { store } = runtime;
  const given = template.body.filter((atom) => isSchemaAtom(atom, template, store.terms));
  const known = new Set(given.flatMap(variablesOfAtom));
  const open = unique(template.body.map(({ predicate }) => predicate)).filter(
    (predicate) => isVariable(predicate) && !known.has(predicate),
  );
  const bound = [...known, ...open];
  const decided = template.conditions.filter(
    (condition) =>
      condition.target === undefined && inputsOf(condition).every((input) => bound.includes(input)),
  );
  const among = (variables: readonly Arg[], terms: Iterable<TermId>): Pattern[] => {
    const relation = store.newRelation(1);
    for (const term of variables.length > 0 ? terms : []) relation.insert(Int32Array.of(term));
    return variables.map((variable) => ({ relation, args: [variable] }));
  };
  const linked = given.flatMap(({ predicate, args }) => (predicate === store.terms.iri(SAME_AS) ? args : []));
  const matches = matchesOf({ ...template, body: given, conditions: decided }, bound, runtime, [
    ...among(open, properties),
    ...(linkable ? among(linked, linkable) : []),
  ]);
  const rest = {
    ...template,
    isTemplate: undefined,
    conditions: template.conditions.filter((condition) => !decided.includes(condition)),
  };
  return Array.from({ length: matches.size }, (_, row) => {
    const filled = substitute(rest, (arg) =>
      bound.includes(arg) ? matches.at(row, bound.indexOf(arg)) : arg,
    );
    const isGiven = (_atom: Atom, position: number): boolean => given.includes(template.body[position]!);
    return {
      ...filled,
      given: filled.body.filter(isGiven),
      body: filled.body.filter((atom, position) => !isGiven(atom, position)),
    };
  }).filter(({ head, body }) => {
    const isUseful = head.some(
      (atom) => !body.some((premise) => JSON.stringify(premise) === JSON.stringify(atom)),
    );
    return isUseful && [...head, ...body].every(({ predicate }) => !store.terms.isLiteral(predicate));
  });
}
