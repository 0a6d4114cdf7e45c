/** Queries are built as syntax trees and written by sparqljs, so no value can change what a query means. */
import type * as RDF from '@rdfjs/types';
import {
  type Expression,
  Generator,
  type OperationExpression,
  type Pattern,
  type SelectQuery,
  type Triple,
  type VariableTerm,
} from 'sparqljs';
import { factory } from '../../terms/term-text.js';

const style = { explicitDatatype: true, indent: '', newline: ' ' };

export const variable = (name: number | string): VariableTerm =>
  factory.variable(typeof name === 'number' ? `v${name}` : name);

export const operation = (operator: string, ...args: (Expression | Pattern)[]): OperationExpression => ({
  type: 'operation',
  operator,
  args,
});

export const filter = (expression: Expression): Pattern => ({ type: 'filter', expression });

export const group = (...patterns: Pattern[]): Pattern => ({ type: 'group', patterns });

export const union = (branches: Pattern[]): Pattern[] =>
  branches.length === 1 ? branches : [{ type: 'union', patterns: branches }];

/** The rows of the subquery, each with the key as `?v0`. */
export const keyed = (key: Expression, subquery: SelectQuery): Pattern =>
  group(group(subquery), { type: 'bind', variable: variable(0), expression: key });

export function triples(...patterns: (readonly [RDF.Term, RDF.Term, RDF.Term])[]): Pattern {
  return {
    type: 'bgp',
    triples: patterns.map(([subject, predicate, object]) => ({ subject, predicate, object }) as Triple),
  };
}

export function values(
  { value: name }: VariableTerm,
  terms: readonly (RDF.NamedNode | RDF.Literal)[],
): Pattern {
  return { type: 'values', values: terms.map((term) => ({ [`?${name}`]: term })) };
}

/** A literal that is written without `^^xsd:string`, which to Virtuoso is another term. */
export const plain = (value: string): RDF.Literal => ({ termType: 'Literal', value }) as RDF.Literal;

/** Empty where `STR` is an error, as for a blank node. */
export const textOf = (term: Expression): Expression =>
  operation('coalesce', operation('str', term), plain(''));

export function selection(parts: Omit<SelectQuery, 'type' | 'queryType' | 'prefixes'>): SelectQuery {
  return { type: 'query', queryType: 'SELECT', prefixes: {}, ...parts };
}

/**
 * SPARQL resolves `\u` before it parses, even after an escaped backslash. So there the `u` is escaped too, in the
 * short form, as Blazegraph rejects the long one.
 */
export function queryText(query: SelectQuery): string {
  return new Generator(style)
    .stringify(query)
    .replace(/\\(.)([uU]?)/g, (whole: string, escaped: string, next: string) =>
      escaped === '\\' && next ? `\\\\\\u00${next === 'u' ? '75' : '55'}` : whole,
    );
}
