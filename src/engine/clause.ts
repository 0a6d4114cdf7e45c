/**
 * Semi-naive evaluation without global rounds. A clause keeps a mark in each of its patterns' relations, and
 * has joined every combination of rows below the marks. To move one mark, it joins the rows passed over with
 * the rows below the other marks. So each combination is met once, in whatever order the relations grow.
 */
import { isVariable } from '../rules/rule.js';
import type { Relation } from '../store/relation.js';
import type { Cause } from '../store/timeline.js';
import { cheapest } from './join/join-order.js';
import { Join, REPLAN_GROWTH } from './join/join.js';
import { knownColumns, type Pattern, type Query, sizeOf } from './join/query.js';
import { BOOKKEEPING } from './program/engine-rule.js';
import type { Runtime } from './runtime.js';
import { split } from './splitting.js';
import type { Task, Worklist } from './worklist.js';

/** A clause looks for a way to split once it has gone through so many rows, and so many for each that it reads. */
const WORK_TO_SPLIT = 2 ** 16;
const WORK_TO_SPLIT_PER_ROW = 2;
/** A split trades memory for time. It is undone if its table gets this many rows for each that the clause reads. */
const MOST_TABLE_ROWS_PER_ROW = 16;

interface Plan {
  readonly join: Join;
  readonly sizes: readonly number[];
}

function expectedRows({ relation, args }: Pattern): number {
  return args.every(isVariable) ? relation.size : relation.fanOut(knownColumns(args, new Set()));
}

export class Clause implements Task {
  readonly inputs: readonly Relation[];
  private marks: number[] | undefined;
  private readonly plans: (Plan | undefined)[] = [];
  /** Since it last looked for a way to split. */
  private work: number = 0;
  private maySplit: boolean = true;
  private isReplaced: boolean = false;

  /** `driver` is the pattern to start from. By default it is the one with the fewest rows. */
  constructor(
    private readonly query: Query,
    private readonly cause: Cause,
    private readonly runtime: Runtime,
    private driver?: number,
  ) {
    this.inputs = query.patterns.map(({ relation }) => relation);
  }

  step(worklist: Worklist): boolean {
    const { patterns } = this.query;
    const { meter } = this.runtime;
    if ((this.isReplaced ||= this.splitsInto(worklist))) return false;
    if (patterns.length === 0) {
      this.runtime.store.timeline.begin(this.cause);
      new Join(this.query, this.runtime).run([]);
      return false;
    }
    const marks = (this.marks ??= this.firstMarks());
    if (!marks) return false;
    const driver = this.nextBehind(marks);
    if (driver < 0) return false;
    const ends = marks.with(driver, sizeOf(patterns[driver]!));
    this.runtime.store.timeline.begin(this.cause);
    const usedBefore = meter.used;
    marks[driver] = this.joinFrom(driver, ends).drive(marks[driver]!, ends);
    this.work += meter.used - usedBefore;
    // Staying with one pattern until it is done keeps the other marks, and so the indexes, small.
    this.driver = marks[driver] < ends[driver]! ? driver : driver + 1;
    return this.nextBehind(marks) >= 0;
  }

  private get rowsRead(): number {
    return this.query.patterns.reduce((sum, pattern) => sum + sizeOf(pattern), 0);
  }

  /** The clauses that replace this one start over, which costs little beside what was wasted. */
  private splitsInto(worklist: Worklist): boolean {
    const { query, runtime, work } = this;
    if (query.patterns.length < 3 || !this.maySplit) return false;
    if (work < WORK_TO_SPLIT || work < WORK_TO_SPLIT_PER_ROW * this.rowsRead) return false;
    this.work = 0;
    const { inner, table, outer } = split(query, runtime.store) ?? {};
    if (!inner || !table || !outer) return false;
    const parts = [
      ...inner.map((each) => new Clause(each, BOOKKEEPING, runtime)),
      new Clause(outer, this.cause, runtime),
    ];
    const undoIfLarge = (): boolean => {
      if (!this.maySplit || table.size <= WORK_TO_SPLIT + MOST_TABLE_ROWS_PER_ROW * this.rowsRead)
        return false;
      for (const part of parts) [part.isReplaced, part.maySplit] = [true, false];
      [this.isReplaced, this.maySplit] = [false, false];
      worklist.add({ inputs: [], step: (): boolean => this.step(worklist) });
      return false;
    };
    for (const task of [...parts, { inputs: [table], step: undoIfLarge }]) worklist.add(task);
    return true;
  }

  /** While one mark is at zero there are no combinations below the marks, so the others move for free. */
  private firstMarks(): number[] | undefined {
    const { patterns } = this.query;
    const sizes = patterns.map(sizeOf);
    if (sizes.includes(0)) return undefined;
    return sizes.with((this.driver ??= cheapest(patterns, expectedRows)), 0);
  }

  private nextBehind(marks: readonly number[]): number {
    const { patterns } = this.query;
    for (let offset = 0; offset < patterns.length; offset++) {
      const position = (this.driver! + offset) % patterns.length;
      if (marks[position]! < sizeOf(patterns[position]!)) return position;
    }
    return -1;
  }

  private joinFrom(driver: number, sizes: readonly number[]): Join {
    const plan = this.plans[driver];
    const isOutgrown = (planned: number, position: number): boolean =>
      sizes[position]! > planned * REPLAN_GROWTH;
    if (plan && (sizes.length <= 2 || !plan.sizes.some(isOutgrown))) return plan.join;
    const join = new Join(this.query, this.runtime, { driver });
    this.plans[driver] = { join, sizes };
    return join;
  }
}
