import type { Frame } from '../../rules/evaluator.js';
import { Plan, type JoinContext, type JoinOptions } from './plan.js';
import type { Query } from './query.js';
import type { Scan } from './steps.js';

/** A plan is made anew when its relations have grown by this factor. */
export const REPLAN_GROWTH = 8;

/**
 * The one join: a query, planned for the present sizes of its relations. Each distinct conclusion reaches its sink at
 * least once. Of the matches that give the same one, any may be skipped.
 */
export class Join {
  readonly frame: Frame;
  private readonly plan: Plan;

  constructor(query: Query, context: JoinContext, options: JoinOptions = {}) {
    this.plan = new Plan(query, context, options);
    this.frame = this.plan.frame;
  }

  /** Finds the matches among the first `ends[i]` rows of each pattern `i`. */
  run(ends: readonly number[]): void {
    this.plan.prepare(ends).run();
  }

  /** The same, with the driver's rows taken from `start` on. It may pause, and returns the row reached. */
  drive(start: number, ends: readonly number[]): number {
    try {
      return (this.plan.prepare(ends) as Scan).drive(start);
    } finally {
      this.plan.flush();
    }
  }
}
