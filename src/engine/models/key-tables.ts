/**
 * A blocking key of several parts, such as a surname's first letters and a year. Joined part by part, an entity
 * meets all that share one part, which may be thousands. So the keys of the other side go into a table, once, and
 * each entity looks its whole key up there.
 */
import { unique } from '../../collections.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  type Condition,
  type Conjunction,
  type Expression,
  inputsOf,
  isCall,
  isVariable,
  modelIn,
  patternIn,
  variablesOfConjunction,
  variablesOfExpression,
} from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import { SW } from '../../terms/vocabulary.js';
import { type EngineRule, tableName } from '../program/engine-rule.js';

/** Two results of these are equal only if they are one term. */
const KEY_FUNCTIONS = [
  ...['STR', 'SUBSTR', 'LCASE', 'UCASE', 'STRBEFORE', 'STRAFTER', 'REPLACE', 'CONCAT', 'YEAR'],
  ...['fold', 'phoneticKey', 'directName', 'nameSpelling'].map((name) => SW + name),
];

/** The atoms about an entity, and about its values. */
function describing(entity: Arg, body: readonly Atom[]): Atom[] {
  const subjects = new Set([entity]);
  for (const subject of subjects)
    for (const { args } of body) if (args[0] === subject && isVariable(args[1] ?? 0)) subjects.add(args[1]!);
  return body.filter(({ args }) => subjects.has(args[0]!));
}

/** The atoms with the conditions that they decide. */
function sideOf(body: readonly Atom[], conditions: readonly Condition[]): Conjunction {
  const plain = conditions.filter((condition) => !patternIn(condition));
  const bound = boundVariables({ body, conditions: plain });
  return { body, conditions: plain.filter((each) => inputsOf(each).every((input) => bound.has(input))) };
}

/** The operands of each `=` between a key that is computed on the near side and one on the far side. */
function computedKeys({ conditions }: Conjunction, near: Conjunction, far: Conjunction): Expression[][] {
  const isKeyOf = (side: Conjunction, operand: Expression): boolean => {
    const source = conditions.find(({ target }) => target === operand)?.expression ?? operand;
    const bound = boundVariables(side);
    return (
      isCall(source) &&
      KEY_FUNCTIONS.includes(source.name) &&
      variablesOfExpression(operand).every((input) => bound.has(input))
    );
  };
  const keysIn = (test: Expression): Expression[][] => {
    if (isCall(test) && test.name === '&&') return test.args.flatMap(keysIn);
    const orders = isCall(test) && test.name === '=' ? [[...test.args], test.args.toReversed()] : [];
    return orders.filter(([one, other]) => isKeyOf(near, one!) && isKeyOf(far, other!)).slice(0, 1);
  };
  return conditions.flatMap(({ expression, target }) => (target === undefined ? keysIn(expression) : []));
}

/** For a rule that carries a model, when its head's `column` is known: the table's rule, and one that reads it. */
export function keyedRules(
  rule: EngineRule,
  column: number,
  isAtHand: (atom: Atom) => boolean,
  store: Store,
): { table: EngineRule; rule: EngineRule } | undefined {
  if (!rule.conditions.some(modelIn) || rule.invents) return undefined;
  const { head, body, conditions } = rule;
  const near = sideOf(describing(head[0]!.args[column]!, body), conditions);
  const far = sideOf(
    body.filter((atom) => !near.body.includes(atom)),
    conditions.filter((each) => !near.conditions.includes(each)),
  );
  const isOneEntity = describing(head[0]!.args[1 - column]!, far.body).length === far.body.length;
  if (near.body.length === 0 || !isOneEntity || !far.body.every(isAtHand)) return undefined;
  const [known, offered] = [boundVariables(near), boundVariables(far)];
  const computed = computedKeys(rule, near, far);
  if (computed.length === 0 && [...offered].filter((each) => known.has(each)).length < 2) return undefined;

  const keys = computed.map((_, position) => ~(rule.variables.length + position));
  const variables = [...rule.variables, ...keys.map((key) => `_${~key}`)];
  const computing = (side: number): Condition[] =>
    keys.map((target, position) => ({ target, expression: computed[position]![side]! }));
  const rest = [...computing(0), ...conditions.filter((each) => !far.conditions.includes(each))];
  const needed = variablesOfConjunction({ body: [...head, ...near.body], conditions: rest });
  const args = unique(needed.filter((each) => offered.has(each) || keys.includes(each)));
  const row = { predicate: tableName(store.terms, `keys_${store.tables.size}`), args };
  store.table(row.predicate, args.length);
  return {
    table: {
      ...rule,
      variables,
      head: [row],
      body: far.body,
      conditions: [...far.conditions, ...computing(1)],
      isWhole: true,
    },
    rule: { ...rule, variables, body: [...near.body, row], conditions: rest, keepsOrder: true },
  };
}
