/** An equality between values that two patterns give, or that are computed from them, as a lookup in an index. */
import { entryOf } from '../../collections.js';
import type { Result } from '../../rules/functions/value.js';
import {
  type Arg,
  AS_STATED,
  type Call,
  type Condition,
  type Expression,
  isCall,
  STATED,
  variablesOfExpression,
} from '../../rules/rule.js';
import type { CandidateIndex } from './candidate-indexes.js';

export const EQUALS = '=';

/** Equal values have one bucket. Kinds whose equality is less plain than that of a text or number share one. */
export function bucketOf(value: Result): string | undefined {
  if (value?.kind === 'number') return String(Number(value.amount));
  return value?.kind === 'string' || value?.kind === 'iri' ? value.lexical.normalize('NFC') : value?.kind;
}

export class EqualityIndex implements CandidateIndex<string> {
  private readonly buckets = new Map<string, number[]>();
  private size: number = 0;

  add(bucket: string): void {
    entryOf(this.buckets, bucket, () => []).push(this.size++);
  }

  search(bucket: string, visit: (number: number) => void): void {
    this.buckets.get(bucket)?.forEach(visit);
  }
}

const looksAtFacts = (expression: Expression): boolean =>
  isCall(expression) &&
  (expression.pattern !== undefined ||
    [AS_STATED, STATED].includes(expression.name) ||
    expression.args.some(looksAtFacts));

/**
 * The equality in terms of what the patterns bind, if the values alone decide it. A `SET` makes its value canonical,
 * which keeps its bucket, but may change what a function makes of it. So only a whole side is replaced.
 */
export function equalityIn(test: Call, conditions: readonly Condition[]): Call | undefined {
  if (test.name !== EQUALS && test.name !== 'SAMETERM') return undefined;
  const definitionOf = (side: Arg): Expression =>
    conditions.find(({ target }) => target === side)?.expression ?? side;
  const args = test.args.map((side) => (isCall(side) || side >= 0 ? side : definitionOf(side)));
  const isOpen = (side: Expression): boolean => variablesOfExpression(side).length > 0 && !looksAtFacts(side);
  return args.every(isOpen) ? { name: EQUALS, args } : undefined;
}
