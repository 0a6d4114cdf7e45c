/** The places where a rule needs two values to be equal, or compares them. */
import { unique } from '../collections.js';
import {
  type Arg,
  type Atom,
  type Expression,
  isCall,
  isVariable,
  type Rule,
  variablesOfExpression,
} from '../rules/rule.js';
import { type Column, OBJECT, SUBJECT } from './holders.js';

/** A value that comes from the facts of one subject. */
export interface Side {
  readonly atom: Atom;
  readonly column: Column;
  /** The variable in that column, or what the rule computes from it. */
  readonly expression: Expression;
  /** The atoms whose objects are the expression's other inputs. */
  readonly others: readonly Atom[];
}

export interface Join {
  readonly sides: readonly [Side, Side];
  /** Only `term` tells 1 from 1.0. An `order` is any comparison that needs no equality. */
  readonly by: 'term' | 'value' | 'order';
}

const ORDERS = new Set(['!=', '<', '<=', '>', '>=']);

const readsFacts = (expression: Expression): boolean =>
  isCall(expression) && (expression.pattern !== undefined || expression.args.some(readsFacts));

/** `atoms` are those of the body whose facts can be sampled. */
export function joinsOf({ conditions }: Rule, atoms: readonly Atom[]): Join[] {
  const usesOf = (variable: Arg): Side[] =>
    [OBJECT, SUBJECT].flatMap((column) =>
      atoms
        .filter(({ args }) => args[column] === variable)
        .map((atom) => ({ atom, column, expression: variable, others: [] })),
    );

  /** The expression with each `SET` variable replaced by what it stands for. */
  const inlined = (expression: Expression, open: readonly Arg[]): Expression => {
    if (isCall(expression)) return { ...expression, args: expression.args.map((arg) => inlined(arg, open)) };
    const definition = conditions.find(({ target }) => target === expression);
    const isKept = !definition || open.includes(expression) || usesOf(expression).length > 0;
    return isKept ? expression : inlined(definition.expression, [...open, expression]);
  };

  const sidesOf = (written: Expression): Side[] => {
    const expression = inlined(written, []);
    const [first, ...rest] = unique(variablesOfExpression(expression));
    if (first === undefined || readsFacts(expression)) return [];
    return usesOf(first).flatMap((side) => {
      const others = rest.flatMap(
        (input) =>
          atoms.find(({ args }) => args[SUBJECT] === side.atom.args[SUBJECT] && args[OBJECT] === input) ?? [],
      );
      return others.length === rest.length ? [{ ...side, expression, others }] : [];
    });
  };

  const between = (lefts: readonly Side[], rights: readonly Side[], by: Join['by']): Join[] =>
    lefts.slice(0, 1).flatMap((left) => rights.slice(0, 1).map((right) => ({ sides: [left, right], by })));

  const tested = (expression: Expression, isRequired: boolean): Join[] => {
    if (!isCall(expression) || expression.pattern) return [];
    const { name, args } = expression;
    const equality = name === '=' ? 'value' : name === 'SAMETERM' ? 'term' : undefined;
    if (!equality && !ORDERS.has(name))
      return args.flatMap((arg) => tested(arg, isRequired && name === '&&'));
    return between(sidesOf(args[0]!), sidesOf(args[1]!), (isRequired && equality) || 'order');
  };

  const shared = unique(atoms.flatMap(({ args }) => args.filter(isVariable))).flatMap((variable) => {
    const [first, ...later] = usesOf(variable);
    return later.flatMap((use) => between([first!], [use], 'term'));
  });
  const conditional = conditions.flatMap(({ expression, target }, position) => {
    if (target === undefined) return tested(expression, true);
    const earlier = conditions.slice(0, position).some((other) => other.target === target);
    return between(sidesOf(expression), earlier ? sidesOf(target) : usesOf(target), 'term');
  });
  return [...shared, ...conditional].filter(({ sides: [left, right] }) => left.atom !== right.atom);
}
