/**
 * Import-by-query: rounds of QESQ. Each runs locally to its fixpoint, sends together the external subqueries
 * that the open questions wait for, adds the facts, and resumes.
 */
import { entryOf } from '../collections.js';
import type { Triple } from '../store/store.js';
import { Relation } from '../store/relation.js';
import { isBlank } from '../terms/term-text.js';
import { OutOfTime } from './meter.js';
import type { GoalId } from './qesq/call-graph.js';
import type { Qesq } from './qesq/qesq.js';
import { SubqueryTable } from './qesq/subquery-table.js';
import type { Allowance, ExternalSubquery, FactText, Key, KeyAnswer, Remote } from './remote.js';
import { BOOKKEEPING, type EngineRule } from './program/engine-rule.js';
import type { Atom } from '../rules/rule.js';
import { WORD_SEARCH } from '../rules/word-search.js';

export interface Question {
  readonly goal: GoalId;
  /** Whether nothing more needs to be found for it. */
  isAnswered(): boolean;
}

export interface Import {
  /** With its object as the source writes it. */
  readonly fact: Triple;
  readonly source: string;
}

/** What a question cost. Where questions share a subquery, it is charged to the first of them. */
export interface Cost {
  readonly imports: Import[];
  readonly requests: Set<number>;
}

export interface SentSubquery {
  readonly round: number;
  readonly source: string;
  readonly rule: string;
  readonly subquery: ExternalSubquery;
  readonly keys: readonly Key[];
  readonly answers: readonly KeyAnswer[];
}

interface Pending {
  readonly row: number;
  readonly question: GoalId;
}

const NOTHING_TO_SEARCH =
  'sw:nameHasWords searches endpoints, not local data, and no endpoint offers names; give the file to search as an endpoint';
const JOINS_ON_BLANK = 'a join runs through one of its blank nodes, which no later query can name';

/** The work of one call. What it completes stays in the tables; what fails is tried again by the next. */
export class ImportByQuery {
  private rounds: number = 0;
  readonly imports: Import[] = [];
  private readonly costs = new Map<GoalId, Cost>();
  private readonly failures = new Map<GoalId, string>();
  private readonly seen = new Relation(4);
  private isOutOfTime: boolean = false;

  constructor(
    readonly qesq: Qesq,
    readonly allowance: Allowance,
    private readonly onSubquery?: (sent: SentSubquery) => void,
  ) {
    qesq.runtime.meter.start(allowance.budget.seconds, allowance.cancellation);
    const { store, remotes, runtime } = qesq;
    const searchesInVain =
      store.terms.find(WORD_SEARCH) >= 0 && !remotes.some((remote) => remote.serves(WORD_SEARCH));
    if (searchesInVain && !runtime.omissions.includes(NOTHING_TO_SEARCH))
      runtime.omissions.push(NOTHING_TO_SEARCH);
  }

  /** Works until each question is answered, or has nothing left that it could wait for. */
  async solve(questions: readonly Question[]): Promise<void> {
    let answered = 0;
    const allAnswered = (): boolean => {
      while (questions[answered]?.isAnswered()) answered++;
      return answered === questions.length;
    };
    while (!this.isOutOfTime) {
      try {
        await this.qesq.runLocally(allAnswered);
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        this.isOutOfTime = true;
        return;
      }
      const open = questions.filter((question) => !question.isAnswered());
      const pending = this.pendingSubqueries(open);
      if (pending.size > 0) await this.round(pending);
      else if (open.length === 0 || !this.openLowestGates(open)) return;
    }
  }

  /** A question that wants all its answers. */
  openQuestion(): Question {
    return { goal: this.qesq.graph.newGoal(), isAnswered: (): boolean => false };
  }

  /** Fills new tables by these rules, and gives why their rows may not be all. */
  async answer(rules: readonly EngineRule[], tables: readonly Atom[]): Promise<string[]> {
    const question = this.openQuestion();
    this.qesq.definitions.define(rules);
    for (const table of tables) this.qesq.ask(question.goal, table);
    await this.solve([question]);
    return this.gaps()(question);
  }

  /** Imports facts that were fetched outside the rounds. */
  adopt(facts: readonly FactText[], remote: Remote): void {
    this.qesq.store.beginSource(remote.name);
    this.state(facts, remote);
    this.qesq.worklist.wakeReaders();
  }

  costOf(question: GoalId): Cost {
    return entryOf(this.costs, question, () => ({ imports: [], requests: new Set() }));
  }

  /** A function that tells why the answers to a question may be incomplete. */
  gaps(): (question: Question) => string[] {
    const { graph, runtime } = this.qesq;
    const failedFor = new Map<string, GoalId[]>();
    for (const [goal, failure] of this.failures) entryOf(failedFor, failure, () => []).push(goal);
    const reasons = new Map<GoalId, string[]>();
    for (const [failure, goals] of failedFor) {
      graph.ascend(goals, (goal) => {
        if (!graph.tableOf(goal)) reasons.set(goal, [...(reasons.get(goal) ?? []), failure]);
        return true;
      });
    }
    const general = [...runtime.gaps, ...(this.isOutOfTime ? [this.allowance.spent('seconds')] : [])];
    return (question) => [
      ...new Set([...(reasons.get(question.goal) ?? []), ...(question.isAnswered() ? [] : general)]),
    ];
  }

  /** A function that tells whether the answers to a goal may be incomplete. */
  doubts(): (goal: GoalId) => boolean {
    const { graph, runtime } = this.qesq;
    if (this.isOutOfTime || runtime.gaps.length > 0) return () => true;
    const doubtful = new Set<GoalId>();
    graph.ascend(this.failures.keys(), (goal) => Boolean(doubtful.add(goal)));
    return (goal) => doubtful.has(goal);
  }

  private pendingSubqueries(open: readonly Question[]): Map<SubqueryTable, Pending[]> {
    const { graph } = this.qesq;
    const pending = new Map<SubqueryTable, Pending[]>();
    if (!graph.isRecording) return pending;
    const starts = open.map(({ goal }) => goal);
    graph.descend(starts, (goal, question) => {
      const [table, row] = [graph.tableOf(goal), graph.rowOf(goal)];
      if (table?.isSettled(row)) return false;
      if (table instanceof SubqueryTable && !this.failures.has(goal))
        entryOf(pending, table, () => []).push({ row, question });
      return true;
    });
    return pending;
  }

  /** With nothing left to derive or fetch, what the lowest gates wait for is complete, unless some of it failed. */
  private openLowestGates(open: readonly Question[]): boolean {
    const { graph, gates, runtime, store } = this.qesq;
    if (gates.length === 0 || runtime.gaps.length > 0) return false;
    const isSafe = new Uint8Array(graph.size).fill(graph.isRecording ? 0 : 1);
    const starts = open.map(({ goal }) => goal);
    graph.descend(starts, (goal) => {
      isSafe[goal] = 1;
      return !graph.tableOf(goal)?.isSettled(graph.rowOf(goal));
    });
    graph.ascend(this.failures.keys(), (goal) => {
      isSafe[goal] = 0;
      return true;
    });
    const held = gates
      .map((gate) => ({ gate, rows: gate.heldRows().filter((row) => isSafe[gate.goalAt(row)]) }))
      .filter(({ rows }) => rows.length > 0);
    const lowest = Math.min(...held.map(({ gate }) => gate.level));
    store.timeline.begin(BOOKKEEPING);
    for (const { gate, rows } of held) if (gate.level === lowest) for (const row of rows) gate.release(row);
    return held.length > 0;
  }

  private async round(pending: ReadonlyMap<SubqueryTable, readonly Pending[]>): Promise<void> {
    const round = ++this.rounds;
    const replies = await Promise.all([...pending].map(([table, goals]) => this.send(table, goals)));
    this.allowance.cancellation?.throwIfAborted();
    // Facts are added in the order of asking, so that proofs do not depend on which response came first.
    for (const { table, goals, keys, answers } of replies) {
      const { remote, rule, subquery } = table;
      this.qesq.store.beginSource(remote.name);
      for (const [position, goal] of goals.entries()) this.accept(table, goal, answers[position]!);
      this.qesq.worklist.wakeReaders();
      if (keys.length > 0) this.onSubquery?.({ round, source: remote.name, rule, subquery, keys, answers });
    }
    // During a round, endpoints count rows. Only now is it known how many facts are new.
    this.allowance.importedFacts = this.imports.length;
  }

  private async send(
    table: SubqueryTable,
    pending: readonly Pending[],
  ): Promise<{ table: SubqueryTable; goals: Pending[]; keys: Key[]; answers: KeyAnswer[] }> {
    const goals: Pending[] = [];
    const keys: Key[] = [];
    for (const goal of pending) {
      const key = table.keyAt(goal.row);
      if (key.some(isBlank)) this.fail(table, goal.row, JOINS_ON_BLANK, true);
      else {
        goals.push(goal);
        keys.push(key);
      }
    }
    const replies = keys.length > 0 ? await table.remote.answer(table.subquery, keys, this.allowance) : [];
    const answers = replies.map((reply, position) => table.answerAt(goals[position]!.row, reply));
    return { table, goals, keys, answers };
  }

  private accept(
    table: SubqueryTable,
    { row, question }: Pending,
    { facts, requests, failure }: KeyAnswer,
  ): void {
    const cost = this.costOf(question);
    for (const request of requests) cost.requests.add(request);
    if (!this.state(facts, table.remote, cost))
      this.fail(table, row, this.allowance.spent('importedFacts'), false);
    else if (failure === undefined) table.settle(row);
    else this.fail(table, row, failure, table.subquery.isDownload);
  }

  /** Tells whether the budget had room for all the facts. */
  private state(facts: readonly FactText[], remote: Remote, cost?: Cost): boolean {
    const { store, remotes } = this.qesq;
    const { terms } = store;
    for (const texts of facts) {
      const fact: Triple = [terms.intern(texts[0]), terms.intern(texts[1]), terms.intern(texts[2])];
      const entry = Int32Array.of(...fact, remotes.indexOf(remote));
      if (this.seen.find(entry) >= 0) continue;
      if (this.imports.length >= this.allowance.budget.importedFacts) return false;
      this.seen.insert(entry);
      store.restate(...fact);
      const imported = { fact, source: remote.name };
      cost?.imports.push(imported);
      this.imports.push(imported);
    }
    return true;
  }

  private fail(table: SubqueryTable, row: number, failure: string, namesRule: boolean): void {
    const rule = namesRule && table.rule ? `rule ${table.rule} at ` : '';
    this.failures.set(table.goalAt(row), `${rule}${table.remote.name}: ${failure}`);
  }
}
