/**
 * Which goal waits for which. The graph tells what subqueries the open questions still need, and which
 * questions a failed subquery leaves incomplete.
 */
import { Relation } from '../../store/relation.js';
import { IntList } from '../../terms/int-list.js';

/** One goal: a row of a goal table. */
export type GoalId = number;

/** What the graph's users ask of a goal table. */
export interface GoalRows {
  /** Whether further work could add nothing to the goal's answers. */
  isSettled(row: number): boolean;
}

/** Returns whether to look beyond the goal. */
type Visitor = (goal: GoalId, start: GoalId) => boolean;

export class CallGraph {
  private readonly tables: (GoalRows | undefined)[] = [];
  private readonly rows = new IntList();
  private readonly calls = new Relation(2);
  private readonly pair = new Int32Array(2);

  /** Where nothing can fail or be waited for, calls need no recording. */
  constructor(readonly isRecording: boolean) {}

  get size(): number {
    return this.rows.length;
  }

  /** Without a table, the goal is a question, which only calls others. */
  newGoal(table?: GoalRows, row: number = -1): GoalId {
    this.rows.push(row);
    return this.tables.push(table) - 1;
  }

  tableOf(goal: GoalId): GoalRows | undefined {
    return this.tables[goal];
  }

  rowOf(goal: GoalId): number {
    return this.rows.at(goal);
  }

  addCall(caller: GoalId, callee: GoalId): void {
    if (!this.isRecording) return;
    this.pair[0] = caller;
    this.pair[1] = callee;
    this.calls.insert(this.pair);
  }

  /** Visits each goal that these wait for, at any depth, once. */
  descend(starts: Iterable<GoalId>, visit: Visitor): void {
    this.walk(0, starts, visit);
  }

  /** The same for the goals that wait for these. */
  ascend(starts: Iterable<GoalId>, visit: Visitor): void {
    this.walk(1, starts, visit);
  }

  private walk(column: 0 | 1, starts: Iterable<GoalId>, visit: Visitor): void {
    const index = this.calls.index([column]);
    const isSeen = new Uint8Array(this.size);
    const key = new Int32Array(1);
    for (const start of starts) {
      const stack = [start];
      for (let goal = stack.pop(); goal !== undefined; goal = stack.pop()) {
        if (isSeen[goal]) continue;
        isSeen[goal] = 1;
        if (!visit(goal, start)) continue;
        key[0] = goal;
        for (let row = index.newest(key); row >= 0; row = index.older[row]!)
          stack.push(this.calls.at(row, 1 - column));
      }
    }
  }
}
