import { keyOfReading, readingsIn, withoutReadings } from '../../rules/as-stated.js';
import type { Evaluator, Frame } from '../../rules/evaluator.js';
import { type Arg, type Call, type Condition, isVariable } from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import type { Inventions } from '../inventions.js';
import type { Meter } from '../meter.js';
import { joinOrder, variablesOfStage } from './join-order.js';
import type { Pattern, Query } from './query.js';
import { Conclude, Guard, Lookup, type Match, Probe, Read, Scan, type Step, type Wiring } from './steps.js';
import { type SimilarityIndexes, similarityLookups } from '../similarity/similarity-join.js';

/** A plan is made anew when its relations have grown by this factor. */
export const REPLAN_GROWTH = 8;

/** What a join needs beside its query. */
export interface JoinContext {
  readonly store: Store;
  readonly meter: Meter;
  readonly evaluator: Evaluator;
  readonly inventions: Inventions;
  readonly similarityIndexes: SimilarityIndexes;
}

export interface JoinOptions {
  /** The variables that the caller sets in `frame` before each run. */
  readonly given?: readonly Arg[];
  /** The pattern to scan first, for `drive`. */
  readonly driver?: number;
}

/** The one join: a query, planned for the present sizes of its relations. */
export class Join {
  /** The variables by index, then the constants, and then the readings. */
  readonly frame: Frame;
  private readonly constants = new Map<Arg, number>();
  private readonly readings = new Map<string, number>();
  private readonly matches: Match[] = [];
  private readonly first: Step;

  constructor(
    private readonly query: Query,
    private readonly context: JoinContext,
    private readonly options: JoinOptions = {},
  ) {
    const { patterns, conclusions, variableCount } = query;
    for (const arg of [...patterns, ...conclusions].flatMap(({ args }) => args)) {
      if (!isVariable(arg) && !this.constants.has(arg))
        this.constants.set(arg, variableCount + this.constants.size);
    }
    let registers = variableCount + this.constants.size;
    for (const reading of query.conditions.flatMap(({ expression }) => readingsIn(expression)))
      if (!this.readings.has(keyOfReading(reading))) this.readings.set(keyOfReading(reading), registers++);
    this.frame = new Int32Array(registers);
    for (const [constant, register] of this.constants) this.frame[register] = constant;
    this.first = this.chain();
  }

  /** Finds the matches among the first `ends[i]` rows of each pattern `i`. */
  run(ends: readonly number[]): void {
    this.prepare(ends);
    this.first.run();
  }

  /** The same, with the driver's rows taken from `start` on. It may pause, and returns the row reached. */
  drive(start: number, ends: readonly number[]): number {
    this.prepare(ends);
    return (this.first as Scan).drive(start);
  }

  private prepare(ends: readonly number[]): void {
    for (let position = 0; position < ends.length; position++)
      this.matches[position]!.prepare(ends[position]!);
  }

  private registerOf(arg: Arg): number {
    return isVariable(arg) ? ~arg : this.constants.get(arg)!;
  }

  private chain(): Step {
    const { query, frame } = this;
    const { given = [], driver } = this.options;
    const stages = joinOrder(
      query,
      similarityLookups(query.conditions, this.context.evaluator),
      given,
      driver,
    );
    const boundBefore: ReadonlySet<Arg>[] = [new Set(given)];
    for (const stage of stages) {
      boundBefore.push(new Set([...boundBefore.at(-1)!, ...variablesOfStage(stage, query)]));
    }
    let conclude: Step | undefined;
    for (const { sink, args } of query.conclusions.toReversed()) {
      const registers = args.map((arg) => this.registerOf(arg));
      conclude = new Conclude(sink, registers, frame, conclude);
    }
    const readAt = stages.map((stage) =>
      typeof stage !== 'number' && 'expression' in stage ? readingsIn(stage.expression) : [],
    );
    return stages.reduceRight((next: Step, stage, position): Step => {
      const bound = boundBefore[position]!;
      if (typeof stage === 'number')
        return (this.matches[stage] = this.match(query.patterns[stage]!, stage === driver, bound, next));
      return 'expression' in stage
        ? this.read(readAt[position]!, readAt.slice(0, position).flat(), this.guard(stage, bound, next))
        : this.context.similarityIndexes.step(stage, stage.pattern, frame, next);
    }, conclude!);
  }

  private match({ relation, args }: Pattern, isDriver: boolean, bound: ReadonlySet<Arg>, next: Step): Match {
    const isKnown = (arg: Arg): boolean => !isVariable(arg) || bound.has(arg);
    const unwired = (): Wiring => ({ columns: [], registers: [] });
    const [key, fresh, checked] = [unwired(), unwired(), unwired()];
    for (const [column, arg] of args.entries()) {
      const isFresh = !isKnown(arg) && args.indexOf(arg) === column;
      const wiring = isFresh ? fresh : isKnown(arg) && !isDriver ? key : checked;
      wiring.columns.push(column);
      wiring.registers.push(this.registerOf(arg));
    }
    const stopsAtFirst = this.query.conclusions.every((conclusion) => conclusion.args.every(isKnown));
    const Kind = key.columns.length === 0 ? Scan : key.columns.length === args.length ? Probe : Lookup;
    return new Kind({ relation, key, fresh, checked, stopsAtFirst }, this.frame, this.context.meter, next);
  }

  /** A reading is made once, so that all the conditions of a match see one form. */
  private read(needed: readonly Call[], earlier: readonly Call[], last: Step): Step {
    const made = earlier.map(keyOfReading);
    return needed
      .filter((reading) => !made.includes(keyOfReading(reading)))
      .reduceRight(
        (next: Step, reading) =>
          new Read(reading, this.readings.get(keyOfReading(reading))!, this.context.store, this.frame, next),
        last,
      );
  }

  private guard({ expression: written, target }: Condition, bound: ReadonlySet<Arg>, next: Step): Step {
    const { context, query } = this;
    const expression = withoutReadings(written, (reading) => ~this.readings.get(keyOfReading(reading))!);
    if (target === undefined) return new Guard(context.evaluator.test(expression), this.frame, next);
    const compute = context.inventions.limited(context.evaluator.compute(expression), query.inventor);
    const expected = context.evaluator.compute(target);
    const agrees = (frame: Frame): boolean => compute(frame) === expected(frame);
    const assigns = (frame: Frame): boolean => (frame[~target] = compute(frame)) >= 0;
    return new Guard(isVariable(target) && !bound.has(target) ? assigns : agrees, this.frame, next);
  }
}
