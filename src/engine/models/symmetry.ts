import { homomorphism, type Mapping } from '../../rules/homomorphism.js';
import {
  type Arg,
  type Condition,
  isCall,
  isVariable,
  modelIn,
  type Rule,
  substituteInCondition,
} from '../../rules/rule.js';

function keyOf({ expression, target }: Condition): string {
  const commutes = isCall(expression) && ['=', '!='].includes(expression.name);
  const operands = commutes && expression.args.map((arg) => JSON.stringify(arg)).sort();
  return JSON.stringify([target, commutes ? [expression.name, operands] : expression]);
}

/** Whether the rule carries a model, and finds each of its pairs both ways round, as a key within one table does. */
export function isSymmetricKey({ head, body, conditions }: Rule): boolean {
  const [x, y] = head[0]!.args as [Arg, Arg];
  if (!conditions.some(modelIn) || !isVariable(x) || !isVariable(y)) return false;
  if (body.some(({ scope }) => scope !== body[0]!.scope)) return false;
  const tests = conditions.filter((condition) => !modelIn(condition));
  const keys = new Set(tests.map(keyOf));
  const keepsTests = (mapping: Mapping): boolean =>
    tests.every((test) => keys.has(keyOf(substituteInCondition(test, (arg) => mapping.get(arg) ?? arg))));
  const swap = new Map([
    [x, y],
    [y, x],
  ]);
  return homomorphism(body, body, swap, keepsTests) !== undefined;
}
