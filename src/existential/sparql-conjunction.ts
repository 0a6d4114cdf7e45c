import { Algebra } from 'sparqlalgebrajs';
import { SamewiseError } from '../errors.js';
import { type NamedQuery, triple } from '../rules/rule.js';
import type { Store } from '../store/store.js';
import type { Prefixes } from '../terms/prefixes.js';
import { parseQuery } from '../rules/syntax/sparql-query.js';
import { TableRules } from '../engine/table-rules.js';

/** A SPARQL query that has nothing but triple patterns. */
export function conjunctiveQuery(text: string, file: string, prefixes: Prefixes, store: Store): NamedQuery {
  let form = parseQuery(text, prefixes, file);
  if (form.type === Algebra.types.DISTINCT) form = form.input;
  if (
    (form.type !== Algebra.types.PROJECT && form.type !== Algebra.types.ASK) ||
    form.input.type !== Algebra.types.BGP
  ) {
    throw new SamewiseError(
      'query-unsupported',
      'only a conjunctive query can be rewritten',
      'Give a SELECT or ASK with nothing but triple patterns.',
      { file },
    );
  }
  const reader = new TableRules(store);
  const body = form.input.patterns.map(({ subject, predicate, object }) =>
    triple(reader.arg(subject), reader.arg(predicate), reader.arg(object)),
  );
  const answers =
    form.type === Algebra.types.PROJECT ? form.variables.map((variable) => reader.arg(variable)) : [];
  return { name: file, variables: reader.scope.names, answers, body };
}
