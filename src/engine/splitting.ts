/**
 * A **passenger** is a variable that one atom hands to the head, and that no other part of the body reads. In
 * `y load x, x pointsTo z, z pointsTo w`, each new `(z, w)` searches for the same `y` as the last one with that `z`.
 * So the rest of the body is joined once for each `z`, into a table, and the passengers meet only that table.
 */
import { unique } from '../collections.js';
import { type Arg, isVariable, variablesOfCondition } from '../rules/rule.js';
import type { Relation } from '../store/relation.js';
import type { Store } from '../store/store.js';
import { knownColumns, type Pattern, type Query } from './join/query.js';

/** With fewer rows for each key, the tables would cost what they save. */
const FEWEST_PASSENGERS = 4;

export interface Split {
  /** Those that fill the table. */
  readonly inner: readonly Query[];
  readonly table: Relation;
  /** The one that draws the conclusions. */
  readonly outer: Query;
}

/** The pattern's variables that are not passengers. */
function keyOf(position: number, { patterns, conditions }: Query): Arg[] {
  const others = patterns.toSpliced(position, 1).flatMap(({ args }) => args);
  const read = [...others, ...conditions.flatMap(variablesOfCondition)];
  return unique(patterns[position]!.args).filter((arg) => isVariable(arg) && read.includes(arg));
}

const passengersOf = ({ relation, args }: Pattern, key: readonly Arg[]): number =>
  relation.fanOut(knownColumns(args, new Set(key)));

/** At the pattern with the most passengers for each key, if it has enough. */
export function split(query: Query, store: Store): Split | undefined {
  const { patterns, conclusions } = query;
  const counts = patterns.map((pattern, position) => passengersOf(pattern, keyOf(position, query)));
  const position = counts.indexOf(Math.max(...counts));
  if (counts[position]! < FEWEST_PASSENGERS) return undefined;
  const [carrier, key] = [patterns[position]!, keyOf(position, query)];
  const concluded = conclusions.flatMap(({ args }) => args).filter(isVariable);
  const args = unique([...key, ...concluded.filter((variable) => !carrier.args.includes(variable))]);
  const [keys, table] = [store.newRelation(key.length), store.newRelation(args.length)];
  return {
    inner: [
      { ...query, patterns: [carrier], conditions: [], conclusions: [{ sink: keys, args: key }] },
      {
        ...query,
        patterns: patterns.with(position, { relation: keys, args: key }),
        conclusions: [{ sink: table, args }],
      },
    ],
    table,
    outer: { ...query, patterns: [carrier, { relation: table, args }], conditions: [] },
  };
}
