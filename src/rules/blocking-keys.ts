/** A rule that pairs two entities, seen as what it asks of each, and the key on which the two must agree. */
import {
  type Arg,
  type Atom,
  type Condition,
  type Conjunction,
  type Expression,
  inputsOf,
  isCall,
  isVariable,
  type Rule,
  variablesOfAtom,
  variablesOfExpression,
} from './rule.js';

export interface KeySide extends Conjunction {
  readonly entity: Arg;
  /** The parts of the key, in the same order on both sides. */
  readonly key: readonly Expression[];
}

export interface Keyed {
  readonly sides: readonly [KeySide, KeySide];
  /** The other conditions, which need both entities. */
  readonly between: readonly Condition[];
}

interface Growing extends KeySide {
  readonly known: Set<Arg>;
  readonly body: Atom[];
  readonly conditions: Condition[];
  readonly key: Expression[];
}

function conjuncts(condition: Condition): Condition[] {
  const { expression, target } = condition;
  return target === undefined && isCall(expression) && expression.name === '&&'
    ? expression.args.flatMap((part) => conjuncts({ expression: part }))
    : [condition];
}

/** Both sides grow outwards in step, so that they meet at the key. False if an atom belongs to neither. */
function shareAtoms(body: readonly Atom[], sides: readonly Growing[]): boolean {
  const knowing = (arg: Arg): Growing[] => sides.filter(({ known }) => known.has(arg));
  for (let waiting = body; waiting.length > 0;) {
    const owners = waiting.map(({ args }) => {
      const candidates = args.map(knowing);
      return (
        candidates.find(({ length }) => length === 1) ?? candidates.find(({ length }) => length > 0) ?? []
      );
    });
    if (owners.flat().length === 0) return false;
    for (const [position, atom] of waiting.entries())
      for (const side of owners[position]!) {
        side.body.push(atom);
        for (const variable of variablesOfAtom(atom)) side.known.add(variable);
      }
    waiting = waiting.filter((_, position) => owners[position]!.length === 0);
  }
  return true;
}

/** Gives the conditions that neither side can decide alone. */
function shareConditions(conditions: readonly Condition[], sides: readonly Growing[]): Condition[] {
  const waiting = new Set(conditions);
  for (let before = Infinity; waiting.size < before;) {
    before = waiting.size;
    for (const condition of waiting)
      for (const { known, conditions: own } of sides) {
        if (!inputsOf(condition).every((input) => known.has(input))) continue;
        own.push(condition);
        waiting.delete(condition);
        if (condition.target !== undefined && isVariable(condition.target)) known.add(condition.target);
      }
  }
  return [...waiting];
}

/** Nothing if the body does not fall into two sides, as when it relates the two entities directly. */
export function keyedBy({ body, conditions }: Rule, { args }: Atom): Keyed | undefined {
  if (args.length !== 2 || !args.every(isVariable)) return undefined;
  const [one, other] = args.map((entity): Growing => ({
    entity,
    known: new Set([entity]),
    body: [],
    conditions: [],
    key: [],
  })) as [Growing, Growing];
  const sides = [one, other] as const;
  if (!shareAtoms(body, sides) || sides.some((side) => side.body.length === 0)) return undefined;
  const rest = shareConditions(conditions.flatMap(conjuncts), sides);
  if (one.known.has(other.entity) || other.known.has(one.entity)) return undefined;
  for (const side of sides) side.key.push(...[...one.known].filter((variable) => other.known.has(variable)));

  const decides = ({ known }: Growing, part: Expression): boolean =>
    variablesOfExpression(part).every((variable) => known.has(variable));
  const between: Condition[] = [];
  for (const condition of rest) {
    const { expression, target } = condition;
    const equated =
      target === undefined && isCall(expression) && ['=', 'SAMETERM'].includes(expression.name)
        ? [expression.args, expression.args.toReversed()]
        : [];
    const parts = equated.find(([left, right]) => decides(one, left!) && decides(other, right!));
    if (parts) sides.forEach(({ key }, position) => key.push(parts[position]!));
    else between.push(condition);
  }
  return { sides, between };
}
