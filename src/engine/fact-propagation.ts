/**
 * Fact propagation: SAT(F, R), and the partially instantiated rules PI(F, R). One residual rule stands for all
 * the instances of a rule. Each connected local part of its body becomes a table of the bindings that the
 * part has, and what needs an endpoint or a goal stays as it is.
 */
import { affectedBy, ANY_PREDICATE, isAbout, predicateOf } from '../rules/dependencies.js';
import {
  type Atom,
  connectedParts,
  filtersOn,
  innerAtoms,
  isVariable,
  variablesOfAtom,
  variablesOfCondition,
} from '../rules/rule.js';
import type { TermId } from '../terms/dictionary.js';
import { isAddressOf } from './addresses.js';
import { Clause } from './clause.js';
import { bodyQuery } from './join/query.js';
import { BOOKKEEPING, type EngineRule, tableName } from './program/engine-rule.js';
import type { Program } from './program/program.js';
import type { Remote } from './remote.js';
import type { Runtime } from './runtime.js';
import { saturation } from './saturation.js';
import { Worklist } from './worklist.js';

export interface Propagation {
  /** What is left for QESQ to do. A rule that local facts alone decide is gone. */
  readonly residualRules: readonly EngineRule[];
  /** The predicates whose facts were taken to be all known. An endpoint that serves one voids the residual rules. */
  readonly closedPredicates: readonly TermId[];
}

/** A rule that pairs unrelated facts, as "different birth dates" does, would conclude a square of them. */
function pairsUnrelatedFacts({ head, body }: EngineRule): boolean {
  const concluded = head.flatMap(variablesOfAtom);
  const parts = connectedParts(body).filter((part) => part.flatMap(variablesOfAtom).length > 0);
  return parts.length > 1 && concluded.length > 0;
}

export async function propagateFacts(
  program: Program,
  runtime: Runtime,
  remotes: readonly Remote[],
): Promise<Propagation> {
  const { store } = runtime;
  const { sameAs, differentFrom } = program.identity;
  const isGoalDirected = (rule: EngineRule): boolean =>
    pairsUnrelatedFacts(rule) ||
    Boolean(rule.invents) ||
    innerAtoms(rule).length > 0 ||
    program.identity.roleOf(rule) !== undefined ||
    rule.head.some(({ predicate }) => predicate === differentFrom);
  await saturation(
    program.rules.filter((rule) => !isGoalDirected(rule)),
    runtime,
  ).run();

  const read = new Set(program.rules.flatMap((rule) => [...rule.body, ...innerAtoms(rule)].map(predicateOf)));
  read.delete(ANY_PREDICATE);
  const served = [...read].filter(
    (predicate) =>
      !store.tables.has(predicate) && remotes.some((remote) => remote.serves(store.terms.text(predicate))),
  );
  const unsaturated = program.rules.filter(isGoalDirected).flatMap(({ head }) => head.map(predicateOf));
  // Any question may name an address that the data does not.
  const addresses = [...read].filter((predicate) => isAddressOf(predicate, store.terms));
  const open = affectedBy([...served, ...addresses, ...unsaturated, sameAs, differentFrom], program.rules);
  const isClosed = (atom: Atom): boolean => !isAbout(atom, open);

  const tabulation = new Worklist(runtime);
  const residualRules = program.rules
    .filter((rule) => isGoalDirected(rule) || !rule.body.every(isClosed))
    .map((rule) => residualRule(rule, isClosed, runtime, tabulation));
  await tabulation.run();
  store.sealLocalFacts();
  return {
    residualRules,
    closedPredicates: [...read].filter(
      (predicate) => isClosed({ predicate, args: [] }) && !store.tables.has(predicate),
    ),
  };
}

function residualRule(
  rule: EngineRule,
  isClosed: (atom: Atom) => boolean,
  runtime: Runtime,
  tabulation: Worklist,
): EngineRule {
  const { store } = runtime;
  let { body, conditions } = rule;
  for (const [number, part] of connectedParts(body.filter(isClosed)).entries()) {
    // A lone atom is its own table already.
    if (part.length === 1) continue;
    const variables = [...new Set(part.flatMap(variablesOfAtom))];
    const inside = filtersOn(variables, conditions);
    conditions = conditions.filter((condition) => !inside.includes(condition));
    body = body.filter((atom) => !part.includes(atom));
    const needed = new Set([
      ...[...rule.head, ...body].flatMap(variablesOfAtom),
      ...conditions.flatMap(variablesOfCondition),
    ]);
    const args = variables.filter((variable) => isVariable(variable) && needed.has(variable));
    const predicate = tableName(store.terms, `residual_${rule.cause}_${number}`);
    const conclusions = [{ sink: store.table(predicate, args.length), args }];
    const query = bodyQuery({ ...rule, body: part, conditions: inside }, store, conclusions);
    tabulation.add(new Clause(query, BOOKKEEPING, runtime));
    body = [{ predicate, args }, ...body];
  }
  return { ...rule, body, conditions };
}

/** The rules for QESQ to run on a store that holds the result of `propagation`. */
export function rulesAfter(
  propagation: Propagation | undefined,
  program: Program,
  runtime: Runtime,
  remotes: readonly Remote[],
): readonly EngineRule[] {
  const isServed = (predicate: TermId): boolean =>
    remotes.some((remote) => remote.serves(runtime.store.terms.text(predicate)));
  return !propagation || propagation.closedPredicates.some(isServed)
    ? program.rules
    : propagation.residualRules;
}
