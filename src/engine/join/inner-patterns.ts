/** `NOT`, aggregates and `DATA`: conditions that look at the store. Strata see to it that it is complete by then. */
import { byText, entryOf, unique } from '../../collections.js';
import type { Compiled, Frame } from '../../rules/evaluator.js';
import { AGGREGATES } from '../../rules/functions/aggregates.js';
import { COSINES, NEAREST } from '../../rules/functions/similarity.js';
import { type Result, textOf, TRUE, truth, type Value } from '../../rules/functions/value.js';
import {
  type Arg,
  AS_STATED,
  boundVariables,
  type Call,
  COMES_FIRST,
  IN_TABLE,
  isVariable,
  NOT,
  variablesOfConjunction,
} from '../../rules/rule.js';
import type { Triple } from '../../store/store.js';
import { enlarged, NO_INTS } from '../../terms/int-list.js';
import { compileCosine } from '../similarity/local-cosines.js';
import { Join, REPLAN_GROWTH } from './join.js';
import type { JoinContext } from './plan.js';
import { factIn, patternOf, valueIn } from './query.js';

export function compileStoreCall(call: Call, context: JoinContext): Compiled {
  if (call.name === AS_STATED) return firstForm(call, context);
  if (call.name === IN_TABLE) return inTable(call.args as Arg[], context);
  if (call.name === COMES_FIRST) return comesFirst(call.args as Arg[], context);
  if (COSINES.has(call.name)) return compileCosine(call, context.store, context.evaluator);
  // Only a program's own rules have the table that decides it.
  if (call.name === NEAREST) return () => undefined;
  if (!call.pattern) return stated(call.args as Arg[], context);
  return call.name === NOT ? absence(call, context) : aggregation(call, context);
}

/** A join tries each form of a reading. Whatever else evaluates one takes the first. */
function firstForm(reading: Call, { store, evaluator }: JoinContext): Compiled {
  return (frame) => evaluator.valueOf(store.formsOf(factIn(frame, reading))[0]!);
}

function stated([predicate, subject, object]: readonly Arg[], { store }: JoinContext): Compiled {
  return (frame) => {
    const fact: Triple = [valueIn(frame, subject!), valueIn(frame, predicate!), valueIn(frame, object!)];
    return truth(store.statedBy(fact) !== undefined);
  };
}

function inTable([table, ...args]: readonly Arg[], { store }: JoinContext): Compiled {
  const relation = store.relation(table!);
  const row = new Int32Array(args.length);
  return (frame) => {
    for (let place = 0; place < args.length; place++) row[place] = valueIn(frame, args[place]!);
    return truth(relation.find(row) >= 0);
  };
}

function comesFirst([table, one, other]: readonly Arg[], { store }: JoinContext): Compiled {
  const relation = store.relation(table!);
  /** By term, one more than its row. This test runs for each match, and a hash would cost what it saves. */
  let places = NO_INTS;
  let rows = 0;
  const placeOf = (term: number): number => (term < places.length && places[term]) || Infinity;
  return (frame) => {
    for (; rows < relation.size; rows++) {
      const term = relation.at(rows, 0);
      if (term >= places.length) places = enlarged(places, term + 1);
      places[term] = rows + 1;
    }
    return truth(placeOf(valueIn(frame, one!)) <= placeOf(valueIn(frame, other!)));
  };
}

/** Runs the pattern with its shared variables taken from a frame. `onMatch` sees each value of `distinguished`. */
function correlated(
  { args, pattern }: Call,
  distinguished: readonly Arg[],
  context: JoinContext,
  onMatch: (frame: Frame) => void,
): (outer: Frame) => void {
  const given = (args as Arg[]).filter(isVariable);
  const patterns = pattern!.body.map((atom) => patternOf(atom, context.store));
  const variableCount = Math.max(
    0,
    ...[...given, ...variablesOfConjunction(pattern!)].map((variable) => ~variable + 1),
  );
  const conclusions = [{ args: distinguished, sink: { insert: (): void => onMatch(join!.frame) } }];
  let join: Join | undefined;
  let plannedRows = 0;
  return (outer) => {
    const sizes = patterns.map(({ relation }) => relation.size);
    const rows = sizes.reduce((sum, size) => sum + size, 0);
    if (!join || rows > plannedRows * REPLAN_GROWTH) {
      join = new Join({ variableCount, patterns, conditions: pattern!.conditions, conclusions }, context, {
        given,
      });
      plannedRows = rows;
    }
    for (const variable of given) join.frame[~variable] = outer[~variable]!;
    join.run(sizes);
  };
}

function absence(call: Call, context: JoinContext): Compiled {
  let isAbsent: boolean;
  const search = correlated(call, [], context, () => (isAbsent = false));
  return (frame) => {
    isAbsent = true;
    search(frame);
    return truth(isAbsent);
  };
}

function aggregation(call: Call, context: JoinContext): Compiled {
  const { of, isDistinct, separator = ' ' } = call.aggregate!;
  const keys = call.args as Arg[];
  const valueOf = of === undefined ? (): Value => TRUE : context.evaluator.compile(of);
  let values: Result[] = [];
  const search = correlated(
    call,
    [...boundVariables(call.pattern!, keys.filter(isVariable))],
    context,
    (frame) => values.push(valueOf(frame)),
  );
  const results = new Map<string, { value: Result }>();
  const aggregate = (frame: Frame): Result => {
    values = [];
    search(frame);
    const found = values.filter((value) => value !== undefined);
    if (found.length < values.length && call.name !== 'COUNT') return undefined;
    if (of === undefined) return AGGREGATES.get(call.name)!(found, separator);
    const byValue = new Map(found.map((value) => [textOf(value), value]));
    const texts = found.map(textOf).sort(byText);
    return AGGREGATES.get(call.name)!(
      (isDistinct ? unique(texts) : texts).map((text) => byValue.get(text)!),
      separator,
    );
  };
  return (frame) =>
    entryOf(results, keys.map((key) => valueIn(frame, key)).join(), () => ({ value: aggregate(frame) }))
      .value;
}
