/** Turns the stages of a query into a chain of steps, and picks the strategy for each. */
import { unique } from '../../collections.js';
import { keyOfReading, readingsIn, withoutReadings } from '../../rules/as-stated.js';
import type { Evaluator, Frame } from '../../rules/evaluator.js';
import { type Arg, type Call, type Condition, inputsOf, isVariable } from '../../rules/rule.js';
import { InsertBuffer } from '../../store/insert-buffer.js';
import { Relation, type Sink } from '../../store/relation.js';
import type { Store } from '../../store/store.js';
import type { Inventions } from '../inventions.js';
import type { Meter } from '../meter.js';
import {
  type SimilarityIndexes,
  type SimilarityLookup,
  similarityLookups,
} from '../similarity/similarity-join.js';
import { BitsetLookup } from './bitset-lookup.js';
import { isCondition, joinOrder, type Stage } from './join-order.js';
import { type Place, placesOf, rivalsAt } from './places.js';
import type { Query } from './query.js';
import { Registers } from './registers.js';
import { ShortestList } from './shortest-list.js';
import { SkipRepeats } from './skip-repeats.js';
import {
  Conclude,
  Guard,
  Lookup,
  type Match,
  type MatchLayout,
  Probe,
  Read,
  Scan,
  type Step,
  type Wiring,
} from './steps.js';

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
  /** The pattern to scan first, for `drive`. The rows that count of the others must never shrink. */
  readonly driver?: number;
}

/** Rivals have rivals, and a large body has more orders than are worth keeping. */
const MOST_BRANCHES = 32;

const readingsOf = (stage: Stage): Call[] => (isCondition(stage) ? readingsIn(stage.expression) : []);

export class Plan {
  readonly frame: Frame;
  private readonly registers: Registers;
  private readonly lookups: readonly SimilarityLookup[];
  private readonly matches: { readonly pattern: number; readonly match: Match }[] = [];
  private readonly skippers: SkipRepeats[] = [];
  private readonly sinks: readonly Sink[];
  private readonly first: Step;
  private ends: readonly number[] | undefined;
  private branches: number = 0;

  constructor(
    private readonly query: Query,
    private readonly context: JoinContext,
    private readonly options: JoinOptions,
  ) {
    this.registers = new Registers(query);
    this.frame = this.registers.frame;
    this.lookups = similarityLookups(query.conditions, context.evaluator);
    this.sinks = query.conclusions.map(({ sink }) =>
      options.driver !== undefined && sink instanceof Relation && sink.arity > 0
        ? new InsertBuffer(sink)
        : sink,
    );
    this.first = this.chain(this.placesAfter(options.driver === undefined ? [] : [options.driver]));
  }

  /** The first step, ready for a run among the first `ends[i]` rows of each pattern `i`. */
  prepare(ends: readonly number[]): Step {
    this.ends = ends;
    for (const { pattern, match } of this.matches) match.prepare(ends[pattern]!);
    for (const skipper of this.skippers) skipper.prepare();
    return this.first;
  }

  /** Ends a run. */
  flush(): void {
    for (const sink of this.sinks) if (sink instanceof InsertBuffer) sink.flush();
  }

  private placesAfter(start: readonly Stage[]): Place[] {
    const { given = [] } = this.options;
    return placesOf(joinOrder(this.query, this.lookups, given, start), this.query, given);
  }

  private chain(places: readonly Place[]): Step {
    const conclude = this.query.conclusions.reduceRight<Step | undefined>(
      (next, { args }, position) =>
        new Conclude(this.sinks[position]!, this.registersOf(args), this.frame, next),
      undefined,
    );
    return places.reduceRight(
      (next, place) => this.skippingRepeats(place, this.step(place, next)),
      conclude!,
    );
  }

  private step(place: Place, next: Step): Step {
    const { stage } = place;
    if (isCondition(stage)) return this.read(place, this.guard(stage, place.bound, next));
    if (typeof stage !== 'number')
      return this.context.similarityIndexes.step(stage, stage.pattern, this.frame, next);
    const match = this.match(stage, place, next);
    const rivals = match instanceof Lookup ? rivalsAt(place, this.query) : [];
    return rivals.length === 0
      ? match
      : new ShortestList(match as Lookup, () => this.branchesAt(place, rivals));
  }

  private branchesAt({ before }: Place, rivals: readonly number[]): Lookup[] {
    return (this.branches += rivals.length) > MOST_BRANCHES
      ? []
      : rivals.map((rival) => {
          const [place, ...later] = this.placesAfter([...before, rival]).slice(before.length);
          return this.match(rival, place!, this.chain(later)) as Lookup;
        });
  }

  private skippingRepeats({ before, live, mayRepeat }: Place, step: Step): Step {
    if (!mayRepeat) return step;
    const readings = before.flatMap(readingsOf).map((reading) => this.registers.ofReading(reading));
    const skipper = new SkipRepeats(
      [...this.registersOf(live), ...readings],
      this.frame,
      this.context.meter,
      step,
    );
    this.skippers.push(skipper);
    return skipper;
  }

  private match(pattern: number, place: Place, next: Step): Match {
    const layout = this.layoutOf(pattern, place.bound);
    const keyLength = layout.key.columns.length;
    const Kind = keyLength === 0 ? Scan : keyLength === layout.relation.arity ? Probe : Lookup;
    const match =
      (Kind === Lookup && this.asBitsets(layout, place, next)) ||
      new Kind(layout, this.frame, this.context.meter, next);
    if (this.ends) match.prepare(this.ends[pattern]!);
    this.matches.push({ pattern, match });
    return match;
  }

  private layoutOf(pattern: number, bound: ReadonlySet<Arg>): MatchLayout {
    const { relation, args } = this.query.patterns[pattern]!;
    const isKnown = (arg: Arg): boolean => !isVariable(arg) || bound.has(arg);
    const unwired = (): Wiring => ({ columns: [], registers: [] });
    const [key, fresh, checked] = [unwired(), unwired(), unwired()];
    for (const [column, arg] of args.entries()) {
      const isFresh = !isKnown(arg) && args.indexOf(arg) === column;
      const wiring = isFresh ? fresh : isKnown(arg) && pattern !== this.options.driver ? key : checked;
      wiring.columns.push(column);
      wiring.registers.push(this.registers.of(arg));
    }
    const stopsAtFirst = this.query.conclusions.every((conclusion) => conclusion.args.every(isKnown));
    return { relation, key, fresh, checked, stopsAtFirst };
  }

  /** Where the lookup binds one variable, and what follows it depends on nothing but the conclusion. */
  private asBitsets(layout: MatchLayout, { after }: Place, next: Step): Match | undefined {
    const [sink, ...others] = this.sinks;
    if (!(sink instanceof InsertBuffer) || others.length > 0) return undefined;
    const { args } = this.query.conclusions[0]!;
    const { fresh, checked } = layout;
    const concluded = unique(this.registersOf(args.filter(isVariable)));
    const rest = concluded.filter((register) => register !== fresh.registers[0]);
    const fits =
      fresh.registers.length === 1 &&
      checked.registers.length === 0 &&
      rest.length < concluded.length &&
      after.every(isCondition) &&
      after.flatMap(inputsOf).every((input) => args.includes(input));
    return fits ? new BitsetLookup(layout, this.frame, this.context.meter, next, rest, sink) : undefined;
  }

  /** A reading is made once, so that all the conditions of a match see one form. */
  private read({ stage, before }: Place, last: Step): Step {
    const made = before.flatMap(readingsOf).map(keyOfReading);
    return readingsOf(stage)
      .filter((reading) => !made.includes(keyOfReading(reading)))
      .reduceRight(
        (next: Step, reading) =>
          new Read(reading, this.registers.ofReading(reading), this.context.store, this.frame, next),
        last,
      );
  }

  private guard({ expression: written, target }: Condition, bound: ReadonlySet<Arg>, next: Step): Step {
    const { context, query } = this;
    const expression = withoutReadings(written, (reading) => ~this.registers.ofReading(reading));
    if (target === undefined) return new Guard(context.evaluator.test(expression), this.frame, next);
    const compute = context.inventions.limited(context.evaluator.compute(expression), query.inventor);
    const expected = context.evaluator.compute(target);
    const agrees = (frame: Frame): boolean => compute(frame) === expected(frame);
    const assigns = (frame: Frame): boolean => (frame[~target] = compute(frame)) >= 0;
    return new Guard(isVariable(target) && !bound.has(target) ? assigns : agrees, this.frame, next);
  }

  private registersOf(args: readonly Arg[]): number[] {
    return args.map((arg) => this.registers.of(arg));
  }
}
