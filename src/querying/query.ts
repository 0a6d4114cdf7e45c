import type { Call } from '../calls/call.js';
import { resolved } from '../calls/options.js';
import { type Completeness, type Totals, totalsOf } from '../calls/totals.js';
import { CLUSTERING_OPTIONS } from '../clustering/options.js';
import type { ImportByQuery } from '../engine/import-by-query.js';
import { TableRules } from '../engine/table-rules.js';
import { certainAnswering, conjunctiveQueries, isDlgp, sparqlOf } from '../existential/index.js';
import { withoutArity } from '../terms/tuples.js';
import { SAME_AS } from '../terms/vocabulary.js';
import { Evaluation, type QueryAnswers } from './evaluate.js';
import { linkWarnings } from './link-warnings.js';
import type { QueryOptions } from './options.js';
import { mayMatch, Plan, predicatesIn } from './plan.js';
import { tableLeaves } from './table-leaves.js';

export type QueryResult = QueryAnswers & Completeness & Totals;

/** If the rules use up the budget, the algebra still gets this long for the rows that they found. */
const GRACE_SECONDS = 0.5;

/** The call's workspace must have no identity rules. */
export async function query(text: string, options: QueryOptions, call: Call): Promise<QueryResult> {
  const { workspace: base, allowance } = call;
  const name = options.name ?? 'the query';
  const sparql = isDlgp(text) ? sparqlOf(await conjunctiveQueries(text, name, base), base) : text;
  const { parseQuery } = await import('../rules/syntax/sparql-query.js');
  const parsed = parseQuery(sparql, base.prefixes, name, options.baseIri);
  const predicates = predicatesIn(parsed)
    .filter((iri) => withoutArity(iri) === iri)
    .map((iri) => base.store.terms.iri(iri));
  const known = await base.forQuery(predicates);
  const onlyCertain = base.isBeyondDatalog || options.method !== undefined;
  const { workspace, fill } = onlyCertain
    ? certainAnswering(known, options.method, allowance.budget.inventedNodes)
    : { workspace: known, fill: goalDirected };
  const plan = new Plan(
    parsed,
    new TableRules(workspace.store, onlyCertain),
    Object.keys(call.endpoints).length > 0,
  );
  const queried = await workspace.forQuery(predicates);
  const inquiry = await call.inquire(queried);
  const deadline = Date.now() + allowance.budget.seconds * 1000;
  const { meter } = inquiry.qesq.runtime;
  const evaluation = new Evaluation(parsed, tableLeaves(plan, meter), meter);
  const warnings = [...new Set(await fill(plan.tables, inquiry))];
  const notices =
    mayMatch(parsed, SAME_AS) && !onlyCertain
      ? await linkWarnings(queried, resolved(CLUSTERING_OPTIONS, {}, call.settings), call.decisions)
      : [];
  meter.start(Math.max((deadline - Date.now()) / 1000, GRACE_SECONDS), allowance.cancellation);
  const answers = await evaluation.answers();
  const spent = allowance.spent('seconds');
  if (evaluation.isCut && !warnings.includes(spent)) warnings.push(spent);
  return {
    ...answers,
    complete: warnings.length === 0,
    warnings: [...warnings, ...notices],
    ...totalsOf(inquiry),
  };
}

const goalDirected = (tables: TableRules, inquiry: ImportByQuery): Promise<string[]> =>
  inquiry.answer(tables.rules, tables.wanted);
