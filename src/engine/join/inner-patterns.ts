/** `NOT`, aggregates and `DATA`: conditions that look at the store. Strata see to it that it is complete by then. */
import { byText, entryOf, unique } from '../../collections.js';
import type { Frame } from '../../rules/evaluator.js';
import { AGGREGATES } from '../../rules/functions/aggregates.js';
import { type Result, textOf, TRUE, truth, type Value } from '../../rules/functions/value.js';
import {
  type Arg,
  AS_STATED,
  boundVariables,
  type Call,
  isVariable,
  NOT,
  variablesOfConjunction,
} from '../../rules/rule.js';
import type { Triple } from '../../store/store.js';
import type { Runtime } from '../runtime.js';
import { Join, REPLAN_GROWTH } from './join.js';
import { factIn, patternOf, valueIn } from './query.js';

type Compiled = (frame: Frame) => Result;

export function compileStoreCall(call: Call, runtime: Runtime): Compiled {
  if (call.name === AS_STATED) return firstForm(call, runtime);
  if (!call.pattern) return stated(call.args as Arg[], runtime);
  return call.name === NOT ? absence(call, runtime) : aggregation(call, runtime);
}

/** A join tries each form of a reading. Whatever else evaluates one takes the first. */
function firstForm(reading: Call, { store, evaluator }: Runtime): Compiled {
  return (frame) => evaluator.valueOf(store.formsOf(factIn(frame, reading))[0]!);
}

function stated([predicate, subject, object]: readonly Arg[], { store }: Runtime): Compiled {
  return (frame) => {
    const fact: Triple = [valueIn(frame, subject!), valueIn(frame, predicate!), valueIn(frame, object!)];
    return truth(store.statedBy(fact) !== undefined);
  };
}

/** Runs the pattern with its shared variables taken from a frame. `onMatch` sees each value of `distinguished`. */
function correlated(
  { args, pattern }: Call,
  distinguished: readonly Arg[],
  runtime: Runtime,
  onMatch: (frame: Frame) => void,
): (outer: Frame) => void {
  const given = (args as Arg[]).filter(isVariable);
  const patterns = pattern!.body.map((atom) => patternOf(atom, runtime.store));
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
      join = new Join({ variableCount, patterns, conditions: pattern!.conditions, conclusions }, runtime, {
        given,
      });
      plannedRows = rows;
    }
    for (const variable of given) join.frame[~variable] = outer[~variable]!;
    join.run(sizes);
  };
}

function absence(call: Call, runtime: Runtime): Compiled {
  let isAbsent: boolean;
  const search = correlated(call, [], runtime, () => (isAbsent = false));
  return (frame) => {
    isAbsent = true;
    search(frame);
    return truth(isAbsent);
  };
}

function aggregation(call: Call, runtime: Runtime): Compiled {
  const { of, isDistinct, separator = ' ' } = call.aggregate!;
  const keys = call.args as Arg[];
  const valueOf = of === undefined ? (): Value => TRUE : runtime.evaluator.compile(of);
  let values: Result[] = [];
  const search = correlated(
    call,
    [...boundVariables(call.pattern!, keys.filter(isVariable))],
    runtime,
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
