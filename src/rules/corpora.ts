/**
 * A cosine and `sw:nearest` weigh by the local values of some properties. A rule need not name those: they are the
 * properties whose patterns bind the texts that it compares.
 */
import { unique } from '../collections.js';
import { SamewiseError } from '../errors.js';
import type { Dictionary } from '../terms/dictionary.js';
import { iriText } from '../terms/term-text.js';
import { COSINES, NEAREST } from './functions/similarity.js';
import {
  type Arg,
  type Call,
  type Conjunction,
  type Expression,
  isCall,
  isVariable,
  variablesOfExpression,
} from './rule.js';

const MOST_NEAREST = 1000;
const DEFAULT_COSINE = [...COSINES].find(([, name]) => name === 'gramCosine')![0];

/** A pattern under `NOT` or in an aggregate sees those around it too. */
type Scopes = readonly Conjunction[];

const propertyBinding = (variable: Arg, scopes: Scopes): Arg | undefined =>
  scopes
    .flatMap(({ body }) => body)
    .find(({ predicate, args }) => !isVariable(predicate) && args.length === 2 && args[1] === variable)
    ?.predicate;

function propertiesBehind(expression: Expression, scopes: Scopes): Arg[] {
  const variables = new Set(variablesOfExpression(expression));
  const conditions = scopes.flatMap((scope) => scope.conditions);
  for (const variable of variables) {
    const definition = conditions.find(({ target }) => target === variable)?.expression;
    for (const input of variablesOfExpression(definition ?? variable)) variables.add(input);
  }
  return [...variables].flatMap((variable) => propertyBinding(variable, scopes) ?? []);
}

const isIriConstant = (arg: Expression, terms: Dictionary): arg is Arg =>
  !isCall(arg) && !isVariable(arg) && terms.isIri(arg);

function completeCosine(cosine: Call, scopes: Scopes, terms: Dictionary): Call {
  const named = cosine.args.slice(2);
  if (!named.every((arg) => isIriConstant(arg, terms))) {
    const problem = `after its two texts, sw:${COSINES.get(cosine.name)} takes only properties`;
    throw new SamewiseError('rule-syntax', problem, 'Name those whose values give the frequencies, or none.');
  }
  return named.length > 0
    ? cosine
    : { ...cosine, args: [...cosine.args, ...unique(propertiesBehind(cosine, scopes))] };
}

/** In full it is `sw:nearest(?a, ?b, count, cosine, property of ?a, property of ?b)`. */
function completeNearest(nearest: Call, scopes: Scopes, terms: Dictionary): Call {
  const [left, right, count, cosine = terms.intern(iriText(DEFAULT_COSINE)), ...named] = nearest.args;
  const refusal = (problem: string): SamewiseError =>
    new SamewiseError(
      'rule-syntax',
      `sw:nearest ${problem}`,
      'Write it as in: ?x :name ?a . ?y :title ?b FILTER(sw:nearest(?a, ?b, 3))',
    );
  const amount = isCall(count!) || isVariable(count!) ? NaN : Number(terms.term(count!).value);
  if (!Number.isInteger(amount) || amount < 1 || amount > MOST_NEAREST)
    throw refusal(`needs a count from 1 to ${MOST_NEAREST} in third place`);
  if (!isIriConstant(cosine, terms) || !COSINES.has(terms.term(cosine).value))
    throw refusal('ranks by sw:gramCosine or sw:tokenCosine');
  const properties = [left!, right!].map((text, side) => {
    const property = isCall(text) ? undefined : (named[side] ?? propertyBinding(text, scopes));
    if (property !== undefined && isIriConstant(property, terms)) return property;
    throw refusal('compares the values of two properties as they stand, and folds them itself');
  });
  return { ...nearest, args: [left!, right!, count!, cosine, ...properties] };
}

/** The conjunction with the properties named in each such call. `finish` may replace a complete `sw:nearest`. */
export function withCorpora(
  scope: Conjunction,
  terms: Dictionary,
  finish: (nearest: Call) => Call = (nearest): Call => nearest,
  outer: Scopes = [],
): Conjunction {
  const scopes = [scope, ...outer];
  const completed = (expression: Expression, seen: Scopes): Expression => {
    if (!isCall(expression)) return expression;
    const { name, pattern, aggregate } = expression;
    if (pattern) {
      const of = aggregate?.of === undefined ? undefined : completed(aggregate.of, [pattern, ...seen]);
      const inner = { ...expression, pattern: withCorpora(pattern, terms, finish, seen) };
      return aggregate ? { ...inner, aggregate: { ...aggregate, of } } : inner;
    }
    if (name === NEAREST) return finish(completeNearest(expression, seen, terms));
    const call = { ...expression, args: expression.args.map((arg) => completed(arg, seen)) };
    return COSINES.has(name) ? completeCosine(call, seen, terms) : call;
  };
  return {
    body: scope.body,
    conditions: scope.conditions.map((each) => ({ ...each, expression: completed(each.expression, scopes) })),
  };
}
