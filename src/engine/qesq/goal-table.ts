import type { Arg } from '../../rules/rule.js';
import type { Relation } from '../../store/relation.js';
import { IntList } from '../../terms/int-list.js';
import type { Conclusion } from '../join/query.js';
import type { CallGraph, GoalId, GoalRows } from './call-graph.js';

/**
 * The goals asked of one predicate under one binding pattern: a row of bound values for each. A goal is
 * evaluated once, so having no answer is remembered as well. Answers go to the predicate's own relation.
 */
export class GoalTable implements GoalRows {
  private readonly goals = new IntList();

  /** `answerTable` is given where every argument is bound, so that one answer settles a goal. */
  constructor(
    readonly keys: Relation,
    private readonly graph: CallGraph,
    private readonly answerTable?: Relation,
  ) {}

  /** The goal with this key, or -1 if it can have no answer. */
  ask(key: Int32Array): GoalId {
    const row = this.keys.insert(key);
    if (row === this.goals.length) this.goals.push(this.graph.newGoal(this, row));
    return this.goals.at(row);
  }

  goalAt(row: number): GoalId {
    return this.goals.at(row);
  }

  isSettled(row: number): boolean {
    return this.answerTable !== undefined && this.answerTable.find(this.keys.tuple(row)) >= 0;
  }

  /** The conclusion by which a goal of `caller`, with the key `callerArgs`, asks for the key `args` here. */
  calledBy(caller: GoalTable, callerArgs: readonly Arg[], args: readonly Arg[]): Conclusion {
    const { graph } = this;
    if (!graph.isRecording) return { args, sink: { insert: (key) => this.ask(key) } };
    const callerKey = new Int32Array(callerArgs.length);
    const insert = (tuple: Int32Array): void => {
      const callee = this.ask(tuple);
      if (callee < 0) return;
      for (let column = 0; column < callerKey.length; column++)
        callerKey[column] = tuple[args.length + column]!;
      graph.addCall(caller.goalAt(caller.keys.find(callerKey)), callee);
    };
    return { args: [...args, ...callerArgs], sink: { insert } };
  }
}
