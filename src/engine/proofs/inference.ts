import type { Frame } from '../../rules/evaluator.js';
import { NEAREST } from '../../rules/functions/similarity.js';
import { RulePrinter } from '../../rules/print.js';
import {
  type Arg,
  type Call,
  callsAny,
  type Condition,
  modelIn,
  patternIn,
  substituteInCondition,
  variablesOfCondition,
} from '../../rules/rule.js';
import type { Fact } from '../../store/store.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { valueIn } from '../join/query.js';
import { scoreLines } from '../models/score-text.js';
import type { EngineRule } from '../program/engine-rule.js';
import type { Program } from '../program/program.js';
import type { Runtime } from '../runtime.js';
import type { Inference } from './derivation.js';
import { instance } from './rule-matcher.js';

export interface ProofContext {
  readonly program: Program;
  readonly runtime: Runtime;
  readonly prefixes: Prefixes;
}

/** For a condition that carries a model, each field's weight. */
export function weightsIn(
  { expression }: Condition,
  frame: Frame,
  { runtime, prefixes }: Omit<ProofContext, 'program'>,
): string[] {
  const { model, args } = expression as Call;
  const [x, y] = args.map((arg) => valueIn(frame, arg as Arg));
  return scoreLines(model!, runtime.models.scorerOf(model!).explain(x!, y!), prefixes);
}

/** The step that a match of the rule's body makes, in the user's own terms. */
export function inferenceOf(
  rule: EngineRule,
  fact: Fact,
  frame: Frame,
  context: ProofContext,
): Inference & { premises: readonly Fact[] } {
  const {
    program,
    runtime: { store },
    prefixes,
  } = context;
  const { name, given = [] } = program.writtenRule(rule, frame);
  const printer = new RulePrinter(store.terms, prefixes, rule.variables);
  // The engine's own tables have blank names, and hold nothing that a proof should cite.
  const cited = [...given, ...rule.body].filter(
    ({ predicate }) => !store.tables.has(predicate) || store.terms.isIri(predicate),
  );
  const noted = rule.conditions.filter((each) => patternIn(each) ?? callsAny(each.expression, [NEAREST]));
  const notes = noted.flatMap((condition) => {
    if (modelIn(condition)) return weightsIn(condition, frame, context);
    const shared = variablesOfCondition(condition);
    return printer.condition(
      substituteInCondition(condition, (arg) => (shared.includes(arg) ? frame[~arg]! : arg)),
    );
  });
  return {
    fact,
    rule: name,
    premises: cited.map((atom) => instance(atom, frame)),
    ...(notes.length > 0 && { notes }),
  };
}
