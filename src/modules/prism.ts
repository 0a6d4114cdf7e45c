/**
 * PrisM (Armas Romero, Kaminski, Cuenca Grau and Horrocks). The rules are strengthened to Datalog and run on a few
 * start facts. The module is every rule that occurs in some proof of a relevant fact.
 */
import { entryOf, groupBy } from '../collections.js';
import type { EngineRule } from '../engine/program/engine-rule.js';
import { Program } from '../engine/program/program.js';
import { instance, RuleMatcher } from '../engine/proofs/rule-matcher.js';
import { Runtime } from '../engine/runtime.js';
import { saturation } from '../engine/saturation.js';
import { withEquality } from '../existential/index.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  innerAtoms,
  isVariable,
  type Rule,
  variablesOfAtom,
} from '../rules/rule.js';
import { type Fact, Store } from '../store/store.js';
import type { Dictionary, TermId } from '../terms/dictionary.js';
import { CONTRADICTION, EQUALS, RDF_TYPE, SAME_AS, SW } from '../terms/vocabulary.js';

export const PRESERVED = ['implication', 'classification', 'fact', 'query', 'model', 'locality'] as const;
export type Preserved = (typeof PRESERVED)[number];

/** A class, property or table, with the number of its places. */
export interface Predicate {
  readonly id: TermId;
  readonly arity: number;
}

export function predicateIn({ predicate, args }: Atom, type: TermId): Predicate {
  return predicate === type ? { id: args[1]!, arity: 1 } : { id: predicate, arity: args.length };
}

/** A rule that negates, or that ranges over predicates or classes, has no sound strengthening. */
export function isTranslatable(rule: Rule, type: TermId): boolean {
  return (
    !rule.leftOut &&
    innerAtoms(rule).length === 0 &&
    [...rule.body, rule.head, ...(rule.alternatives ?? [])]
      .flat()
      .every((atom) => !isVariable(predicateIn(atom, type).id))
  );
}

/** The positions of the rules in the module. All must be translatable. */
export async function prismModule(
  rules: readonly Rule[],
  signature: readonly Predicate[],
  preserved: Preserved,
  terms: Dictionary,
  seconds: number = Infinity,
  signal?: AbortSignal,
): Promise<Set<number>> {
  const store = new Store(terms);
  const [type, star] = [terms.iri(RDF_TYPE), terms.iri(`${SW}*`)];
  const isCritical = preserved !== 'implication' && preserved !== 'classification';
  const sharesNodes = preserved === 'model' || preserved === 'locality';
  const factOf = ({ id, arity }: Predicate, args: readonly TermId[]): Fact =>
    arity === 1 ? [args[0]!, type, id] : [args[0]!, id, args[1]!, ...args.slice(2)];
  const starts = signature.map((predicate) => ({
    predicate,
    args: Array.from({ length: predicate.arity }, (_, place) =>
      isCritical ? star : terms.iri(`${SW}start/${predicate.id}/${predicate.arity}/${place}`),
    ),
  }));
  store.beginSource('start');
  for (const { predicate, args } of starts) store.stateFact(factOf(predicate, args));

  const strengthened = rules.map((rule, position): Rule => {
    // The facts may name any constant, and * stands for them all. Conditions are dropped, so what they compute is unknown too.
    const matched = rule.body.flatMap(variablesOfAtom);
    const replace = (arg: Arg): Arg => {
      if (!isVariable(arg)) return isCritical ? star : arg;
      const isFresh = !sharesNodes && (!isCritical || rule.existentials?.variables.includes(arg));
      return matched.includes(arg) ? arg : isFresh ? terms.iri(`${SW}node/${position}/${~arg}`) : star;
    };
    const mapped = ({ predicate, args }: Atom): Atom => ({
      predicate,
      args: args.map((arg, place) => (predicate === type && place === 1 ? arg : replace(arg))),
    });
    const { name, variables, equates } = rule;
    return {
      name,
      variables,
      equates,
      head: [rule.head, ...(rule.alternatives ?? [])].flat().map(mapped),
      body: rule.body.map(mapped),
      conditions: [],
    };
  });
  const program = new Program(withEquality(strengthened, store), store);
  const runtime = new Runtime(store);
  runtime.meter.start(seconds, signal);
  await saturation(program.rules, runtime).run();
  runtime.meter.liftDeadline();

  const all = factsIn(store);
  const keyOf = ({ id, arity }: Predicate): string => `${id} ${arity}`;
  const inSignature = new Set(signature.map(keyOf));
  const predicateOfFact = ([subject, predicate, ...rest]: Fact): Predicate =>
    predicateIn({ predicate, args: [subject, ...rest] }, type);
  const startOf = new Map(starts.map(({ predicate, args }) => [args.join(), predicate]));
  const isImplied = (fact: Fact): boolean => {
    const predicate = predicateOfFact(fact);
    const start = startOf.get([fact[0], ...(predicate.arity === 1 ? [] : fact.slice(2))].join());
    return start !== undefined && start.id !== predicate.id;
  };
  const isOverSignature = (fact: Fact): boolean => inSignature.has(keyOf(predicateOfFact(fact)));
  const tests: Record<Preserved, (fact: Fact) => boolean> = {
    implication: (fact) => isImplied(fact) && isOverSignature(fact),
    classification: isImplied,
    fact: (fact) => isStart(fact),
    query: isOverSignature,
    model: (fact) => isStart(fact),
    locality: () => true,
  };
  const startKeys = new Set(starts.map(({ predicate, args }) => factOf(predicate, args).join()));
  const isStart = (fact: Fact): boolean => startKeys.has(fact.join());
  // Where * stands for every constant, an equality on it may equate two different ones.
  const [contradiction, ...equalities] = [CONTRADICTION, SAME_AS, EQUALS].map((iri) => terms.iri(iri));
  const isAlwaysRelevant = (fact: Fact): boolean =>
    fact[1] === contradiction ||
    (isCritical && rules.some(({ equates }) => equates) && equalities.includes(fact[1]));
  const used = support(
    all.filter((fact) => isAlwaysRelevant(fact) || tests[preserved](fact)),
    program,
    runtime,
    type,
  );
  return new Set([...used].filter((position) => position < rules.length));
}

function factsIn(store: Store): Fact[] {
  return [...store.properties, ...[...store.tables].filter(([name]) => store.terms.isIri(name))].flatMap(
    ([predicate, relation]) =>
      Array.from(
        { length: relation.size },
        (_, row) => [relation.at(row, 0), predicate, ...relation.tuple(row).subarray(1)] as unknown as Fact,
      ),
  );
}

/** Backwards through every instance of every rule. */
function support(relevant: readonly Fact[], program: Program, runtime: Runtime, type: TermId): Set<number> {
  const heads = program.rules.flatMap((rule) => rule.head.map((head): [EngineRule, Atom] => [rule, head]));
  const classOf = (predicate: TermId, object: Arg): number =>
    predicate === type ? Math.max(object, -1) : -1;
  const byPredicate = groupBy(
    heads,
    ([, { predicate, args }]) => `${predicate} ${classOf(predicate, args[1]!)}`,
  );
  const matchers = new Map<Atom, RuleMatcher>();
  const positions = new Map(program.written.map((rule, position) => [rule, position]));
  const facts = new Map(relevant.map((fact) => [fact.join(), fact]));
  const used = new Set<number>();
  for (const fact of facts.values()) {
    for (const [rule, head] of [...new Set([classOf(fact[1], fact[2]), -1])].flatMap(
      (each) => byPredicate.get(`${fact[1]} ${each}`) ?? [],
    )) {
      for (const frame of entryOf(
        matchers,
        head,
        () => new RuleMatcher(rule, head, runtime, [...boundVariables(rule)]),
      ).findAll(fact, Infinity)) {
        used.add(positions.get(program.writtenRule(rule, frame))!);
        const premises = rule.body
          .filter(({ predicate }) => !runtime.store.terms.isBlank(predicate))
          .map((atom) => instance(atom, frame));
        for (const premise of premises) facts.set(premise.join(), premise);
      }
    }
  }
  return used;
}
