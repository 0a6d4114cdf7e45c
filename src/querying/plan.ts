/**
 * Each basic graph pattern and path of a query becomes a table for QESQ. A part is narrowed by the tables that it
 * will be joined with, so that an `OPTIONAL` fetches facts only for the entities at hand.
 */
import type * as RDF from '@rdfjs/types';
import { groupBy, unique } from '../collections.js';
import { narrowing, type TableRules } from '../engine/table-rules.js';
import { type Arg, type Atom, connectedParts, isVariable, triple, variablesOfAtom } from '../rules/rule.js';
import {
  allOfType,
  type Expression,
  type Leaf,
  type Operation,
  type Query,
  variablesIn,
} from '../rules/syntax/sparql-algebra.js';
import type { Store } from '../store/store.js';
import { withoutArity } from '../terms/tuples.js';
import { RDF as RDF_NAMESPACE } from '../terms/vocabulary.js';
import { mayBeEmpty, pathTable } from './paths.js';

export interface Part {
  readonly leaf: Leaf;
  readonly table: Atom;
  /** Its triple patterns. A path has those that may be its last step, the likeliest first. */
  readonly atoms: readonly Atom[];
  /** The tables that each solution has matched when it is joined with this one. */
  readonly context: readonly Atom[];
}

export class Plan {
  readonly parts: Part[] = [];
  /** The rows of each `VALUES`, by its table. */
  readonly given = new Map<Atom, readonly (readonly RDF.Term[])[]>();
  /** For each table, the variables whose values are sure to be nodes of the graph. */
  private readonly nodes = new Map<Atom, readonly Arg[]>();
  /** The tables outside the `EXISTS` that is being planned. In it, their values count as constants. */
  private outer: readonly Atom[] = [];
  private readonly occurrences: ReadonlyMap<string, readonly string[]>;

  /** To learn from an endpoint whether a term is a node would fetch all its facts, so there it is taken to be one. */
  constructor(
    query: Query,
    readonly tables: TableRules,
    private readonly hasEndpoints: boolean,
  ) {
    this.occurrences = groupBy(variablesIn(query), (name) => name);
    this.plan(query.input, []);
  }

  /** Gives the tables of which each solution matches a row. */
  private plan(operation: Operation, context: readonly Atom[]): readonly Atom[] {
    switch (operation.type) {
      case 'bgp':
        return this.pattern(operation, context);
      case 'path':
        return [this.path(operation, context)];
      case 'values':
        return this.values(operation);
      case 'join':
        return operation.inputs
          .toSorted((one, other) => constantsIn(other) - constantsIn(one) || 0)
          .reduce((tables: Atom[], input) => [...tables, ...this.plan(input, [...context, ...tables])], []);
      case 'union':
        for (const branch of operation.inputs) this.plan(branch, context);
        return [];
      case 'leftJoin':
      case 'minus': {
        const left = this.plan(operation.input, context);
        const right = this.plan(operation.right, left);
        for (const expression of expressionsOf(operation)) this.exists(expression, [...left, ...right]);
        return left;
      }
      default: {
        // A projection, slice or grouping has its own scope, which nothing outside may narrow.
        const isOpen = operation.type === 'filter' || operation.type === 'extend';
        const tables = this.plan(operation.input, isOpen ? context : []);
        for (const expression of expressionsOf(operation)) this.exists(expression, tables);
        return operation.type === 'project' || operation.type === 'group' ? [] : tables;
      }
    }
  }

  private exists(expression: Expression | undefined, context: readonly Atom[]): void {
    if (expression?.type === 'call') for (const arg of expression.args) this.exists(arg, context);
    if (expression?.type !== 'exists') return;
    const { outer } = this;
    this.outer = context;
    this.plan(expression.input, context);
    this.outer = outer;
  }

  private pattern(leaf: Operation<'bgp'>, context: readonly Atom[]): Atom[] {
    const { tables } = this;
    const atoms = withTuples(
      leaf.patterns.map(({ subject, predicate, object }) =>
        triple(tables.arg(subject), tables.arg(predicate), tables.arg(object)),
      ),
      tables.store,
    );
    const own = groupBy(variablesIn(leaf), (name) => name);
    // A variable that occurs nowhere else may stand for an invented node.
    const isNeeded = (variable: number): boolean => {
      const name = tables.scope.names[~variable]!;
      return !tables.onlyCertain || this.occurrences.get(name)!.length > own.get(name)!.length;
    };
    for (const { predicate, args } of atoms) if (args.length > 2) tables.store.table(predicate, args.length);
    // Patterns that share no variable get a table each, so that their product is never stored.
    const groups = connectedParts(atoms);
    const isProduct =
      !tables.onlyCertain && groups.filter((group) => group.flatMap(variablesOfAtom).length > 0).length > 1;
    return (isProduct ? groups : [atoms]).map((group) => {
      const table = tables.newTable(unique(group.flatMap(variablesOfAtom)).filter(isNeeded));
      tables.define(table, [...narrowing(context, table.args), ...group]);
      this.nodes.set(
        table,
        group.flatMap(({ args }) => args),
      );
      return this.add({ leaf, table, atoms: group, context });
    });
  }

  private path(leaf: Operation<'path'>, context: readonly Atom[]): Atom {
    const { tables } = this;
    const isNode = (variable: Arg): boolean =>
      this.hasEndpoints ||
      context.some((other) =>
        (this.outer.includes(other) ? other.args : this.nodes.get(other))?.includes(variable),
      );
    const table = pathTable(leaf, context, tables, isNode);
    const ends = [tables.arg(leaf.subject), tables.arg(leaf.object)] as const;
    if (ends.every(isVariable) || !mayBeEmpty(leaf.path)) this.nodes.set(table, ends);
    const properties = predicatesIn(leaf).map((iri) => tables.store.terms.iri(iri));
    const unknown = tables.scope.anonymous();
    const steps = [ends, ends.toReversed(), [unknown, ends[1]], [unknown, ends[0]]];
    const atoms = steps.flatMap(([from, to]) => properties.map((property) => triple(from, property, to)));
    return this.add({ leaf, table, atoms, context });
  }

  private values({ variables, rows }: Operation<'values'>): Atom[] {
    if (variables.length === 0 && rows.length > 0) return [];
    if (rows.some((row) => row.includes(undefined))) return [];
    const toArgs = (terms: readonly (RDF.Term | undefined)[]): number[] =>
      terms.map((term) => this.tables.arg(term!));
    const table = this.tables.tableWith(toArgs(variables), rows.map(toArgs));
    this.given.set(table, rows as RDF.Term[][]);
    return [table];
  }

  private add(part: Part): Atom {
    this.tables.wanted.push(part.table);
    this.parts.push(part);
    return part.table;
  }
}

/** In a join, what has the most constants goes first, and narrows the rest. */
function constantsIn(part: Operation): number {
  if (part.type === 'values') return Infinity;
  if (part.type !== 'bgp' && part.type !== 'path') return -1;
  return (part.type === 'bgp' ? part.patterns : [part])
    .flatMap(({ subject, object }) => [subject, object])
    .filter(({ termType }) => termType !== 'Variable').length;
}

function expressionsOf(operation: Operation): (Expression | undefined)[] {
  if ('condition' in operation) return [operation.condition];
  if (operation.type === 'extend') return operation.bindings.map(({ expression }) => expression);
  if (operation.type === 'order') return operation.keys.map(({ expression }) => expression);
  return operation.type === 'group' ? operation.aggregates.map(({ expression }) => expression) : [];
}

const predicateTerms = (query: Query | Leaf): RDF.Term[] => [
  ...allOfType('bgp', query).flatMap(({ patterns }) => patterns.map(({ predicate }) => predicate)),
  ...allOfType('link', query).map(({ iri }) => iri),
];

/** The IRIs that the query uses as predicates. */
export const predicatesIn = (query: Query | Leaf): string[] =>
  unique(predicateTerms(query).flatMap(({ termType, value }) => (termType === 'NamedNode' ? value : [])));

/** By its name, or by a variable. */
export const mayMatch = (query: Query, property: string): boolean =>
  predicateTerms(query).some(({ termType, value }) => termType === 'Variable' || value === property);

/** A pattern whose predicate is that of a table takes the table's other places from the list that is its object. */
function withTuples(atoms: readonly Atom[], { terms }: Store): Atom[] {
  const [first, rest] = [terms.iri(`${RDF_NAMESPACE}first`), terms.iri(`${RDF_NAMESPACE}rest`)];
  const cells = new Set<Atom | undefined>();
  const members = (cell: number): number[] => {
    const [member, next] = [first, rest].map((part) =>
      atoms.find((atom) => atom.predicate === part && atom.args[0] === cell && !cells.has(atom)),
    );
    cells.add(member).add(next);
    return member && next ? [member.args[1]!, ...members(next.args[1]!)] : [];
  };
  const isTuple = ({ predicate }: Atom): boolean =>
    predicate >= 0 && withoutArity(terms.term(predicate).value) !== terms.term(predicate).value;
  return atoms
    .map((atom) => (isTuple(atom) ? { ...atom, args: [atom.args[0]!, ...members(atom.args[1]!)] } : atom))
    .filter((atom) => !cells.has(atom));
}
