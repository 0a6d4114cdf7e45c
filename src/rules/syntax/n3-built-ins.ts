import { SamewiseError } from '../../errors.js';
import { SW } from '../../terms/vocabulary.js';
import { checkCall, FUNCTIONS } from '../functions/catalogue.js';
import { COMPATIBLE_DATES } from '../functions/comparison.js';
import { LOG, MATH, N3_RELATIONS, TIME } from '../functions/n3.js';
import { type Arg, call, type Condition, isVariable } from '../rule.js';
import { SIMILAR } from '../functions/similarity.js';
import type { ReadingContext } from './document.js';
import { isReserved, prefixed } from './reserved.js';

/** A triple of a rule's body whose predicate is a built-in. A list is an array of its members. */
export interface BuiltInTriple {
  readonly subject: Arg | readonly Arg[];
  readonly predicate: string;
  readonly object: Arg;
}

const INVERSES: ReadonlyMap<string, string> = new Map([
  [`${MATH}negation`, `${MATH}negation`],
  [`${MATH}degrees`, `${MATH}radians`],
  [`${MATH}radians`, `${MATH}degrees`],
  [`${LOG}uri`, 'IRI'],
  ...['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'].flatMap((name): [string, string][] => [
    [MATH + name, `${MATH}a${name}`],
    [`${MATH}a${name}`, MATH + name],
  ]),
]);

/** The functions that take the two parts of a literal apart again. */
const LITERAL_PARTS: ReadonlyMap<string, string> = new Map([
  [`${LOG}dtlit`, 'DATATYPE'],
  [`${LOG}langlit`, 'LANG'],
]);

/**
 * N3 gives built-ins no order and no direction. Each becomes a condition once its inputs are bound, forwards
 * if it can be and backwards otherwise. One that never is stays forwards, for the safety check to name.
 */
export function toConditions(
  triples: readonly BuiltInTriple[],
  boundByAtoms: ReadonlySet<Arg>,
  context: ReadingContext,
): Condition[] {
  const bound = new Set(boundByAtoms);
  const isBound = (arg: Arg): boolean => !isVariable(arg) || bound.has(arg);
  const conditions: Condition[] = [];
  const waiting = [...triples];
  const canRunForwards = ({ subject, predicate, object }: BuiltInTriple): boolean =>
    [subject].flat().every(isBound) &&
    (isBound(object) || !(predicate in N3_RELATIONS) || predicate === `${LOG}equalTo`);
  while (waiting.length > 0) {
    const forward = waiting.findIndex(canRunForwards);
    const backward = forward >= 0 ? -1 : waiting.findIndex((each) => isBound(each.object) && backwards(each));
    const [next] = waiting.splice(Math.max(forward, backward, 0), 1) as [BuiltInTriple];
    for (const condition of backward >= 0
      ? backwards(next)!
      : [forwards(next, isBound(next.object), context)]) {
      conditions.push(condition);
      if (condition.target !== undefined) bound.add(condition.target);
    }
  }
  return conditions;
}

function forwards(
  { subject, predicate, object }: BuiltInTriple,
  objectIsBound: boolean,
  { measures, warn }: ReadingContext,
): Condition {
  const written = isReserved(predicate) ? prefixed(predicate) : `<${predicate}>`;
  if (predicate in N3_RELATIONS) {
    if (typeof subject !== 'number') {
      throw new SamewiseError(
        'rule-unsupported',
        `${written} cannot compare lists`,
        'Compare their members one by one.',
      );
    }
    return predicate === `${LOG}equalTo` && !objectIsBound
      ? { target: object, expression: subject }
      : { expression: call(predicate, subject, object) };
  }
  const args = [subject].flat();
  if (predicate === SIMILAR) return { expression: call(SIMILAR, ...args, object) };
  const signature = measures?.get(predicate) ?? FUNCTIONS.get(predicate);
  if (!signature || predicate.startsWith(SW)) checkCall(predicate, args.length, written);
  // In N3, a built-in with a subject of the wrong shape is false, not an error.
  const takesList = signature!.maxArgs > 1;
  if (
    takesList === (typeof subject === 'number') ||
    args.length < signature!.minArgs ||
    args.length > signature!.maxArgs
  ) {
    warn?.(`${written} never holds of this subject; check the number of its arguments`);
    return { target: object, expression: call('COALESCE') };
  }
  const expression = { name: predicate, args };
  if (predicate === COMPATIBLE_DATES) return { target: object, expression };
  const givesNumber =
    [MATH, SW, TIME].some((start) => predicate.startsWith(start)) && predicate !== `${TIME}timeZone`;
  const comparesByValue = objectIsBound && givesNumber;
  return comparesByValue
    ? { expression: call(`${MATH}equalTo`, expression, object) }
    : { target: object, expression };
}

function backwards({ subject, predicate, object }: BuiltInTriple): Condition[] | undefined {
  if (typeof subject === 'number') {
    const inverse = INVERSES.get(predicate);
    if (inverse) return [{ target: subject, expression: call(inverse, object) }];
    return predicate === `${LOG}equalTo` ? [{ target: subject, expression: object }] : undefined;
  }
  const secondPart = LITERAL_PARTS.get(predicate);
  if (!secondPart || subject.length !== 2) return undefined;
  return [
    { target: subject[0]!, expression: call('STR', object) },
    { target: subject[1]!, expression: call(secondPart, object) },
  ];
}
