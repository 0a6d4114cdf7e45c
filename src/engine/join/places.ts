/** What is known, and what is still needed, at each point in the order of a join. */
import { entryOf } from '../../collections.js';
import { reachable } from '../../graph.js';
import { type Arg, variablesOfExpression } from '../../rules/rule.js';
import { isCondition, type Stage, variablesOfStage } from './join-order.js';
import type { Query } from './query.js';

export interface Place {
  readonly stage: Stage;
  readonly before: readonly Stage[];
  readonly after: readonly Stage[];
  readonly bound: ReadonlySet<Arg>;
  /** The variables that earlier stages bind, and that this or a later one or a conclusion reads. */
  readonly live: readonly Arg[];
  /** Whether the stage multiplies the bindings, and two that reach it can agree on all that is live. */
  readonly mayRepeat: boolean;
}

const readBy = (stage: Stage, query: Query): readonly Arg[] =>
  typeof stage === 'number' || isCondition(stage)
    ? variablesOfStage(stage, query)
    : variablesOfExpression(stage.known);

export function placesOf(stages: readonly Stage[], query: Query, given: readonly Arg[]): Place[] {
  const lastRead = new Map<Arg, number>();
  for (const [position, stage] of stages.entries())
    for (const variable of readBy(stage, query)) lastRead.set(variable, position);
  for (const arg of query.conclusions.flatMap(({ args }) => args)) lastRead.set(arg, Infinity);
  let bound: ReadonlySet<Arg> = new Set(given);
  let dropped = 0;
  return stages.map((stage, position): Place => {
    const variables = variablesOfStage(stage, query);
    const found = [...bound].filter((variable) => !given.includes(variable));
    const live = found.filter((variable) => lastRead.get(variable)! >= position);
    const multiplies = !isCondition(stage) && variables.some((variable) => !bound.has(variable));
    const mayRepeat = multiplies && found.length - live.length > dropped;
    if (mayRepeat) dropped = found.length - live.length;
    const [before, after] = [stages.slice(0, position), stages.slice(position + 1)];
    const place = { stage, before, after, bound, live, mayRepeat };
    bound = new Set([...bound, ...variables]);
    return place;
  });
}

/** The later patterns that lead from a bound variable to the same unbound ones as this one does, closing a cycle. */
export function rivalsAt({ stage, after, bound }: Place, query: Query): number[] {
  const later = after.filter((each) => typeof each === 'number');
  const starting = later.filter((position) => query.patterns[position]!.args.some((arg) => bound.has(arg)));
  if (starting.length === 0) return [];
  const unboundIn = (each: Stage): Arg[] =>
    variablesOfStage(each, query).filter((variable) => !bound.has(variable));
  const neighbours = new Map<Arg, Arg[]>();
  for (const variables of later.map(unboundIn))
    for (const variable of variables) entryOf(neighbours, variable, () => []).push(...variables);
  const reached = reachable((variable) => neighbours.get(variable) ?? [], unboundIn(stage));
  return starting.filter((position) => unboundIn(position).some((variable) => reached.has(variable)));
}
