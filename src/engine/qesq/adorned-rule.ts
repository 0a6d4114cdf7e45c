/**
 * One rule under one binding pattern, as clauses. The body is cut before each atom that needs a subgoal or a
 * subquery. The bindings that reach a cut wait in a supplementary table, and go on from there whenever
 * answers arrive. That is how a round resumes.
 */
import { unique } from '../../collections.js';
import { keyOfReading, readingsIn } from '../../rules/as-stated.js';
import type { Model } from '../../rules/models/model.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  type Call,
  type Condition,
  type Conjunction,
  innerAtoms,
  modelIn,
  patternIn,
  connectedParts,
  inputsOf,
  isVariable,
  variablesOfAtom,
  variablesOfCondition,
} from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import type { Cause } from '../../store/timeline.js';
import type { TermId } from '../../terms/dictionary.js';
import { type Conclusion, conclusionOf, type Pattern, patternOf, type Query } from '../join/query.js';
import { BOOKKEEPING, type EngineRule, QUERY_ANSWER, tableName } from '../program/engine-rule.js';
import type { Remote } from '../remote.js';
import type { BodyOrder, RemoteGroup } from './body-order.js';
import type { Definitions } from './definitions.js';
import type { GoalTable } from './goal-table.js';
import type { Gate } from './gate.js';
import { type TextSide, textSideFrom } from './text-side.js';

/** A goal table, and what fills its key. */
export interface GoalCall {
  readonly table: GoalTable;
  readonly args: readonly Arg[];
}

export interface Tabling {
  readonly store: Store;
  readonly definitions: Definitions;
  readonly bodyOrder: BodyOrder;
  goalFor(atom: Atom, bound: ReadonlySet<Arg>, rule: string): GoalCall;
  subqueryFor(remote: Remote, atoms: readonly Atom[], bound: ReadonlySet<Arg>, rule: string): GoalCall;
  /** Tests the known entity of a search against all the texts in a table. */
  wordTestFor(remote: Remote, search: Atom, texts: TermId, rule: string): GoalCall;
  gateFor(args: readonly Arg[], pattern: Conjunction, rule: EngineRule): Gate;
  fieldGateFor(model: Model, rule: EngineRule): Gate;
  addClause(query: Query, cause: Cause): void;
}

export class AdornedRule {
  private readonly bound: Set<Arg>;
  /** Bound by the body. A `SET` on a value that only a goal supplied could invent goals without end. */
  private readonly grounded = new Set<Arg>();
  private waitingAtoms: Atom[];
  private waitingConditions: Condition[];
  /** The part of the body since the last cut, starting with the table that feeds it. */
  private patterns: Pattern[];
  private conditions: Condition[] = [];

  constructor(
    private readonly rule: EngineRule,
    private readonly goal: GoalCall,
    private readonly tabling: Tabling,
  ) {
    this.bound = new Set(goal.args.filter(isVariable));
    this.waitingAtoms = [...rule.body];
    this.waitingConditions = [...rule.conditions];
    this.patterns = [{ relation: goal.table.keys, args: goal.args }];
  }

  install(): void {
    const { rule, tabling, bound } = this;
    const { definitions, bodyOrder } = tabling;
    if (rule.body.some((atom) => definitions.isVoid(atom))) return;
    for (this.placeConditions(); this.waitingAtoms.length > 0; this.placeConditions()) {
      const atom = bodyOrder.next(this.waitingAtoms, bound, rule.keepsOrder);
      const conditions = this.waitingConditions.filter((each) => !modelIn(each) && !this.needsGate(each));
      const side = textSideFrom(atom, { body: this.waitingAtoms, conditions }, bound, tabling.store.terms);
      if (side && !definitions.isDerived(side.search)) {
        this.placeTexts(side);
      } else if (definitions.isDerived(atom)) {
        this.cut();
        this.call([tabling.goalFor(atom, bound, rule.name)]);
        this.place([atom]);
      } else if (definitions.remotesOf(atom).length > 0) {
        const group = bodyOrder.groupWith(atom, this.waitingAtoms, bound);
        this.cut();
        this.fetch(group);
        this.place(group.atoms);
      } else {
        this.place([atom]);
      }
    }
    while (this.waitingConditions.length > 0) this.placeGated();
    if (rule.cause !== BOOKKEEPING) this.addClause([conclusionOf(rule.head[0]!, tabling.store)], rule.cause);
  }

  private place(atoms: readonly Atom[]): void {
    this.waitingAtoms = this.waitingAtoms.filter((atom) => !atoms.includes(atom));
    this.patterns.push(...atoms.map((atom) => patternOf(atom, this.tabling.store)));
    this.bind(atoms.flatMap(variablesOfAtom));
  }

  /** The side fills a table of its own, which the search then joins by its words. */
  private placeTexts({ search, body, conditions }: TextSide): void {
    const { rule, tabling } = this;
    const { store, definitions } = tabling;
    this.waitingAtoms = this.waitingAtoms.filter((atom) => !body.includes(atom));
    this.waitingConditions = this.waitingConditions.filter((each) => !conditions.includes(each));
    const args = unique([search.args[1]!, ...this.stillNeeded(boundVariables({ body, conditions }))]);
    const texts = { predicate: tableName(store.terms, `texts_${store.tables.size}`), args };
    store.table(texts.predicate, args.length);
    definitions.define([{ ...rule, head: [texts], body, conditions, cause: QUERY_ANSWER }]);
    const tests = definitions
      .remotesOf(search)
      .map((remote) => tabling.wordTestFor(remote, search, texts.predicate, rule.name));
    this.cut();
    this.call([tabling.goalFor(texts, this.bound, rule.name), ...tests]);
    this.place([search, texts]);
  }

  /** A `SET` waits for the body to bind its inputs, unless the body has nothing more to bind. A reading waits for its fact. */
  private isReady(condition: Condition): boolean {
    const known =
      condition.target === undefined || this.waitingAtoms.length === 0 ? this.bound : this.grounded;
    const waiting = this.waitingAtoms.map(({ predicate, args }) => [args[0], predicate, args[1]].join());
    return (
      inputsOf(condition).every((input) => known.has(input)) &&
      readingsIn(condition.expression, true).every((reading) => !waiting.includes(keyOfReading(reading)))
    );
  }

  private needsGate(condition: Condition): boolean {
    const { definitions } = this.tabling;
    return innerAtoms({ body: [], conditions: [condition] }).some(
      (atom) => definitions.isDerived(atom) || definitions.remotesOf(atom).length > 0,
    );
  }

  private placeConditions(): void {
    const next = (): Condition | undefined =>
      this.waitingConditions.find((condition) => this.isReady(condition) && !this.needsGate(condition));
    for (let ready = next(); ready; ready = next()) this.placeCondition(ready);
  }

  private placeCondition(condition: Condition): void {
    this.waitingConditions = this.waitingConditions.filter((other) => other !== condition);
    this.conditions.push(condition);
    if (condition.target !== undefined) this.bind(variablesOfCondition(condition));
  }

  /** Last of all, so that only bindings that meet everything else cause requests. */
  private placeGated(): void {
    const condition = this.waitingConditions.find((each) => this.isReady(each))!;
    const model = modelIn(condition);
    const gate = model
      ? this.tabling.fieldGateFor(model, this.rule)
      : this.tabling.gateFor(inputsOf(condition), patternIn(condition)!, this.rule);
    const keys = model
      ? (condition.expression as Call).args.map((entity) => [entity as Arg])
      : [inputsOf(condition)];
    this.cut();
    this.call(keys.map((args) => ({ table: gate, args })));
    this.patterns.push(...keys.map((args) => ({ relation: gate.released, args })));
    this.placeCondition(condition);
    this.placeConditions();
  }

  private bind(variables: readonly Arg[]): void {
    for (const variable of variables) {
      this.bound.add(variable);
      this.grounded.add(variable);
    }
  }

  private stillNeeded(variables: ReadonlySet<Arg>): Arg[] {
    const later = [...this.rule.head, ...this.waitingAtoms].flatMap(variablesOfAtom);
    const needed = new Set([...later, ...this.waitingConditions.flatMap(variablesOfCondition)]);
    return [...variables].filter((variable) => needed.has(variable));
  }

  private cut(): void {
    if (this.patterns.length === 1 && this.conditions.length === 0) return;
    const args = this.stillNeeded(this.bound);
    const supplementary = this.tabling.store.newRelation(args.length);
    this.addClause([{ sink: supplementary, args }], BOOKKEEPING);
    this.patterns = [{ relation: supplementary, args }];
    this.conditions = [];
  }

  /** Each subset of the shared atoms may be what local data matches, and then the endpoint is asked for the rest. */
  private fetch({ atoms, shared }: RemoteGroup): void {
    const { tabling } = this;
    for (let choice = 0; choice < 2 ** shared.length; choice++) {
      const local = shared.filter((_, position) => (choice >> position) & 1);
      const bound = new Set([...this.bound, ...local.flatMap(variablesOfAtom)]);
      const calls = connectedParts(atoms.filter((atom) => !local.includes(atom))).flatMap((part) => {
        const homes = part.map((atom) => tabling.definitions.remotesOf(atom));
        const remotes = homes[0]!.filter((remote) => homes.every((home) => home.includes(remote)));
        return remotes.map((remote) => tabling.subqueryFor(remote, part, bound, this.rule.name));
      });
      this.call(
        calls,
        local.map((atom) => ({ ...patternOf(atom, tabling.store), isLocalOnly: true })),
      );
    }
  }

  private call(calls: readonly GoalCall[], alongside: readonly Pattern[] = []): void {
    const conclusions = calls.map(({ table, args }) => table.calledBy(this.goal.table, this.goal.args, args));
    if (conclusions.length > 0) this.addClause(conclusions, BOOKKEEPING, alongside);
  }

  private addClause(
    conclusions: readonly Conclusion[],
    cause: Cause,
    alongside: readonly Pattern[] = [],
  ): void {
    const { variables, invents, name } = this.rule;
    const patterns = [...this.patterns, ...alongside];
    const inventor = invents ? name : undefined;
    this.tabling.addClause(
      { variableCount: variables.length, patterns, conditions: [...this.conditions], conclusions, inventor },
      cause,
    );
  }
}
