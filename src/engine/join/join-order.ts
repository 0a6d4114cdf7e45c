import {
  type Arg,
  type Condition,
  inputsOf,
  isVariable,
  variablesOfCondition,
  variablesOfExpression,
} from '../../rules/rule.js';
import { EQUALS } from '../similarity/equalities.js';
import type { SimilarityLookup } from '../similarity/similarity-join.js';
import { knownColumns, type Pattern, type Query } from './query.js';

/** A similarity index on the values that a pattern can give a variable. */
export interface IndexedStage extends SimilarityLookup {
  readonly pattern: Pattern;
}

/** The position of a pattern in its query, a condition, or a similarity index. */
export type Stage = number | Condition | IndexedStage;

/** What a search of a similarity index costs, in rows that are each compared. */
const INDEX_COST = 8;

export const isCondition = (stage: Stage): stage is Condition =>
  typeof stage !== 'number' && 'expression' in stage;

export function variablesOfStage(stage: Stage, { patterns }: Query): readonly Arg[] {
  if (typeof stage === 'number') return patterns[stage]!.args.filter(isVariable);
  return 'measure' in stage ? [stage.variable] : variablesOfCondition(stage);
}

/** The position in `items` of the one that costs least. */
export function cheapest<T>(items: readonly T[], costOf: (item: T) => number): number {
  if (items.length === 1) return 0;
  const costs = items.map(costOf);
  return costs.indexOf(Math.min(...costs));
}

/** After the stages of `start`, greedy: each condition as soon as it can run, and else whatever multiplies the matches least. */
export function joinOrder(
  query: Query,
  lookups: readonly SimilarityLookup[],
  given: readonly Arg[],
  start: readonly Stage[],
): Stage[] {
  const { patterns, conditions } = query;
  const bound = new Set(given);
  const stages: Stage[] = [];
  const waitingPatterns = new Set(patterns.keys());
  const waitingConditions = new Set(conditions);
  const nextStage = (): Stage | undefined => {
    const ready = [...waitingConditions].find((condition) =>
      inputsOf(condition).every((input) => bound.has(input)),
    );
    if (ready || waitingPatterns.size === 0) return ready;
    const position = nextPattern([...waitingPatterns], patterns, bound);
    const waiting = [...waitingPatterns].map((each) => patterns[each]!);
    const { relation, args } = patterns[position]!;
    // An equality may be as weak as a gender, so it only takes the place of a cross product.
    const isConnected = args.some((arg) => bound.has(arg));
    const usable = lookups.filter(({ measure }) => !isConnected || measure.name !== EQUALS);
    const indexed = indexedStage(usable, waiting, bound);
    return indexed && relation.fanOut(knownColumns(args, bound)) > INDEX_COST ? indexed : position;
  };
  for (
    let stage = start[0] ?? nextStage();
    stage !== undefined;
    stage = start[stages.length] ?? nextStage()
  ) {
    stages.push(stage);
    if (typeof stage === 'number') waitingPatterns.delete(stage);
    else if (isCondition(stage)) waitingConditions.delete(stage);
    for (const variable of variablesOfStage(stage, query)) bound.add(variable);
  }
  return stages;
}

function indexedStage(
  lookups: readonly SimilarityLookup[],
  waiting: readonly Pattern[],
  bound: ReadonlySet<Arg>,
): IndexedStage | undefined {
  for (const lookup of lookups.toSorted((one, other) => other.threshold - one.threshold)) {
    const pattern = waiting.find(({ args }) => args.includes(lookup.variable));
    if (
      pattern &&
      !bound.has(lookup.variable) &&
      variablesOfExpression(lookup.known).every((input) => bound.has(input))
    )
      return { ...lookup, pattern };
  }
  return undefined;
}

/** An estimate builds an index, so none is made where the choice is plain without it. */
function nextPattern(
  waiting: readonly number[],
  patterns: readonly Pattern[],
  bound: ReadonlySet<Arg>,
): number {
  const known = (position: number): number[] => knownColumns(patterns[position]!.args, bound);
  const test = waiting.find((position) => known(position).length === patterns[position]!.args.length);
  if (test !== undefined) return test;
  const isConnected = (position: number): boolean => patterns[position]!.args.some((arg) => bound.has(arg));
  const isTiny = (position: number): boolean => patterns[position]!.relation.size <= 1;
  const candidates = waiting.some(isConnected)
    ? waiting.filter((position) => isConnected(position) || isTiny(position))
    : waiting;
  return candidates[
    cheapest(candidates, (position) => patterns[position]!.relation.fanOut(known(position)))
  ]!;
}
