import type { Relation } from '../../store/relation.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { endpointOfBlank } from '../../terms/remote-blanks.js';
import { iriOf } from '../../terms/term-text.js';
import { describes, type ExternalSubquery, type Key, type KeyAnswer, type Remote } from '../remote.js';
import type { CallGraph, GoalId } from './call-graph.js';
import { GoalTable } from './goal-table.js';

/** The goal table of an external subquery at one endpoint. A goal stays pending until its answer is whole. */
export class SubqueryTable extends GoalTable {
  private readonly answered = new Set<number>();
  private readonly subjects: ReadonlySet<unknown>;
  private readonly predicates: ReadonlySet<unknown>;

  constructor(
    readonly remote: Remote,
    readonly subquery: ExternalSubquery,
    /** The name of a rule that needs it. */
    readonly rule: string,
    keys: Relation,
    graph: CallGraph,
    protected readonly terms: Dictionary,
  ) {
    super(keys, graph);
    this.subjects = new Set(subquery.patterns.map(([subject]) => subject));
    this.predicates = new Set(subquery.patterns.map(([, predicate]) => predicate));
  }

  override ask(key: Int32Array): GoalId {
    for (let column = 0; column < this.keys.arity; column++)
      if (!this.canMatch(column, key[column]!)) return -1;
    return super.ask(key);
  }

  override isSettled(row: number): boolean {
    return this.answered.has(row);
  }

  settle(row: number): void {
    this.answered.add(row);
  }

  keyAt(row: number): Key {
    return Array.from(this.keys.tuple(row), (value) => this.terms.text(value));
  }

  /** What the endpoint's reply to its key says of a goal. */
  answerAt(_row: number, reply: KeyAnswer): KeyAnswer {
    return reply;
  }

  protected canMatch(column: number, value: TermId): boolean {
    const { terms, remote } = this;
    if (this.predicates.has(column)) return terms.isIri(value) && remote.serves(terms.text(value));
    if (terms.isBlank(value)) return endpointOfBlank(terms.text(value)) === remote.blankTag;
    if (!this.subjects.has(column)) return true;
    if (!terms.isIri(value) || !remote.entities) return terms.isIri(value);
    return describes(remote, iriOf(terms.text(value)));
  }
}
