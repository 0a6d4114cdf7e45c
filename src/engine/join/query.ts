import { type Arg, type Atom, type Call, type Condition, isVariable, type Rule } from '../../rules/rule.js';
import type { Relation, Sink } from '../../store/relation.js';
import type { Store, Triple } from '../../store/store.js';

/** An atom, tied to the relation that holds its matches. */
export interface Pattern {
  readonly relation: Relation;
  readonly args: readonly Arg[];
  /** Whether only the user's own facts may match. */
  readonly isLocalOnly?: boolean;
}

export interface Conclusion {
  readonly sink: Sink;
  readonly args: readonly Arg[];
}

/** For each way to match the patterns and meet the conditions, a tuple goes to each conclusion's sink. */
export interface Query {
  readonly variableCount: number;
  readonly patterns: readonly Pattern[];
  readonly conditions: readonly Condition[];
  readonly conclusions: readonly Conclusion[];
  /** The name of the rule, if the values that it computes can come back to it as input. */
  readonly inventor?: string;
}

export type Body = Pick<Rule, 'body' | 'conditions' | 'variables'>;

/** The atom's arguments, with a variable predicate between subject and object. */
export function argsOf({ predicate, args }: Atom): readonly Arg[] {
  return isVariable(predicate) ? [args[0]!, predicate, args[1]!] : args;
}

export function patternOf(atom: Atom, store: Store): Pattern {
  return {
    relation: isVariable(atom.predicate) ? store.triples() : store.relation(atom.predicate),
    args: argsOf(atom),
  };
}

/** The query that matches the body of a rule in the store. */
export function bodyQuery(
  { body, conditions, variables }: Body,
  store: Store,
  conclusions: readonly Conclusion[],
): Query {
  const patterns = body.map((atom) => patternOf(atom, store));
  return { variableCount: variables.length, patterns, conditions, conclusions };
}

export function conclusionOf(atom: Atom, store: Store): Conclusion {
  return { sink: isVariable(atom.predicate) ? store : store.relation(atom.predicate), args: argsOf(atom) };
}

export function sizeOf({ relation, isLocalOnly }: Pattern): number {
  return isLocalOnly ? relation.localRows : relation.size;
}

/** The positions that hold a constant or a bound variable. */
export function knownColumns(args: readonly Arg[], bound: ReadonlySet<Arg>): number[] {
  return [...args.keys()].filter((column) => !isVariable(args[column]!) || bound.has(args[column]!));
}

export const valueIn = (frame: Int32Array, arg: Arg): number => (isVariable(arg) ? frame[~arg]! : arg);

/** The fact that a reading is of. */
export function factIn(frame: Int32Array, { args }: Call): Triple {
  const [subject, predicate, object] = args as [Arg, Arg, Arg];
  return [valueIn(frame, subject), valueIn(frame, predicate), valueIn(frame, object)];
}
