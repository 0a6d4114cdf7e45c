/** Finds the axioms among the triples of an ontology, and translates each. */
import type { Triple } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { OWL } from '../../terms/vocabulary.js';
import { type Arg, type Atom, triple } from '../rule.js';
import { ClassRules, Untranslatable } from './class-rules.js';
import type { Axiom, OwlGraph } from './ontology.js';

type Translation = (subject: TermId, object: TermId, rules: ClassRules, graph: OwlGraph) => void;

function members(list: TermId | undefined, graph: OwlGraph): TermId[] {
  const found = graph.list(list);
  if (!found) throw new Untranslatable();
  return found;
}

function pairwise(
  items: readonly TermId[],
  rules: ClassRules,
  graph: OwlGraph,
  translate: Translation,
): void {
  for (const [position, one] of items.entries())
    for (const other of items.slice(position + 1)) translate(one, other, rules, graph);
}

const bothWays =
  (translate: Translation): Translation =>
  (subject, object, rules, graph) => {
    translate(subject, object, rules, graph);
    translate(object, subject, rules, graph);
  };

const subClass: Translation = (narrow, broad, rules) => rules.include(narrow, broad);

const disjoint: Translation = (one, other, rules) => {
  const subject = rules.variable();
  for (const left of rules.matches(one, subject))
    for (const right of rules.matches(other, subject)) rules.forbid([...left, ...right]);
};

function chain(
  properties: readonly TermId[],
  broad: TermId,
  rules: ClassRules,
  isInverse: boolean = false,
): void {
  const nodes = [rules.variable(), ...properties.map(() => rules.variable())];
  const [from, to] = isInverse ? [nodes.at(-1)!, nodes[0]!] : [nodes[0]!, nodes.at(-1)!];
  if (properties.length === 0) throw new Untranslatable();
  rules.add(
    properties.map((property, step) => rules.edge(nodes[step]!, property, nodes[step + 1]!)),
    [[rules.edge(from, broad, to)]],
  );
}

const subProperty: Translation = (narrow, broad, rules, graph) => {
  if (!graph.keyword(broad).startsWith('top')) chain([narrow], broad, rules);
};

const disjointProperties: Translation = (one, other, rules) => {
  const [from, to] = [rules.variable(), rules.variable()];
  rules.forbid([rules.edge(from, one, to), rules.edge(from, other, to)]);
};

const typing =
  (end: 0 | 1): Translation =>
  (property, type, rules) => {
    const ends = [rules.variable(), rules.variable()] as const;
    rules.conclude([rules.edge(ends[0], property, ends[1])], ends[end], type);
  };

const BY_PREDICATE: Readonly<Record<string, Translation>> = {
  subClassOf: subClass,
  equivalentClass: bothWays(subClass),
  disjointWith: disjoint,
  subPropertyOf: subProperty,
  equivalentProperty: bothWays(subProperty),
  propertyDisjointWith: disjointProperties,
  inverseOf: bothWays((one, other, rules) => chain([one], other, rules, true)),
  propertyChainAxiom: (broad, list, rules, graph) => chain(members(list, graph), broad, rules),
  domain: typing(0),
  range: typing(1),
  disjointUnionOf(union, list, rules, graph): void {
    const subject = rules.variable();
    const parts = members(list, graph);
    if (parts.some((part) => graph.store.terms.isBlank(part))) throw new Untranslatable();
    rules.add(
      rules.matches(union, subject)[0]!,
      parts.flatMap((part) => rules.matches(part, subject)),
    );
    for (const part of parts) rules.include(part, union);
    pairwise(parts, rules, graph, disjoint);
  },
  hasKey(type, list, rules, graph): void {
    const [one, other] = [rules.variable(), rules.variable()];
    const shared = members(list, graph).flatMap((property) => {
      const value = rules.variable();
      return [rules.edge(one, property, value), rules.edge(other, property, value)];
    });
    for (const left of rules.matches(type, one))
      for (const right of rules.matches(type, other))
        rules.equate([...left, ...right, ...shared], one, other);
  },
};

/** OWL 1 lets a named class carry its definition. */
const DEFINITIONS = ['intersectionOf', 'unionOf', 'complementOf', 'oneOf'];

function functional(isInverse: boolean): Translation {
  return (property, _, rules) => {
    const [key, one, other] = [rules.variable(), rules.variable(), rules.variable()];
    const edge = (value: Arg): Atom =>
      isInverse ? rules.edge(value, property, key) : rules.edge(key, property, value);
    rules.equate([edge(one), edge(other)], one, other);
  };
}

const untranslatable: Translation = () => {
  throw new Untranslatable();
};

const BY_TYPE: Readonly<Record<string, Translation>> = {
  TransitiveProperty: (property, _, rules) => chain([property, property], property, rules),
  SymmetricProperty: (property, _, rules) => chain([property], property, rules, true),
  FunctionalProperty: functional(false),
  InverseFunctionalProperty: functional(true),
  AsymmetricProperty(property, _, rules): void {
    const [one, other] = [rules.variable(), rules.variable()];
    rules.forbid([rules.edge(one, property, other), rules.edge(other, property, one)]);
  },
  IrreflexiveProperty(property, _, rules): void {
    const subject = rules.variable();
    rules.forbid([rules.edge(subject, property, subject)]);
  },
  AllDisjointClasses: (node, _, rules, graph) =>
    pairwise(members(graph.value(node, 'members'), graph), rules, graph, disjoint),
  AllDisjointProperties: (node, _, rules, graph) =>
    pairwise(members(graph.value(node, 'members'), graph), rules, graph, disjointProperties),
  AllDifferent(node, _, rules, graph): void {
    const differentFrom = graph.store.terms.iri(`${OWL}differentFrom`);
    const distinct = members(graph.value(node, 'members') ?? graph.value(node, 'distinctMembers'), graph);
    pairwise(distinct, rules, graph, (one, other) => rules.add([], [[triple(one, differentFrom, other)]]));
  },
  ReflexiveProperty: untranslatable,
  NegativePropertyAssertion: untranslatable,
};

function translationOf([subject, predicate, object]: Triple, graph: OwlGraph): Translation | undefined {
  const { terms } = graph.store;
  const keyword = graph.keyword(predicate);
  if (keyword === 'type') {
    if (terms.term(object).value === 'http://www.w3.org/2003/11/swrl#Imp') return untranslatable;
    return terms.isBlank(object)
      ? (member, type, rules): void => rules.conclude([], member, type)
      : BY_TYPE[graph.keyword(object)];
  }
  if (DEFINITIONS.includes(keyword)) return terms.isBlank(subject) ? undefined : definition;
  const isExpression = keyword === 'inverseOf' && terms.isBlank(subject);
  return isExpression || graph.isA(subject, 'AnnotationProperty') || !Object.hasOwn(BY_PREDICATE, keyword)
    ? undefined
    : BY_PREDICATE[keyword];
}

const definition: Translation = (named, _, rules, graph) =>
  bothWays(subClass)(named, graph.definitionOf(named), rules, graph);

const isAxiom = (fact: Triple, graph: OwlGraph): boolean => translationOf(fact, graph) !== undefined;

/** `scope` keeps the helper classes of different files apart. */
export function axiomsOf(graph: OwlGraph, scope: string): Axiom[] {
  return graph.triples.flatMap((fact, position): Axiom[] => {
    const translate = translationOf(fact, graph);
    if (!translate) return [];
    const name = fact.map((term) => graph.describe(term)).join(' ');
    const rules = new ClassRules(graph, name, `${scope}${position}`);
    const triples = graph.closure([fact], (other) => isAxiom(other, graph));
    try {
      translate(fact[0], fact[2], rules, graph);
      return [{ name, triples, rules: rules.rules }];
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      return [{ name, triples, rules: undefined, partialRules: rules.rules }];
    }
  });
}
