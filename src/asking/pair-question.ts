import type { ImportByQuery, Question } from '../engine/import-by-query.js';
import type { IdentityRules } from '../engine/program/identity-rules.js';
import type { GoalId } from '../engine/qesq/call-graph.js';
import type { Qesq } from '../engine/qesq/qesq.js';
import { triple } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type { Goal } from './answer.js';

/** Whether two entities are the same, or different, or both. */
export class PairQuestion implements Question {
  readonly goal: GoalId;
  private readonly identity: IdentityRules;

  constructor(
    readonly left: TermId,
    readonly right: TermId,
    readonly goals: readonly Goal[],
    private readonly qesq: Qesq,
  ) {
    this.goal = qesq.graph.newGoal();
    this.identity = qesq.unfolding.rules;
  }

  isAnswered(): boolean {
    return !this.qesq.isExhaustive && this.goals.every((goal) => this.holds(goal));
  }

  holds(goal: Goal): boolean {
    const { left, right, identity } = this;
    const { store, classes } = this.qesq;
    if (goal === 'different') return store.rowOf([left, identity.differentFrom, right]) >= 0;
    if (
      left === right ||
      store.rowOf([left, identity.sameAs, right]) >= 0 ||
      store.rowOf([right, identity.sameAs, left]) >= 0
    )
      return true;
    return classes.classNumber(left) >= 0 && classes.classNumber(left) === classes.classNumber(right);
  }

  /** Asks for a link straight between the two, which needs the fewest facts. */
  askDirectly(): void {
    const { left, right, identity } = this;
    for (const link of [triple(left, identity.sameAs, right), triple(right, identity.sameAs, left)]) {
      this.qesq.ask(this.goal, { ...link, scope: 'base' });
    }
  }

  askDifferent(): void {
    this.qesq.ask(this.goal, triple(this.left, this.identity.differentFrom, this.right));
  }

  /** Whether any two members of the entity's class differ. */
  askDifferenceWithin(entity: TermId): void {
    this.qesq.ask(this.goal, triple(entity, this.identity.differentFrom, entity));
  }

  explore(entity: TermId): void {
    this.qesq.explore(this.goal, entity);
  }
}

/**
 * The class of one entity decides whether the other is in it. The user's own entity goes first, since rules
 * lead from it to selective subqueries. Where that class may be incomplete, other ways are tried too.
 */
export async function decide(
  questions: readonly PairQuestion[],
  inquiry: ImportByQuery,
  workspace: Workspace,
): Promise<void> {
  const sides = ({ left, right }: PairQuestion): [near: TermId, far: TermId] =>
    workspace.isLocal(left) || !workspace.isLocal(right) ? [left, right] : [right, left];
  const open = (): PairQuestion[] =>
    questions.filter(
      (question) => question.goals.includes('same') && (inquiry.qesq.isExhaustive || !question.holds('same')),
    );
  for (const question of questions) {
    if (question.goals.includes('different')) question.askDifferent();
    else if (!question.holds('same') && !inquiry.qesq.isExhaustive) question.askDirectly();
  }
  // Difference is carried across classes, so it needs them anyway.
  if (questions.every(({ goals }) => !goals.includes('different'))) await inquiry.solve(questions);
  for (const question of open()) question.explore(sides(question)[0]);
  await inquiry.solve(questions);
  const gapsOf = inquiry.gaps();
  const troubled = open().filter((question) => gapsOf(question).length > 0);
  for (const question of troubled) {
    question.askDirectly();
    question.explore(sides(question)[1]);
  }
  await inquiry.solve(troubled);
}

/** How a class splits depends on all its links and differences, so no first proof is enough. */
export async function exploreWhole(
  questions: readonly PairQuestion[],
  inquiry: ImportByQuery,
): Promise<void> {
  for (const question of questions) {
    for (const entity of [question.left, question.right]) {
      question.explore(entity);
      question.askDifferenceWithin(entity);
    }
  }
  await inquiry.solve(questions.map(({ goal }) => ({ goal, isAnswered: (): boolean => false })));
}
