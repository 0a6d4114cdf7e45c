/**
 * Splits a query between QESQ and Comunica. Each basic graph pattern and path becomes a table for QESQ, and in
 * the algebra an empty `VALUES` for its rows. A part is narrowed by the tables that it will be joined with, so
 * that an `OPTIONAL` fetches facts only for the entities at hand.
 */
import type * as RDF from '@rdfjs/types';
import { Algebra, Factory, Util } from 'sparqlalgebrajs';
import { unique } from '../collections.js';
import { type Atom, triple, variablesOfAtom } from '../rules/rule.js';
import { factory } from '../terms/term-text.js';
import { pathTable } from './paths.js';
import { occurrences, SealedAlgebra } from './sealed-algebra.js';
import { narrowing, type TableRules } from '../engine/table-rules.js';
import { SamewiseError } from '../errors.js';
import { RDF as RDF_NAMESPACE, SW } from '../terms/vocabulary.js';
import type { Store } from '../store/store.js';
import { withoutArity } from '../terms/tuples.js';

export interface Part {
  readonly table: Atom;
  /** Its triple patterns. A path has those that may be its last step, the likeliest first. */
  readonly atoms: readonly Atom[];
  /** The tables that each solution has matched when it is joined with this one. */
  readonly context: readonly Atom[];
  readonly placeholder: Algebra.Values;
  /** The table as triples, with a new subject for each row. */
  readonly patterns: Algebra.Pattern[];
  /** Whether the algebra holds the patterns, and not the placeholder. */
  readonly isTriples: boolean;
}

interface Planned {
  readonly operation: Algebra.Operation;
  /** Each solution matches a row of each of these. */
  readonly tables: readonly Atom[];
}

const { types } = Algebra;
const algebra = new Factory(factory);

export class Plan {
  readonly parts: Part[] = [];
  /** The rows of each `VALUES` that stays in the algebra, by its table. */
  readonly given = new Map<Atom, readonly (readonly RDF.Term[])[]>();
  readonly operation: Algebra.Operation;
  /** Under `EXISTS`, Comunica 4.5 would scan a whole `VALUES` for each solution. */
  private isUnderExists: boolean = false;
  private readonly text: string;
  private readonly sealing = new SealedAlgebra();

  constructor(
    query: Algebra.Operation,
    readonly tables: TableRules,
  ) {
    this.text = JSON.stringify(query);
    this.operation = this.plan(query, []).operation;
  }

  private plan(operation: Algebra.Operation, context: readonly Atom[]): Planned {
    switch (operation.type) {
      case types.BGP:
        return this.pattern(operation, context);
      case types.PATH:
        return this.path(operation, context);
      case types.VALUES:
        return this.values(operation, context);
      case types.JOIN:
        return this.join(operation, context);
      case types.UNION:
        return {
          operation: {
            ...operation,
            input: operation.input.map((branch) => this.plan(branch, context).operation),
          },
          tables: [],
        };
      case types.LEFT_JOIN:
      case types.MINUS: {
        const left = this.plan(operation.input[0], context);
        const right = this.plan(operation.input[1], left.tables);
        return {
          operation: this.withInput(
            operation,
            [left.operation, right.operation],
            [...left.tables, ...right.tables],
          ),
          tables: left.tables,
        };
      }
      case types.FILTER:
      case types.EXTEND: {
        const input = this.plan(operation.input, context);
        return { operation: this.withInput(operation, input.operation, input.tables), tables: input.tables };
      }
      default: {
        if (!operation.input) return { operation, tables: [] };
        // A projection, slice or grouping has its own scope, which nothing outside may narrow.
        const input = this.plan(operation.input as Algebra.Operation, []);
        return { operation: this.withInput(operation, input.operation, input.tables), tables: [] };
      }
    }
  }

  /** The operation with this input, and with each `EXISTS` in its expressions planned. */
  private withInput(
    operation: Algebra.Operation,
    input: unknown,
    context: readonly Atom[],
  ): Algebra.Operation {
    const planned = (expression: Algebra.Expression): Algebra.Expression => {
      if (expression.expressionType !== Algebra.expressionTypes.EXISTENCE) return withExpressions(expression);
      const wasUnderExists = this.isUnderExists;
      this.isUnderExists = true;
      const { operation: inner } = this.plan(expression.input, context);
      this.isUnderExists = wasUnderExists;
      return { ...expression, input: inner };
    };
    const withExpressions = <T extends Algebra.Operation>(node: T): T => {
      const lists = ['args', 'expressions', 'aggregates']
        .filter((key) => node[key])
        .map((key) => [key, (node[key] as Algebra.Expression[]).map(planned)] as const);
      return {
        ...node,
        ...Object.fromEntries(lists),
        ...(node.expression ? { expression: planned(node.expression as Algebra.Expression) } : {}),
      };
    };
    return this.sealing.seal({ ...withExpressions(operation), input } as Algebra.Operation);
  }

  private join(operation: Algebra.Join, context: readonly Atom[]): Planned {
    // What has the most constants goes first, and narrows the rest.
    const constantsIn = (part: Algebra.Operation): number => {
      const ends = part.type === types.BGP ? part.patterns : part.type === types.PATH ? [part] : undefined;
      return part.type === types.VALUES
        ? Infinity
        : (ends
            ?.flatMap(({ subject, object }) => [subject, object])
            .filter(({ termType }) => termType !== 'Variable').length ?? -1);
    };
    const tables: Atom[] = [];
    const input = operation.input
      .toSorted((one, other) => constantsIn(other) - constantsIn(one) || 0)
      .map((part) => {
        const planned = this.plan(part, [...context, ...tables]);
        tables.push(...planned.tables);
        return planned.operation;
      });
    return { operation: this.sealing.seal({ ...operation, input }), tables };
  }

  private pattern(operation: Algebra.Bgp, context: readonly Atom[]): Planned {
    const { tables } = this;
    const atoms = withTuples(
      operation.patterns.map(({ subject, predicate, object }) =>
        triple(tables.arg(subject), tables.arg(predicate), tables.arg(object)),
      ),
      tables.store,
    );
    // A variable that occurs nowhere else may stand for an invented node.
    const isNeeded = (variable: number): boolean => {
      const name = tables.scope.names[~variable]!;
      return (
        !tables.onlyCertain || occurrences(this.text, name) > occurrences(JSON.stringify(operation), name)
      );
    };
    const table = tables.newTable(unique(atoms.flatMap(variablesOfAtom)).filter(isNeeded));
    for (const { predicate, args } of atoms) if (args.length > 2) tables.store.table(predicate, args.length);
    tables.define(table, [...narrowing(context, table.args), ...atoms]);
    return this.part(table, atoms, context);
  }

  /** An alternative counts a pair once for each branch, which a table could not. */
  private path(operation: Algebra.Path, context: readonly Atom[]): Planned {
    const { subject, predicate, object } = operation;
    if (predicate.type !== types.ALT) {
      const { tables } = this;
      const table = pathTable(operation, context, tables);
      const properties = predicatesIn(operation).map((iri) => tables.store.terms.iri(iri));
      const ends = [tables.arg(subject), tables.arg(object)] as const;
      const unknown = tables.scope.anonymous();
      const steps = [ends, ends.toReversed(), [unknown, ends[1]], [unknown, ends[0]]];
      const lastSteps = steps.flatMap(([from, to]) =>
        properties.map((property) => triple(from, property, to)),
      );
      return this.part(table, lastSteps, context);
    }
    return this.plan(
      algebra.createUnion(predicate.input.map((branch) => algebra.createPath(subject, branch, object))),
      context,
    );
  }

  private values(operation: Algebra.Values, context: readonly Atom[]): Planned {
    const { variables, bindings } = operation;
    const rows = bindings.map((row) => variables.map(({ value }): RDF.Term | undefined => row[`?${value}`]));
    if (rows.some((row) => row.includes(undefined))) {
      if (!this.isUnderExists) return { operation, tables: [] };
      throw new SamewiseError(
        'query-unsupported',
        'UNDEF under EXISTS is not supported',
        'Write the rows as a UNION.',
      );
    }
    const toArgs = (terms: readonly (RDF.Term | undefined)[]): number[] =>
      terms.map((term) => this.tables.arg(term!));
    const table = this.tables.tableWith(toArgs(variables), rows.map(toArgs));
    if (this.isUnderExists || rows.length === 0) return this.part(table, [], context);
    this.given.set(table, rows as RDF.Term[][]);
    return { operation, tables: [table] };
  }

  private part(table: Atom, atoms: readonly Atom[], context: readonly Atom[]): Planned {
    const placeholder = algebra.createValues(
      table.args.map((variable) => factory.variable(this.tables.scope.names[~variable]!)),
      [],
    );
    const row = factory.variable(`row ${this.parts.length}`);
    const cell = (value: RDF.Term, column: number): Algebra.Pattern =>
      algebra.createPattern(row, factory.namedNode(`${SW}${this.parts.length}/${column}`), value);
    const patterns = (table.args.length > 0 ? placeholder.variables : [factory.literal('')]).map(cell);
    const isTriples = this.isUnderExists;
    this.tables.wanted.push(table);
    this.parts.push({ table, atoms, context, placeholder, patterns, isTriples });
    return { operation: isTriples ? algebra.createBgp(patterns) : placeholder, tables: [table] };
  }
}

/** The IRIs that the query uses as predicates. */
export function predicatesIn(query: Algebra.Operation): string[] {
  const found: RDF.Term[] = [];
  Util.recurseOperation(query, {
    [types.PATTERN]: ({ predicate }) => found.push(predicate) < 0,
    [types.LINK]: ({ iri }) => found.push(iri) < 0,
  });
  return unique(found.filter(({ termType }) => termType === 'NamedNode').map(({ value }) => value));
}

/** By its name, or by a variable. */
export function mayMatch(query: Algebra.Operation, property: string): boolean {
  let hasVariable = false;
  Util.recurseOperation(query, {
    [types.PATTERN]: ({ predicate }) => (hasVariable ||= predicate.termType === 'Variable') && false,
  });
  return hasVariable || predicatesIn(query).includes(property);
}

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
