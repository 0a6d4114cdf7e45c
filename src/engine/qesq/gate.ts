import type { Relation } from '../../store/relation.js';
import type { CallGraph } from './call-graph.js';
import { GoalTable } from './goal-table.js';

/**
 * The goals of one `NOT`, aggregate or model. Bindings wait here while the facts that its pattern could match are
 * derived and fetched. A row is released only once those are all known, and never after a failure below it.
 */
export class Gate extends GoalTable {
  /** The rows below this one are all released. */
  private firstHeld: number = 0;

  /** A gate waits only for gates of a lower `level`. */
  constructor(
    keys: Relation,
    readonly released: Relation,
    readonly level: number,
    graph: CallGraph,
  ) {
    super(keys, graph, released);
  }

  heldRows(): number[] {
    while (this.firstHeld < this.keys.size && this.isSettled(this.firstHeld)) this.firstHeld++;
    const held: number[] = [];
    for (let row = this.firstHeld; row < this.keys.size; row++) if (!this.isSettled(row)) held.push(row);
    return held;
  }

  release(row: number): void {
    this.released.insert(this.keys.tuple(row));
  }
}
