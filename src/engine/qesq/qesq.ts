/**
 * QESQ: backward chaining, a set of goals at a time. A goal table is made when a rule first needs it, and the
 * rules that answer it become clauses on one worklist. The worklist's fixpoint is the end of a round's local
 * work: each goal that is left open then waits for an external subquery.
 */
import { entryOf } from '../../collections.js';
import { ANY_PREDICATE, predicateOf } from '../../rules/dependencies.js';
import { type Model, type Path, pathsOf } from '../../rules/models/model.js';
import {
  type Arg,
  type Atom,
  type Conjunction,
  isVariable,
  triple,
  variablesOfAtom,
} from '../../rules/rule.js';
import { isWordSearch } from '../../rules/word-search.js';
import type { Store } from '../../store/store.js';
import type { Cause } from '../../store/timeline.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Addresses } from '../addresses.js';
import { Clause } from '../clause.js';
import { argsOf, knownColumns, patternOf, type Query } from '../join/query.js';
import { BOOKKEEPING, type EngineRule } from '../program/engine-rule.js';
import type { IdentityRules } from '../program/identity-rules.js';
import type { ExternalSubquery, Remote } from '../remote.js';
import type { Runtime } from '../runtime.js';
import { Worklist } from '../worklist.js';
import { AdornedRule, type GoalCall, type Tabling } from './adorned-rule.js';
import { BodyOrder } from './body-order.js';
import { CallGraph, type GoalId } from './call-graph.js';
import { Definitions, demand } from './definitions.js';
import { externalSubquery } from './external-subquery.js';
import { GoalTable } from './goal-table.js';
import { IdentityClasses } from './identity-classes.js';
import { IdentityUnfolding } from './identity-unfolding.js';
import { SubqueryTable } from './subquery-table.js';
import { WordTestTable } from './word-test-table.js';
import { LIMITS } from '../../limits.js';
import { Gate } from './gate.js';

const NOTHING_BOUND: ReadonlySet<Arg> = new Set();

export interface QesqOptions {
  /** Whether to find every derivation of a fact, as probabilities need, and not only the first. */
  readonly isExhaustive: boolean;
  readonly hasIdentityRules: boolean;
  /** Where a rule reads them. */
  readonly addresses?: Addresses;
  readonly keptAliases?: ExternalSubquery['keptAliases'];
}

export class Qesq implements Tabling {
  readonly store: Store;
  readonly graph: CallGraph;
  readonly worklist: Worklist;
  readonly unfolding: IdentityUnfolding;
  readonly classes: IdentityClasses;
  readonly definitions: Definitions;
  readonly bodyOrder: BodyOrder;
  readonly isExhaustive: boolean;
  readonly gates: Gate[] = [];
  private readonly goalTables = new Map<string, GoalTable>();
  private readonly fieldGates = new Map<string, Gate>();
  /** Rules are installed from a queue, so a long chain of them takes no stack. */
  private readonly uninstalled: AdornedRule[] = [];

  constructor(
    rules: readonly EngineRule[],
    identity: IdentityRules,
    readonly runtime: Runtime,
    readonly remotes: readonly Remote[],
    private readonly options: QesqOptions,
  ) {
    const { isExhaustive, hasIdentityRules, addresses } = options;
    const store = (this.store = runtime.store);
    this.isExhaustive = isExhaustive;
    this.graph = new CallGraph(remotes.length > 0);
    this.worklist = new Worklist(runtime);
    this.unfolding = new IdentityUnfolding(identity, store);
    this.classes = new IdentityClasses(this.unfolding, store, this.graph);
    this.definitions = new Definitions(rules, store, remotes, hasIdentityRules ? this.unfolding : undefined);
    this.bodyOrder = new BodyOrder(this.definitions, store);
    if (addresses) this.worklist.add(addresses.following(this.classes.explored.keys));
    if (!hasIdentityRules) return;
    this.worklist.add(this.classes);
    for (const link of [triple(~0, identity.sameAs, ~1), triple(~1, identity.sameAs, ~0)]) {
      const exploring = demand(link, { ...link, scope: 'base' });
      this.uninstalled.push(new AdornedRule(exploring, { table: this.classes.explored, args: [~0] }, this));
    }
  }

  /** Makes `question` wait for the facts that match the atom. */
  ask(question: GoalId, atom: Atom): void {
    const { definitions } = this;
    this.store.timeline.begin(BOOKKEEPING);
    const calls = definitions.isDerived(atom)
      ? [this.goalFor(atom, NOTHING_BOUND, '')]
      : definitions.remotesOf(atom).map((remote) => this.subqueryFor(remote, [atom], NOTHING_BOUND, ''));
    for (const { table, args } of calls) this.wait(question, table.ask(Int32Array.from(args)));
  }

  /** Makes `question` wait for the whole identity class of the entity. */
  explore(question: GoalId, entity: TermId): void {
    this.store.timeline.begin(BOOKKEEPING);
    this.wait(question, this.classes.explore(entity));
  }

  /** Does all that can be done without an endpoint, unless less `isEnough`. */
  async runLocally(isEnough: () => boolean): Promise<void> {
    this.options.addresses?.catchUp();
    this.store.timeline.begin(BOOKKEEPING);
    for (const rule of this.uninstalled) rule.install();
    this.uninstalled.length = 0;
    await this.worklist.run(isEnough);
  }

  goalFor(atom: Atom, bound: ReadonlySet<Arg>, rule: string): GoalCall {
    const all = argsOf(atom);
    const columns = knownColumns(all, bound);
    const args = columns.map((column) => all[column]!);
    if (atom.predicate === this.unfolding.member)
      return { table: this.classes.listed, args: args.slice(0, 1) };
    const [predicate, scope] = [predicateOf(atom), this.definitions.scopeOf(atom)];
    const name = `${predicate} ${scope} ${columns.join()}`;
    let table = this.goalTables.get(name);
    if (!table) {
      const answerTable =
        columns.length === all.length && !this.isExhaustive
          ? patternOf(atom, this.store).relation
          : undefined;
      table = new GoalTable(this.store.newRelation(columns.length), this.graph, answerTable);
      this.goalTables.set(name, table);
      for (const defining of this.definitions.rulesFor(predicate, scope, columns)) {
        const head = headArgs(defining.head[0]!, predicate);
        const goal = { table, args: columns.map((column) => head[column]!) };
        const named = { ...defining, name: defining.name || rule };
        this.uninstalled.push(new AdornedRule(named, this.withoutComputed(goal, defining), this));
      }
    }
    return { table, args };
  }

  subqueryFor(remote: Remote, atoms: readonly Atom[], bound: ReadonlySet<Arg>, rule: string): GoalCall {
    const { store, graph } = this;
    const { subquery: plain, args } = externalSubquery(atoms, bound, store.terms);
    const { keptAliases } = this.options;
    const asksAliases =
      atoms.length === 1 &&
      atoms[0]!.predicate === this.unfolding.rules.sameAs &&
      args.length === 1 &&
      args[0] === atoms[0]!.args[0];
    const subquery = keptAliases && asksAliases ? { ...plain, keptAliases } : plain;
    const name = JSON.stringify([remote.name, subquery]);
    const Table = isWordSearch(atoms[0]!, store.terms) && args.length === 2 ? WordTestTable : SubqueryTable;
    const newTable = (): GoalTable =>
      new Table(remote, subquery, rule, store.newRelation(args.length), graph, store.terms);
    return { table: entryOf(this.goalTables, name, newTable), args };
  }

  wordTestFor(remote: Remote, search: Atom, texts: TermId, rule: string): GoalCall {
    const { table } = this.subqueryFor(remote, [search], new Set(search.args), rule);
    (table as WordTestTable).admit(texts, this.store.relation(texts));
    return { table, args: [search.args[0]!, texts] };
  }

  /** The goals of the gate fetch and derive all that the pattern could match. */
  gateFor(args: readonly Arg[], pattern: Conjunction, rule: EngineRule): Gate {
    return this.newGate(args, [pattern], rule);
  }

  /** A goal of the gate fetches and derives one entity's values, for all the pairs that it is in. */
  fieldGateFor(model: Model, rule: EngineRule): Gate {
    const along = (path: Path): Conjunction => ({
      body: path.map(({ property, isInverse }, from) => {
        const predicate = this.store.terms.iri(property);
        return isInverse ? triple(~(from + 1), predicate, ~from) : triple(~from, predicate, ~(from + 1));
      }),
      conditions: [],
    });
    const paths = pathsOf(model.fields);
    const variables = ['entity', ...paths.flat().map((_, position) => `_${position}`)];
    return entryOf(this.fieldGates, `${model.name} ${rule.stratum}`, () =>
      this.newGate([~0], paths.map(along), { ...rule, variables }),
    );
  }

  addClause(query: Query, cause: Cause): void {
    this.worklist.add(new Clause(query, cause, this.runtime, 0));
  }

  private newGate(args: readonly Arg[], patterns: readonly Conjunction[], rule: EngineRule): Gate {
    const { store } = this;
    const level = rule.stratum ?? 0;
    const gate = new Gate(store.newRelation(args.length), store.newRelation(args.length), level, this.graph);
    // A gate inside this one must open first, yet after those of lower strata.
    const demanding = {
      ...rule,
      head: [{ predicate: 0, args }],
      cause: BOOKKEEPING,
      stratum: level - 1 / (2 * LIMITS.nesting),
      keepsOrder: false,
    };
    for (const pattern of patterns)
      this.uninstalled.push(new AdornedRule({ ...demanding, ...pattern }, { table: gate, args }, this));
    this.gates.push(gate);
    return gate;
  }

  /** A value that the rule computes cannot narrow its body. So goals that differ only there share one evaluation. */
  private withoutComputed(goal: GoalCall, { body, conditions, variables, isWhole }: EngineRule): GoalCall {
    const matched = body.flatMap(variablesOfAtom);
    const args = goal.args.filter(
      (arg) => !isWhole && (matched.includes(arg) || conditions.every(({ target }) => target !== arg)),
    );
    if (args.length === goal.args.length) return goal;
    const table = new GoalTable(this.store.newRelation(args.length), this.graph);
    const patterns = [{ relation: goal.table.keys, args: goal.args }];
    const conclusions = [table.calledBy(goal.table, goal.args, args)];
    this.addClause({ variableCount: variables.length, patterns, conditions: [], conclusions }, BOOKKEEPING);
    return { table, args };
  }

  private wait(question: GoalId, goal: GoalId): void {
    if (goal >= 0) this.graph.addCall(question, goal);
  }
}

/** A goal about any predicate has a column for the predicate, which a head may fill with a constant. */
function headArgs(head: Atom, predicate: TermId): readonly Arg[] {
  const hasColumn = predicate === ANY_PREDICATE && !isVariable(head.predicate);
  return hasColumn ? [head.args[0]!, head.predicate, head.args[1]!] : argsOf(head);
}
