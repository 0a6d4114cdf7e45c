/**
 * In version 1 a midnight, a zoned day and each integer type had canonical forms of their own, and comparisons proved
 * more differences. What was derived then may now be too little or too much, so it is left for each run to derive.
 */
import {
  type Arg,
  type Atom,
  type Call,
  conclusion,
  type Conjunction,
  isVariable,
  patternIn,
  type Rule,
  substituteInAtom,
} from '../../rules/rule.js';
import type { Relation } from '../../store/relation.js';
import { Store, type Triple } from '../../store/store.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import type { Knowledge } from '../workspace.js';

type Stored = Pick<Knowledge, 'store' | 'rules' | 'propagation'>;

export function fromVersion1(stored: Stored): Stored {
  const { store, rules } = stored;
  const { terms } = store;
  let hasChanged = rules.some(({ conditions }) => conditions.length > 0);
  for (let term = 0; term < terms.size; term++) if (terms.isRetyped(terms.canonical(term))) hasChanged = true;
  if (!hasChanged) return stored;
  return {
    store: statedAnew(stored, lastSchemaEpoch(stored)),
    rules: rules.map((rule) => canonicalRule(rule, terms)),
    propagation: undefined,
  };
}

/** The instances of a rule set rest on what was derived for the schema, before anything else was. */
function lastSchemaEpoch({ store, rules }: Stored): number {
  return rules
    .flatMap(({ given = [] }) => given)
    .reduce((last, { predicate, args }) => {
      const row = store.rowOf([args[0]!, predicate, args[1]!]);
      return row < 0 ? last : Math.max(last, store.relation(predicate).history.epochOf(row));
    }, -1);
}

/** Each row keeps its epoch and its cause, which proofs rest on. */
function statedAnew({ store: old, rules }: Stored, lastKept: number): Store {
  const { terms } = old;
  const store = new Store(terms);
  store.sources.push(...old.sources);
  const copy = ({ size, history }: Relation, add: (row: number) => void): void => {
    for (let row = 0; row < size; row++) {
      const [epoch, cause] = [history.epochOf(row), history.causeOf(row)];
      if (cause >= 0 && epoch > lastKept) continue;
      Object.assign(store.timeline, { epoch, cause });
      add(row);
    }
  };
  for (const [predicate, relation] of old.properties) {
    store.relation(predicate);
    copy(relation, (row) => {
      const fact: Triple = [relation.at(row, 0), predicate, relation.at(row, 1)];
      for (const written of old.spellingsOf(fact)) store.state(terms.canonical(fact[0]), predicate, written);
    });
  }
  const named = new Set(
    rules.flatMap(({ head, body }) => [...head, ...body]).map(({ predicate }) => predicate),
  );
  for (const [name, table] of old.tables) {
    const canonical = (row: number): Int32Array =>
      table.tuple(row).map((term: TermId) => terms.canonical(term));
    // The engine's own tables have no stated rows, and are made again.
    if (named.has(name) || (table.size > 0 && table.history.causeOf(0) < 0))
      copy(table, (row) => store.table(name, table.arity).insert(canonical(row)));
  }
  store.timeline.epoch = old.timeline.epoch;
  store.takeChanged();
  store.sealLocalFacts();
  return store;
}

/** An old canonical form is the typed form of today, which is what expressions and heads keep. */
function canonicalRule(rule: Rule, terms: Dictionary): Rule {
  const canonical = (arg: Arg): Arg => (isVariable(arg) ? arg : terms.canonical(arg));
  const inAtoms = (atoms: readonly Atom[]): Atom[] => atoms.map((atom) => substituteInAtom(atom, canonical));
  const inPatterns = ({ body, conditions }: Conjunction): Conjunction => ({
    body: inAtoms(body),
    conditions: conditions.map((condition) => {
      const pattern = patternIn(condition);
      return pattern
        ? { ...condition, expression: { ...(condition.expression as Call), pattern: inPatterns(pattern) } }
        : condition;
    }),
  });
  return {
    ...rule,
    ...inPatterns(rule),
    head: rule.head.map((atom) =>
      atom.args.length === 2
        ? { ...atom, ...conclusion(atom.args[0]!, atom.predicate, atom.args[1]!, terms) }
        : substituteInAtom(atom, canonical),
    ),
    given: rule.given && inAtoms(rule.given),
    alternatives: rule.alternatives?.map(inAtoms),
  };
}
