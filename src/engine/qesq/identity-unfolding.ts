/**
 * The identity rules, restated over `member(a, x)`: x is a, or sameAs links lead from a to x. A differentFrom
 * rule is unfolded between two `member` atoms. So whether two classes differ is one join, and not a goal for
 * each pair of their members.
 */
import { type Arg, type Atom, COMES_FIRST, triple } from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import {
  acrossClasses,
  CARRIED_DIFFERENCE,
  type EngineRule,
  SAME_AS_CLOSURE,
  tableName,
} from '../program/engine-rule.js';
import type { IdentityRules } from '../program/identity-rules.js';

const [A, B] = [~0, ~1] as const;

export class IdentityUnfolding {
  /** The table of (a, x) and (x, a), for each a whose class was asked for and each x in it. */
  readonly member: TermId;
  /** The table of the entities that have a sameAs link. */
  readonly linked: TermId;
  /** The table of the entities whose links are wanted, in the order in which they were met. */
  readonly explored: TermId;

  constructor(
    readonly rules: IdentityRules,
    store: Store,
  ) {
    this.member = tableName(store.terms, 'member');
    this.linked = tableName(store.terms, 'linked');
    this.explored = tableName(store.terms, `explored_${store.tables.size}`);
    store.table(this.explored, 1);
    store.table(this.member, 2);
    store.table(this.linked, 1);
  }

  sameAsRules(boundColumns: readonly number[]): EngineRule[] {
    const { sameAs } = this.rules;
    const closure = (...body: Atom[]): EngineRule => ({
      name: this.rules.names.transitivity,
      cause: SAME_AS_CLOSURE,
      variables: ['a', 'b', 'other'],
      head: [triple(A, sameAs, B)],
      body,
      conditions: [],
      keepsOrder: true,
    });
    const member = triple(A, this.member, B);
    if (boundColumns.length > 0) return [closure(member, { predicate: this.linked, args: [A] })];
    return [triple(A, sameAs, ~2), triple(~2, sameAs, A)].map((link) =>
      closure({ ...link, scope: 'base' }, member),
    );
  }

  /** For a rule that finds each of its pairs from either end: only from the end that is explored first. */
  oneWay(rule: EngineRule): EngineRule {
    const expression = { name: COMES_FIRST, args: [this.explored, ...rule.head[0]!.args] };
    return { ...rule, conditions: [{ expression }, ...rule.conditions] };
  }

  /** `baseRules` conclude differentFrom, and nothing else. */
  differentFromRules(baseRules: readonly EngineRule[]): EngineRule[] {
    return [this.carrying(), ...baseRules].flatMap((rule) => this.unfold(rule));
  }

  /** The rule that draws a differentFrom fact from itself. Unfolded, it carries the fact across classes. */
  carrying(): EngineRule {
    const fact = triple(A, this.rules.differentFrom, B);
    const body: Atom[] = [{ ...fact, scope: 'stated' }];
    return {
      name: '',
      cause: CARRIED_DIFFERENCE,
      variables: ['x', 'y'],
      head: [fact],
      body,
      conditions: [],
      keepsOrder: true,
    };
  }

  /** The rule between two classes, once each way round. The rule's own head stays readable in its variables. */
  unfold(rule: EngineRule): [forward: EngineRule, backward: EngineRule] {
    const [a, b] = [~rule.variables.length, ~(rule.variables.length + 1)];
    const [x, y] = rule.head[0]!.args as [Arg, Arg];
    const between = (left: Arg, right: Arg): EngineRule => ({
      ...rule,
      cause: rule.cause === CARRIED_DIFFERENCE ? rule.cause : acrossClasses(rule.cause),
      variables: [...rule.variables, '_a', '_b'],
      head: [triple(a, this.rules.differentFrom, b)],
      body: [triple(a, this.member, left), ...rule.body, triple(b, this.member, right)],
    });
    return [between(x, y), between(y, x)];
  }
}
