import { SamewiseError } from '../errors.js';
import { type NamedQuery, triple } from '../rules/rule.js';
import type { Store } from '../store/store.js';
import type { Prefixes } from '../terms/prefixes.js';
import { parseQuery } from '../rules/syntax/sparql-query.js';
import { TableRules } from '../engine/table-rules.js';

/** A SPARQL query that has nothing but triple patterns. */
export function conjunctiveQuery(text: string, file: string, prefixes: Prefixes, store: Store): NamedQuery {
  const query = parseQuery(text, prefixes, file);
  let { input } = query;
  if (input.type === 'distinct') input = input.input;
  if (input.type === 'project' && query.form === 'select') input = input.input;
  if (query.form === 'construct' || input.type !== 'bgp') {
    throw new SamewiseError(
      'query-unsupported',
      'only a conjunctive query can be rewritten',
      'Give a SELECT or ASK with nothing but triple patterns.',
      { file },
    );
  }
  const reader = new TableRules(store);
  const body = input.patterns.map(({ subject, predicate, object }) =>
    triple(reader.arg(subject), reader.arg(predicate), reader.arg(object)),
  );
  const answers = query.form === 'select' ? query.variables.map((variable) => reader.arg(variable)) : [];
  return { name: file, variables: reader.scope.names, answers, body };
}
