/** Spells out PI(F, R), which the engine keeps as one residual rule and a table. */
import {
  type Arg,
  type Atom,
  connectedParts,
  filtersOn,
  type Rule,
  substitute,
  variablesOfAtom,
} from '../rules/rule.js';
import type { Propagation } from './fact-propagation.js';
import { matchesOf } from './join/matches.js';
import type { Program } from './program/program.js';
import type { Runtime } from './runtime.js';

/** Of several unconnected local parts only the first is filled in, because all would give their product. */
export function* partialInstances(
  { residualRules, closedPredicates }: Propagation,
  program: Program,
  runtime: Runtime,
): Generator<Rule> {
  const { store } = runtime;
  const isClosed = ({ predicate }: Atom): boolean =>
    closedPredicates.includes(predicate) || store.tables.has(predicate);
  for (const rule of residualRules.map(({ cause }) => program.ruleOf(cause))) {
    const parts = connectedParts(rule.body.filter(isClosed));
    const part = parts.find((atoms) => atoms.includes(rule.body[0]!)) ?? parts[0] ?? [];
    const args = [...new Set(part.flatMap(variablesOfAtom))];
    const decided = filtersOn(args, rule.conditions);
    const bindings = matchesOf({ ...rule, body: part, conditions: decided }, args, runtime);
    const rest = {
      ...rule,
      body: rule.body.filter((atom) => !part.includes(atom)),
      conditions: rule.conditions.filter((each) => !decided.includes(each)),
    };
    for (let row = 0; row < bindings.size; row++) {
      const fill = (arg: Arg): Arg => (args.includes(arg) ? bindings.at(row, args.indexOf(arg)) : arg);
      const { name, weight } = rule.member === undefined ? rule : program.written[fill(rule.member)]!;
      yield { ...substitute(rest, fill), name, weight };
    }
  }
}
