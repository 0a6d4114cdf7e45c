/**
 * Two unequal terms may still stand for one value: a year and a day in it, or anything and an unknown value. Where a
 * comparison would prove a difference, it is an error on such terms. Everywhere else it keeps its plain meaning, so
 * that an event that runs from 1 to 9 April still lasts more than a day.
 */
import { groupBy } from '../collections.js';
import type { Dictionary, TermId } from '../terms/dictionary.js';
import { iriText } from '../terms/term-text.js';
import { CONTRADICTION, DIFFERENT_FROM, SAME_AS } from '../terms/vocabulary.js';
import { COMPATIBLE_DATES, MAY_BE_ONE, ORDERINGS } from './functions/comparison.js';
import { LOG, MATH, N3_ORDERINGS } from './functions/n3.js';
import {
  type Arg,
  type Atom,
  type Call,
  call,
  type Conjunction,
  type Expression,
  isCall,
  isVariable,
  MEANING,
  NOT,
  patternIn,
  type Rule,
  variablesOfExpression,
} from './rule.js';

const ERROR = call('COALESCE');
const EQUALITIES = new Set(['=', 'SAMETERM', `${LOG}equalTo`, `${MATH}equalTo`]);
const OPPOSITES: ReadonlyMap<string, string> = new Map([
  ['!=', '='],
  [`${LOG}notEqualTo`, `${LOG}equalTo`],
  [`${MATH}notEqualTo`, `${MATH}equalTo`],
]);

/** What an operand is about: `STR(?date)` is about `?date`. */
function topicOf(operand: Expression): Expression {
  const [variable, ...others] = new Set(variablesOfExpression(operand));
  return variable === undefined || others.length > 0 ? operand : variable;
}

function carefully(comparison: Call, isEntity: (operand: Expression) => boolean): Expression {
  const { name, args } = comparison;
  const topics = args.map(topicOf);
  const mayBeOne = call(MAY_BE_ONE, ...topics);
  if (ORDERINGS.includes(name) || N3_ORDERINGS.includes(name)) {
    if (args.some((arg) => isCall(arg) || !isVariable(arg))) return comparison;
    const isOpen = call('&&', mayBeOne, call('!', call('SAMETERM', ...args)));
    return call(MEANING, comparison, call('IF', isOpen, ERROR, comparison));
  }
  const equal = { name: OPPOSITES.get(name) ?? name, args };
  if (!EQUALITIES.has(equal.name) || topics.some(isEntity)) return comparison;
  const onlyIfTrue = call('||', equal, ERROR);
  const onlyIfApart = call('&&', call(COMPATIBLE_DATES, ...args), ERROR);
  const meaning = call('IF', mayBeOne, onlyIfTrue, call('COALESCE', equal, onlyIfApart));
  return call(MEANING, comparison, OPPOSITES.has(name) ? call('!', meaning) : meaning);
}

/** `isCareful` says whether a match speaks for a difference. Under `NOT`, that turns round. */
function withCare(
  { body, conditions }: Conjunction,
  entities: readonly Arg[],
  isCareful: boolean,
  isCarefulUnderNot: boolean,
): Conjunction {
  const known = [...entities, ...body.flatMap(({ predicate, args }) => [predicate, args[0]!])];
  const isEntity = (operand: Expression): boolean =>
    !isCall(operand) && isVariable(operand) && known.includes(operand);
  const rewritten = (expression: Expression): Expression => {
    if (!isCall(expression)) return expression;
    const { name, args, pattern } = expression;
    if (pattern && name === NOT)
      return { ...expression, pattern: withCare(pattern, known, isCarefulUnderNot, isCareful) };
    if (pattern) return { ...expression, pattern: withCare(pattern, known, isCareful, isCarefulUnderNot) };
    return isCareful ? carefully({ ...expression, args: args.map(rewritten) }, isEntity) : expression;
  };
  return {
    body,
    conditions: conditions.map((each) => ({ ...each, expression: rewritten(each.expression) })),
  };
}

/** The rules that lead to a difference, and those that lead to sameness. A rule may do both. */
function sidesOf(rules: readonly Rule[], apart: TermId[], together: TermId[]): Set<Rule>[] {
  const heads = rules.flatMap((rule) => rule.head.map(({ predicate }) => ({ predicate, rule })));
  const producers = groupBy(heads, ({ predicate }) => predicate);
  const verdicts = [...apart, ...together];
  const sides = [new Set<Rule>(), new Set<Rule>()];
  const seen = [new Set<Arg>(), new Set<Arg>()];
  const waiting = verdicts.map((predicate): [Arg, number] => [predicate, Number(!apart.includes(predicate))]);
  const visit = ({ body, conditions }: Conjunction, side: number): void => {
    for (const { predicate } of body)
      if (!isVariable(predicate) && !verdicts.includes(predicate)) waiting.push([predicate, side]);
    for (const condition of conditions.filter(patternIn))
      visit(patternIn(condition)!, (condition.expression as Call).name === NOT ? 1 - side : side);
  };
  for (const [predicate, side] of waiting) {
    if (seen[side]!.has(predicate)) continue;
    seen[side]!.add(predicate);
    for (const { rule } of producers.get(predicate) ?? []) {
      sides[side]!.add(rule);
      visit(rule, side);
    }
  }
  return sides;
}

/** The same rules in the same order, with care in each comparison that could prove a difference. */
export function carefulOfDifferences(rules: readonly Rule[], terms: Dictionary): Rule[] {
  const known = (...iris: string[]): TermId[] =>
    iris.map((iri) => terms.find(iriText(iri))).filter((term) => term >= 0);
  const identity = known(SAME_AS, DIFFERENT_FROM);
  const [apart, together] = sidesOf(rules, known(DIFFERENT_FROM, CONTRADICTION), known(SAME_AS));
  const entitiesIn = ({ predicate, args }: Atom): readonly Arg[] =>
    identity.includes(predicate) ? args : [];
  return rules.map((rule) => {
    if (rule.conditions.length === 0) return rule;
    const entities = [...rule.head, ...rule.body].flatMap(entitiesIn);
    return { ...rule, ...withCare(rule, entities, apart!.has(rule), together!.has(rule)) };
  });
}
