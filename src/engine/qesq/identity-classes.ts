/**
 * Grows sameAs classes outwards from the entities asked about, with a union-find. Exploring an entity asks
 * for its links in both directions; each entity at the other end of one is explored in turn.
 */
import { entryOf } from '../../collections.js';
import type { Relation } from '../../store/relation.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { IntList } from '../../terms/int-list.js';
import { BOOKKEEPING } from '../program/engine-rule.js';
import type { Task } from '../worklist.js';
import type { CallGraph, GoalId } from './call-graph.js';
import { GoalTable } from './goal-table.js';
import type { IdentityUnfolding } from './identity-unfolding.js';

/** The most goals to take in one step, so that a long list of them does not hold up the event loop. */
const STEP_SIZE = 4096;

export class IdentityClasses implements Task {
  readonly inputs: readonly Relation[];
  /** The entities whose links are wanted. An entity's row here is its node in the union-find. */
  readonly explored: GoalTable;
  /** The entities whose classes are wanted in the `member` table. */
  readonly listed: GoalTable;
  private readonly links: Relation;
  private readonly memberTable: Relation;
  private readonly linkedTable: Relation;
  private readonly classOf = new IntList();
  private readonly sizes = new IntList();
  /** Each class is a ring. */
  private readonly nextMember = new IntList();
  private readonly listedIn = new Map<number, TermId[]>();
  private readonly done = { links: 0, explored: 0, listed: 0 };
  private readonly single = new Int32Array(1);
  private readonly pair = new Int32Array(2);

  constructor(
    unfolding: IdentityUnfolding,
    private readonly store: Store,
    private readonly graph: CallGraph,
  ) {
    this.explored = new GoalTable(store.relation(unfolding.explored), graph);
    this.listed = new GoalTable(store.newRelation(1), graph);
    this.links = store.relation(unfolding.rules.sameAs);
    this.memberTable = store.relation(unfolding.member);
    this.linkedTable = store.relation(unfolding.linked);
    this.inputs = [this.links, this.explored.keys, this.listed.keys];
    this.done.links = this.links.size;
  }

  explore(entity: TermId): GoalId {
    return this.explored.goalAt(this.nodeOf(entity));
  }

  /** A number that the entities of one class share, or -1 for an entity that has not been explored. */
  classNumber(entity: TermId): number {
    const node = this.find(entity);
    return node < 0 ? -1 : this.classOf.at(node);
  }

  /** The class of an explored entity, as far as it is known. */
  membersOf(entity: TermId): TermId[] {
    return this.ring(this.find(entity)).map((node) => this.entityAt(node));
  }

  step(): boolean {
    const { links, explored, listed, done } = this;
    this.store.timeline.begin(BOOKKEEPING);
    for (; done.links < links.size; done.links++) {
      const [subject, object] = [links.at(done.links, 0), links.at(done.links, 1)];
      if (this.find(subject) >= 0 || this.find(object) >= 0) this.link(subject, object);
    }
    let allowed = STEP_SIZE;
    for (; done.listed < listed.keys.size && allowed > 0; allowed--) this.list(done.listed++);
    for (; done.explored < explored.keys.size && allowed > 0; allowed--)
      this.followLinks(this.entityAt(done.explored++));
    return allowed === 0;
  }

  private entityAt(node: number): TermId {
    return this.explored.keys.at(node, 0);
  }

  private find(entity: TermId): number {
    this.single[0] = entity;
    return this.explored.keys.find(this.single);
  }

  private nodeOf(entity: TermId): number {
    const known = this.find(entity);
    if (known >= 0) return known;
    const node = this.classOf.length;
    this.explored.ask(this.single);
    this.classOf.push(node);
    this.nextMember.push(node);
    this.sizes.push(1);
    return node;
  }

  private ring(start: number): number[] {
    const nodes = [start];
    for (let node = this.nextMember.at(start); node !== start; node = this.nextMember.at(node))
      nodes.push(node);
    return nodes;
  }

  private followLinks(entity: TermId): void {
    for (const column of [0, 1]) {
      for (const row of this.links.rowsAt(column, entity)) this.link(entity, this.links.at(row, 1 - column));
    }
  }

  private list(row: number): void {
    const entity = this.listed.keys.at(row, 0);
    const node = this.nodeOf(entity);
    const root = this.classOf.at(node);
    this.graph.addCall(this.listed.goalAt(row), this.explored.goalAt(node));
    entryOf(this.listedIn, root, () => []).push(entity);
    this.announce([entity], root);
  }

  private link(left: TermId, right: TermId): void {
    const [first, second] = [this.nodeOf(left), this.nodeOf(right)];
    const [one, other] = [this.classOf.at(first), this.classOf.at(second)];
    if (one === other && left !== right) return;
    for (const entity of [left, right]) this.linkedTable.insert(this.single.fill(entity));
    if (one === other) return;
    this.graph.addCall(this.explored.goalAt(first), this.explored.goalAt(second));
    this.graph.addCall(this.explored.goalAt(second), this.explored.goalAt(first));
    if (this.sizes.at(one) < this.sizes.at(other)) this.merge(one, other);
    else this.merge(other, one);
  }

  private merge(smaller: number, larger: number): void {
    const { nextMember, listedIn } = this;
    const [listedInSmaller, listedInLarger] = [listedIn.get(smaller), listedIn.get(larger)];
    if (listedInLarger) this.announce(listedInLarger, smaller);
    if (listedInSmaller) {
      this.announce(listedInSmaller, larger);
      listedIn.set(larger, listedInSmaller.concat(listedInLarger ?? []));
      listedIn.delete(smaller);
    }
    for (const node of this.ring(smaller)) this.classOf.set(node, larger);
    this.sizes.set(larger, this.sizes.at(larger) + this.sizes.at(smaller));
    const afterSmaller = nextMember.at(smaller);
    nextMember.set(smaller, nextMember.at(larger));
    nextMember.set(larger, afterSmaller);
  }

  /** Records that the members of the class at `root` are in the class of each of the entities. */
  private announce(entities: readonly TermId[], root: number): void {
    const { pair, memberTable } = this;
    for (const node of this.ring(root)) {
      for (const entity of entities) {
        pair[0] = entity;
        pair[1] = this.entityAt(node);
        memberTable.insert(pair);
        memberTable.insert(pair.reverse());
      }
    }
  }
}
