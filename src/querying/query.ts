import type { ImportByQuery } from '../engine/import-by-query.js';
import { totalsOf } from '../calls/totals.js';
import { evaluate } from './evaluate.js';
import { parseQuery } from '../rules/syntax/sparql-query.js';
import { Plan, predicatesIn } from './plan.js';
import { TableRules } from '../engine/table-rules.js';
import type { Workspace } from '../sources/workspace.js';
import type { QueryOptions, QueryResult } from '../library/api.js';
import { certainAnswering, type Inquirer } from '../existential/strategies.js';
import { conjunctiveQueries, isDlgp, sparqlOf } from '../existential/rewrite.js';
import { withoutArity } from '../terms/tuples.js';

/** `base` is a workspace without the identity rules. */
export async function query(
  text: string,
  options: QueryOptions,
  base: Workspace,
  inventedNodes: number,
  inquire: Inquirer,
): Promise<QueryResult> {
  const name = options.name ?? 'the query';
  const sparql = isDlgp(text) ? sparqlOf(await conjunctiveQueries(text, name, base), base) : text;
  const parsed = parseQuery(sparql, base.prefixes, name, options.baseIri);
  const predicates = predicatesIn(parsed)
    .filter((iri) => withoutArity(iri) === iri)
    .map((iri) => base.store.terms.iri(iri));
  const known = await base.forQuery(predicates);
  const onlyCertain = base.isBeyondDatalog || options.method !== undefined;
  const { workspace, fill } = onlyCertain
    ? certainAnswering(known, options.method, inventedNodes)
    : { workspace: known, fill: goalDirected };
  const plan = new Plan(parsed, new TableRules(workspace.store, onlyCertain));
  const inquiry = await inquire(await workspace.forQuery(predicates));
  const warnings = [...new Set(await fill(plan.tables, inquiry))];
  return {
    ...(await evaluate(plan, workspace.store, options.signal)),
    complete: warnings.length === 0,
    warnings,
    ...totalsOf(inquiry),
  };
}

const goalDirected = (tables: TableRules, inquiry: ImportByQuery): Promise<string[]> =>
  inquiry.answer(tables.rules, tables.wanted);
