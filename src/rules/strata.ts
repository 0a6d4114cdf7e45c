/** Which rules can feed which, and so the order in which negation and aggregates are safe. */
import { entryOf, groupBy } from '../collections.js';
import { SamewiseError } from '../errors.js';
import { components, type Graph, shortestPath } from '../graph.js';
import { ANY_PREDICATE, predicateOf } from './dependencies.js';
import { type Atom, innerAtoms, isVariable, modelIn, type Rule } from './rule.js';

const mayEqual = (left: number, right: number): boolean =>
  left === right || isVariable(left) || isVariable(right);

/** Finds the rules that can conclude a fact that matches an atom, by its constants. */
export class Producers {
  private readonly byPredicate: Map<number, (readonly [Atom, number])[]>;
  private readonly known = new Map<string, number[]>();

  constructor(rules: readonly Rule[]) {
    const heads = rules.flatMap(({ head }, position) => head.map((atom) => [atom, position] as const));
    this.byPredicate = groupBy(heads, ([atom]) => predicateOf(atom));
  }

  /** Their positions. */
  of(atom: Atom): readonly number[] {
    if (atom.scope === 'stated') return [];
    return entryOf(this.known, [atom.predicate, ...atom.args].map((arg) => Math.max(arg, -1)).join(), () =>
      (isVariable(atom.predicate) ? [...this.byPredicate.keys()] : [atom.predicate, ANY_PREDICATE])
        .flatMap((predicate) => this.byPredicate.get(predicate) ?? [])
        .filter(
          ([{ args }]) =>
            args.length === atom.args.length &&
            args.every((arg, column) => mayEqual(arg, atom.args[column]!)),
        )
        .map(([, position]) => position),
    );
  }
}

/** The atoms whose matches must all be known before the rule may fire. */
const closedAtoms = (rule: Rule): readonly Atom[] => [
  ...innerAtoms(rule),
  ...(rule.runsOnce ? rule.body : []),
];

/** The stratum of each rule. */
export function stratify(rules: readonly Rule[]): number[] {
  const strata = rules.map(() => 0);
  if (rules.every((rule) => closedAtoms(rule).length === 0)) return strata;
  const producers = new Producers(rules);
  const strict = rules.map((rule) => new Set(closedAtoms(rule).flatMap((atom) => producers.of(atom))));
  const needs: Graph = rules.map(({ body }, position) => [
    ...new Set([...strict[position]!, ...body.flatMap((atom) => producers.of(atom))]),
  ]);
  for (const members of components(needs)) {
    const inside = new Set(members);
    let stratum = 0;
    for (const member of members) {
      for (const needed of needs[member]!) {
        const isStrict = strict[member]!.has(needed);
        if (isStrict && inside.has(needed))
          throw cycleError(
            [member, ...shortestPath(needs, needed, member)].map((position) => rules[position]!),
          );
        stratum = Math.max(stratum, strata[needed]! + Number(isStrict));
      }
    }
    for (const member of members) strata[member] = stratum;
  }
  return strata;
}

function cycleError(cycle: readonly Rule[]): SamewiseError {
  const [first] = cycle as [Rule];
  const reading = first.conditions.some(modelIn) ? 'a field of its model' : 'NOT or an aggregate';
  const through = innerAtoms(first).length > 0 ? reading : 'a blank node in its head';
  const problem = `rule ${first.name} depends on itself through ${through}: ${cycle.map(({ name }) => name).join(' needs ')}`;
  return new SamewiseError(
    'rule-cycle',
    problem,
    'Let one of these rules conclude a predicate or class of its own.',
    first.location,
  );
}
