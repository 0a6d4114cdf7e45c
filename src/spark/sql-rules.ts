/** A rule as Spark SQL. Each variable is a column, and each atom reads a view that the driver makes for its pattern. */
import { unique } from '../collections.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  type Call,
  type Condition,
  type Conjunction,
  inputsOf,
  isCall,
  isVariable,
  NOT,
  type Rule,
  variablesOfAtom,
} from '../rules/rule.js';
import { withFormColumns } from './form-columns.js';
import { columnOf, integer, type SqlExpressions, untranslatable } from './sql-expressions.js';
import { type Patterns, PLACES, placesOf } from './sql-patterns.js';
import { quoted, type Sql } from './sql-terms.js';

/** `new` is the last round, and `old` all before it. */
type Age = 'all' | 'old' | 'new' | 'stated';
type View = readonly [Age, pattern: number];

export interface Query {
  readonly rule: string;
  readonly sql: Sql;
  readonly reads: readonly View[];
  /** It concludes nothing while one of these is empty. */
  readonly needs: readonly View[];
}

/** Each has the column `one` too, so that there is always a column to join on. */
interface Bindings {
  readonly sql: Sql;
  readonly bound: readonly Arg[];
}

const UNIT: Bindings = { sql: 'SELECT 1 AS one', bound: [] };
const AGGREGATES_ON_VALUES = new Set(['SUM', 'AVG', 'MIN', 'MAX']);

const columns = (variables: readonly Arg[]): Sql => ['one', ...variables.map(columnOf)].join(', ');

export class SqlRules {
  private reads: View[] = [];
  private forms: ReadonlySet<Arg> = new Set();

  constructor(
    private readonly patterns: Patterns,
    private readonly expressions: SqlExpressions,
  ) {}

  /** All the rule's conclusions. */
  whole(rule: Rule): Query {
    return this.query(
      rule,
      rule.body.map(() => 'all'),
    );
  }

  /** Those that use a fact of the last round. Each query has the first such fact at one atom. */
  incremental(rule: Rule): Query[] {
    return rule.body.flatMap(({ scope }, first) =>
      scope === 'stated'
        ? []
        : this.query(
            rule,
            rule.body.map((_, position) => (position < first ? 'old' : position > first ? 'all' : 'new')),
          ),
    );
  }

  private query(written: Rule, ages: readonly Age[]): Query {
    const rule = withFormColumns(written);
    this.reads = [];
    this.forms = rule.forms;
    const { sql } = this.matches(rule, ages, UNIT);
    const conclusions = rule.head.map((atom) => {
      const places = placesOf(atom).map((arg) => this.expressions.term(arg));
      const kind = this.patterns.kindOf(atom) ?? this.patterns.kindFor(places[1]!);
      const form =
        atom.typedObject === undefined
          ? 'string(NULL)'
          : `nullif(${this.expressions.term(atom.typedObject)}, ${places[2]})`;
      return `struct(${kind} AS kind, ${places.map((place, position) => `${place} AS ${PLACES[position]}`).join(', ')}, ${form} AS form)`;
    });
    const needs = rule.body.map((atom, position) => this.viewOf(atom, ages[position]!));
    return {
      rule: rule.name,
      sql: `SELECT inline(array(${conclusions.join(', ')})) FROM (${sql})`,
      reads: this.reads,
      needs,
    };
  }

  private viewOf(atom: Atom, age: Age): View {
    return [atom.scope === 'stated' ? 'stated' : age, this.patterns.positionOf(atom)];
  }

  /** From the new facts outwards: always the atom that joins on something, and leaves the least unbound. */
  private matches({ body, conditions }: Conjunction, ages: readonly Age[], start: Bindings): Bindings {
    let bindings = start;
    const atoms = new Set(body.keys());
    const waiting = new Set(conditions);
    const cost = (position: number): number => {
      const variables = unique(variablesOfAtom(body[position]!));
      const unbound = variables.filter((variable) => !bindings.bound.includes(variable)).length;
      return ages[position] === 'new' ? -1 : unbound + (unbound === variables.length ? PLACES.length : 0);
    };
    for (;;) {
      const ready = [...waiting].find((condition) =>
        inputsOf(condition).every((input) => bindings.bound.includes(input)),
      );
      const [next] = [...atoms].sort((one, other) => cost(one) - cost(other));
      if (ready && waiting.delete(ready)) bindings = this.restricted(bindings, ready);
      else if (next !== undefined && atoms.delete(next))
        bindings = this.joined(bindings, body[next]!, ages[next] ?? 'all');
      else return bindings;
    }
  }

  private joined({ sql, bound }: Bindings, atom: Atom, age: Age): Bindings {
    const view = this.viewOf(atom, age);
    this.reads.push(view);
    const variables = unique(variablesOfAtom(atom));
    const selected = variables.map(
      (variable) => `${PLACES[placesOf(atom).indexOf(variable)]} AS ${columnOf(variable)}`,
    );
    if (atom.typedObject !== undefined) {
      variables.push(atom.typedObject);
      selected.push(`explode(coalesce(forms, array(o))) AS ${columnOf(atom.typedObject)}`);
    }
    const own = `SELECT ${['1 AS one', ...selected].join(', ')} FROM ${view.join('_')}`;
    const shared = variables.filter((variable) => bound.includes(variable));
    return {
      sql: sql === UNIT.sql ? own : `SELECT * FROM (${sql}) JOIN (${own}) USING (${columns(shared)})`,
      bound: unique([...bound, ...variables]),
    };
  }

  private restricted(bindings: Bindings, { expression, target }: Condition): Bindings {
    const { expressions } = this;
    const { sql, bound } = bindings;
    if (isCall(expression) && expression.name === NOT) {
      const { keys, found } = this.inner(bindings, expression);
      return { sql: `SELECT * FROM (${sql}) LEFT ANTI JOIN (${found}) USING (${keys})`, bound };
    }
    if (target === undefined)
      return { sql: `SELECT * FROM (${sql}) WHERE ${expressions.test(expression)}`, bound };
    const [source, value] =
      isCall(expression) && expression.aggregate
        ? this.aggregated(bindings, expression)
        : [`(${sql})`, expressions.term(expression)];
    const isCopy = !isCall(expression) && isVariable(expression);
    const canonical = isCopy ? value : `${this.forms.has(target) ? 'typed_form' : 'canonical'}(${value})`;
    if (!isVariable(target) || bound.includes(target))
      return {
        sql: `SELECT ${columns(bound)} FROM ${source} WHERE ${canonical} = ${expressions.joinTerm(target)}`,
        bound,
      };
    return {
      sql: `SELECT * FROM (SELECT ${columns(bound)}, ${canonical} AS ${columnOf(target)} FROM ${source}) WHERE ${columnOf(target)} IS NOT NULL`,
      bound: [...bound, target],
    };
  }

  /** The matches of a negated or aggregated pattern. It starts from the outer bindings only if it cannot do without. */
  private inner({ sql }: Bindings, { args, pattern }: Call): { keys: Sql; found: Sql } {
    const shared = unique((args as Arg[]).filter(isVariable));
    const own = boundVariables(pattern!);
    const start = shared.every((variable) => own.has(variable))
      ? UNIT
      : { sql: `SELECT DISTINCT ${columns(shared)} FROM (${sql})`, bound: shared };
    return { keys: columns(shared), found: this.matches(pattern!, [], start).sql };
  }

  /** The bindings beside their groups, and the value for a group. */
  private aggregated(bindings: Bindings, call: Call): [source: Sql, value: Sql] {
    const { name } = call;
    const { of, isDistinct } = call.aggregate!;
    if (name !== 'COUNT' && !AGGREGATES_ON_VALUES.has(name)) throw untranslatable(name);
    const { keys, found } = this.inner(bindings, call);
    const members = `SELECT ${keys}, ${of === undefined ? "''" : this.expressions.term(of)} AS member FROM (${found})`;
    const member = `${isDistinct && of !== undefined ? 'DISTINCT ' : ''}member`;
    const [summary, value] =
      name === 'COUNT'
        ? [`count(${member}) AS size`, integer('coalesce(size, 0)')]
        : [
            `collect_list(${member}) AS members, count_if(member IS NULL) AS errors`,
            `if(errors > 0, NULL, over_values(${quoted(name)}, coalesce(members, array())))`,
          ];
    return [
      `(${bindings.sql}) LEFT JOIN (SELECT ${keys}, ${summary} FROM (${members}) GROUP BY ${keys}) USING (${keys})`,
      value,
    ];
  }
}
