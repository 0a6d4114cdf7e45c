/** Where the facts of each predicate come from: local data, endpoints, rules, or several of these. */
import { entryOf } from '../../collections.js';
import { ANY_PREDICATE, predicateOf } from '../../rules/dependencies.js';
import { type Arg, type Atom, type Scope, concluding, isVariable, triple } from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { isAddressOf } from '../addresses.js';
import { keyedRules } from '../models/key-tables.js';
import { isSymmetricKey } from '../models/symmetry.js';
import { isSymmetry, transitivePredicate } from '../program/closure-rules.js';
import { BOOKKEEPING, type EngineRule } from '../program/engine-rule.js';
import type { Remote } from '../remote.js';
import type { IdentityUnfolding } from './identity-unfolding.js';

const [X, Y, Z] = [~0, ~1, ~2] as const;

/** A rule that concludes nothing new. It is there for the goals that its body asks. */
export function demand(head: Atom, body: Atom): EngineRule {
  return {
    name: '',
    cause: BOOKKEEPING,
    variables: ['x', 'y', 'z'],
    head: [head],
    body: [body],
    conditions: [],
  };
}

/** The symmetry of a transitive predicate need only reverse its edges. Reversing paths would ask for all pairs. */
function reversingEdges(rule: EngineRule, transitive: ReadonlySet<TermId | undefined>): EngineRule {
  const [atom] = rule.body;
  return atom && transitive.has(atom.predicate) && isSymmetry(rule, atom.predicate)
    ? { ...rule, body: [{ ...atom, scope: atom.scope ?? 'base' }] }
    : rule;
}

export class Definitions {
  /** Rules with one conclusion each, by its predicate. */
  private readonly rules = new Map<TermId, EngineRule[]>();
  private readonly transitivities = new Map<TermId, EngineRule>();

  /** With `identity`, the identity rules hold beside the given ones. */
  constructor(
    rules: readonly EngineRule[],
    private readonly store: Store,
    private readonly remotes: readonly Remote[],
    readonly identity?: IdentityUnfolding,
  ) {
    this.define(rules);
  }

  /** Rules may be added only for predicates that nothing has asked about yet. */
  define(rules: readonly EngineRule[]): void {
    const { identity } = this;
    const closed = new Set(rules.map(transitivePredicate));
    for (const written of rules) {
      if (identity?.rules.roleOf(written)) continue;
      const rule = reversingEdges(written, closed);
      const transitive = transitivePredicate(rule);
      if (transitive !== undefined && transitive !== identity?.rules.differentFrom) {
        this.transitivities.set(transitive, rule);
        continue;
      }
      for (const head of rule.head)
        entryOf(this.rules, predicateOf(head), () => []).push({ ...rule, head: [head] });
    }
  }

  isDerived(atom: Atom): boolean {
    const { scope = 'all', predicate } = atom;
    if (scope === 'stated') return false;
    if (isVariable(predicate)) return this.rules.has(ANY_PREDICATE) || this.derivedPredicates().length > 0;
    if (predicate === this.identity?.member) return true;
    return (
      (scope === 'all' && this.hasClosure(predicate)) ||
      this.rules.has(predicate) ||
      (this.rules.has(ANY_PREDICATE) && this.isProperty(predicate))
    );
  }

  /** The endpoints that may hold matches of the atom. */
  remotesOf({ predicate }: Atom): Remote[] {
    if (!isVariable(predicate) && !this.store.terms.isIri(predicate)) return [];
    if (isVariable(predicate)) return [...this.remotes];
    return this.isProperty(predicate) && !isAddressOf(predicate, this.store.terms)
      ? this.remotes.filter((remote) => remote.serves(this.store.terms.text(predicate)))
      : [];
  }

  /** Whether it is plain that nothing will ever match the atom. */
  isVoid(atom: Atom): boolean {
    if (isVariable(atom.predicate) || atom.predicate === this.identity?.linked) return false;
    return (
      this.store.relation(atom.predicate).size === 0 &&
      !isAddressOf(atom.predicate, this.store.terms) &&
      !this.isDerived(atom) &&
      this.remotesOf(atom).length === 0
    );
  }

  /** The scope that gives the same goals as the atom's own, so that they share a table. */
  scopeOf({ predicate, scope = 'all' }: Atom): Scope {
    return scope === 'base' && !this.hasClosure(predicate) ? 'all' : scope;
  }

  /** The rules that answer goals about a predicate, of which these columns are bound. */
  rulesFor(predicate: TermId, scope: Scope, columns: readonly number[]): EngineRule[] {
    if (predicate === ANY_PREDICATE) {
      const dispatch = (derived: TermId): EngineRule => demand(triple(X, derived, Y), triple(X, derived, Y));
      return [
        ...(this.rules.get(ANY_PREDICATE) ?? []),
        ...this.derivedPredicates().map(dispatch),
        this.fetching(Z),
      ];
    }
    if (scope === 'base' || !this.hasClosure(predicate)) {
      const isExploring = predicate === this.identity?.rules.sameAs;
      return [
        ...this.baseRules(predicate).flatMap((rule) => {
          if (columns.length !== 1) return [rule];
          if (!isExploring || !isSymmetricKey(rule)) return [this.withKeyTable(rule, columns[0]!)];
          // Exploring asks for the links from an entity too, and then for those from each that it finds.
          if (columns[0] === 1) return [];
          const keyed = this.withKeyTable(rule, 0);
          // With an endpoint, the other end's goal may wait for a subquery that no open question sends.
          return [this.remotes.length === 0 ? this.identity.oneWay(keyed) : keyed];
        }),
        ...(this.isProperty(predicate) ? [this.fetching(predicate)] : []),
      ];
    }
    if (predicate === this.identity?.rules.sameAs) return this.identity.sameAsRules(columns);
    if (predicate === this.identity?.rules.differentFrom)
      return this.identity.differentFromRules(this.baseRules(predicate));
    return this.linearClosure(predicate, columns);
  }

  /** The user's rules that can conclude the predicate. */
  baseRules(predicate: TermId): EngineRule[] {
    const general = this.isProperty(predicate) ? (this.rules.get(ANY_PREDICATE) ?? []) : [];
    return [
      ...(this.rules.get(predicate) ?? []),
      ...general.map((rule) => concluding(rule, rule.head[0]!, predicate)!),
    ];
  }

  /** The rule for goals that bind one column. Only facts that need no endpoint can all go into a table. */
  withKeyTable(rule: EngineRule, column: number): EngineRule {
    const isAtHand = (atom: Atom): boolean =>
      this.remotesOf(atom).length === 0 &&
      !isVariable(atom.predicate) &&
      !isAddressOf(atom.predicate, this.store.terms) &&
      !this.hasClosure(atom.predicate) &&
      (this.remotes.length === 0 || !this.isDerived(atom));
    const keyed = keyedRules(rule, column, isAtHand, this.store);
    if (keyed) this.define([keyed.table]);
    return keyed?.rule ?? rule;
  }

  private isProperty(predicate: TermId): boolean {
    return !this.store.tables.has(predicate);
  }

  private hasClosure(predicate: TermId): boolean {
    const identity = this.identity?.rules;
    return (
      this.transitivities.has(predicate) ||
      predicate === identity?.sameAs ||
      predicate === identity?.differentFrom
    );
  }

  private derivedPredicates(): TermId[] {
    const identity = this.identity ? [this.identity.rules.sameAs, this.identity.rules.differentFrom] : [];
    const all = new Set([...this.rules.keys(), ...this.transitivities.keys(), ...identity]);
    return [...all].filter((predicate) => predicate !== ANY_PREDICATE && this.isProperty(predicate));
  }

  private fetching(predicate: Arg): EngineRule {
    return demand(triple(X, predicate, Y), { ...triple(X, predicate, Y), scope: 'stated' });
  }

  /** Paths grow by one edge from the bound end. The rule as written would ask for the paths from every node. */
  private linearClosure(predicate: TermId, columns: readonly number[]): EngineRule[] {
    const edge = (from: Arg, to: Arg): Atom => ({ ...triple(from, predicate, to), scope: 'base' });
    const isBackward = columns.length === 1 && columns[0] === 1;
    const body = isBackward ? [triple(Y, predicate, Z), edge(X, Y)] : [triple(X, predicate, Y), edge(Y, Z)];
    const head = triple(X, predicate, Z);
    if (columns.length === 2) return [demand(head, triple(X, predicate, Y))];
    const step = {
      ...this.transitivities.get(predicate)!,
      variables: ['x', 'y', 'z'],
      head: [head],
      body,
      keepsOrder: true,
    };
    return [demand(head, edge(X, Z)), step];
  }
}
