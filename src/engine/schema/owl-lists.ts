/** The rules of OWL 2 RL whose length depends on a list, which no rule file can state. */
import { type Arg, type Atom, call, type Condition, type Rule, triple } from '../../rules/rule.js';
import { factsOf, membersOfList } from '../../store/lists.js';
import type { Store } from '../../store/store.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { OWL, RDF, RDF_TYPE, RDFS } from '../../terms/vocabulary.js';
import { BOOKKEEPING, tableName } from '../program/engine-rule.js';
import type { Runtime } from '../runtime.js';

const LIST_PROPERTIES = [
  'intersectionOf',
  'unionOf',
  'oneOf',
  'propertyChainAxiom',
  'hasKey',
  'members',
  'distinctMembers',
];
const [X, Y] = [~0, ~1];

const unequal = (one: Arg, other: Arg): Condition[] => [{ expression: call('!=', one, other) }];

/** What the rules here read. */
export function listAtoms(terms: Dictionary): Atom[] {
  return [`${RDF}first`, `${RDF}rest`, ...LIST_PROPERTIES.map((name) => OWL + name)].map((iri) =>
    triple(X, terms.iri(iri), Y),
  );
}

export function listRules({ store }: Runtime): Rule[] {
  return LIST_PROPERTIES.flatMap((name) => {
    const predicate = store.terms.iri(OWL + name);
    return factsOf(predicate, store).flatMap(([subject, , list]) => {
      const members = membersOfList(list, store) ?? [];
      const variables = ['x', 'y', ...members.map((_, position) => `v${position}`)];
      const common = { variables, given: [triple(subject, predicate, list)], body: [], conditions: [] };
      return members.length === 0
        ? []
        : rulesFor(name, subject, list, members, store).map((rule): Rule => ({ ...common, ...rule }));
    });
  });
}

function rulesFor(
  axiom: string,
  subject: TermId,
  list: TermId,
  members: readonly TermId[],
  store: Store,
): (Pick<Rule, 'name' | 'head'> & Partial<Rule>)[] {
  const { terms } = store;
  const owl = (name: string): TermId => terms.iri(OWL + name);
  const [type, subClassOf] = [terms.iri(RDF_TYPE), terms.iri(`${RDFS}subClassOf`)];
  const value = (position: number): number => ~(2 + position);
  const pairwise = (predicate: TermId): Atom[] =>
    members.flatMap((one, position) =>
      members.slice(position + 1).map((other) => triple(one, predicate, other)),
    );
  const isA = (name: string): boolean => store.rowOf([subject, type, owl(name)]) >= 0;
  switch (axiom) {
    case 'intersectionOf':
      return [
        {
          name: 'cls-int1',
          head: [triple(X, type, subject)],
          body: members.map((each) => triple(X, type, each)),
        },
        { name: 'scm-int', head: members.map((member) => triple(subject, subClassOf, member)) },
      ];
    case 'unionOf':
      return [{ name: 'scm-uni', head: members.map((member) => triple(member, subClassOf, subject)) }];
    case 'oneOf':
      return [{ name: 'cls-oo', head: members.map((member) => triple(member, type, subject)) }];
    case 'propertyChainAxiom': {
      const body = members.map((property, step) =>
        triple(step === 0 ? X : value(step - 1), property, step === members.length - 1 ? Y : value(step)),
      );
      return [{ name: 'prp-spo2', head: [triple(X, subject, Y)], body }];
    }
    case 'hasKey': {
      const body = [X, Y].flatMap((entity) => [
        triple(entity, type, subject),
        ...members.map((property, position) => triple(entity, property, value(position))),
      ]);
      return [{ name: 'prp-key', head: [triple(X, owl('sameAs'), Y)], body, conditions: unequal(X, Y) }];
    }
    default: {
      if (isA('AllDisjointClasses')) return [{ name: 'cax-adc', head: pairwise(owl('disjointWith')) }];
      if (isA('AllDisjointProperties'))
        return [{ name: 'prp-adp', head: pairwise(owl('propertyDisjointWith')) }];
      if (!isA('AllDifferent')) return [];
      // A table, because the pairs of a long list are too many to write out.
      const table = tableName(terms, `distinct_${list}`);
      store.timeline.begin(BOOKKEEPING);
      for (const [position, member] of members.entries())
        store.table(table, 2).insert(Int32Array.of(member, terms.iri(`${RDF}_${position + 1}`)));
      const body = [triple(X, table, value(0)), triple(Y, table, value(1))];
      const head = [triple(X, owl('differentFrom'), Y)];
      return members.length < 2
        ? []
        : [{ name: 'eq-diff2', head, body, conditions: unequal(value(0), value(1)) }];
    }
  }
}
