/** `rewrite`, and conjunctive queries in DLGP and SPARQL. */
import type { Call } from '../calls/call.js';
import type { Completeness } from '../calls/totals.js';
import { unique } from '../collections.js';
import { SamewiseError } from '../errors.js';
import { DlgpPrinter } from '../rules/print-dlgp.js';
import { type Arg, type Atom, isVariable, type NamedQuery } from '../rules/rule.js';
import { readDlgp } from '../rules/syntax/dlgp.js';
import type { Workspace } from '../sources/workspace.js';
import { count } from '../wording.js';
import { isPlain, takesPart } from './analysis.js';
import { REWRITING_STOPPED } from './certain-answers.js';
import { Rewriter, variableNames } from './rewriting.js';
import { analysisOf } from './strategies.js';

export interface Rewriting extends Completeness {
  readonly name: string;
  readonly size: number;
  /** The minimal union, each in DLGP. */
  readonly queries: readonly string[];
  readonly sparql: string;
}

export const isDlgp = (text: string): boolean => /\?\s*(\([^()]*\))?\s*:-/.test(text) && !/\{/.test(text);

export async function conjunctiveQueries(
  text: string,
  file: string,
  { store, prefixes }: Workspace,
): Promise<NamedQuery[]> {
  if (isDlgp(text)) {
    const document = readDlgp(text, {
      file,
      baseIri: '',
      blankScope: 'q_',
      prefixes: prefixes.known,
      terms: store.terms,
    });
    for (const [prefix, namespace] of Object.entries(document.prefixes)) prefixes.offer(prefix, namespace);
    return document.queries!;
  }
  return [(await import('./sparql-conjunction.js')).conjunctiveQuery(text, file, prefixes, store)];
}

/**
 * The union of the queries, which have one list of answer variables. An atom of more than two places becomes a
 * pattern whose object is a list, which only our own `query` understands.
 */
export function sparqlOf(
  queries: readonly NamedQuery[],
  { store: { terms } }: Workspace,
  answerNames?: readonly string[],
): string {
  const [first] = queries;
  if (!first || (!answerNames && queries.length > 1)) {
    throw new SamewiseError(
      'query-unsupported',
      `the text holds ${count(queries.length, 'query', 'queries')}`,
      'Give one query.',
    );
  }
  const columns =
    answerNames ??
    first.answers.map((arg, place) =>
      isVariable(arg) && first.answers.indexOf(arg) === place ? first.variables[~arg]! : `answer${place + 1}`,
    );
  const branches = queries.map(({ variables, answers, body }) => {
    const text = (arg: Arg): string => (isVariable(arg) ? `?${variables[~arg]}` : terms.text(arg));
    const pattern = ({ predicate, args: [subject, ...rest] }: Atom): string =>
      `${text(subject!)} ${text(predicate)} ${rest.length > 1 ? `(${rest.map(text).join(' ')})` : text(rest[0]!)} .`;
    const bindings = answers.flatMap((arg, place) =>
      text(arg) === `?${columns[place]}` ? [] : `BIND(${text(arg)} AS ?${columns[place]})`,
    );
    return `{ ${[...unique(body.map(pattern)), ...bindings].join(' ')} }`;
  });
  return `${columns.length > 0 ? `SELECT DISTINCT ${columns.map((column) => `?${column}`).join(' ')}` : 'ASK'} WHERE {\n  ${branches.join('\n  UNION ')}\n}`;
}

export async function rewrite(
  text: string,
  name: string,
  { workspace, allowance }: Call,
): Promise<Rewriting[]> {
  const { store, prefixes, runtime } = workspace;
  const queries = await conjunctiveQueries(text, name, workspace);
  const rules = workspace.rules.filter(takesPart);
  const unusable = rules.filter((rule) => !isPlain(rule));
  const skipped =
    unusable.length > 0
      ? [
          `rewriting cannot use ${count(unusable.length, 'rule')} with a condition or equality, such as ${unusable[0]!.name}`,
        ]
      : [];
  const rewriter = new Rewriter(rules.filter(isPlain), () => analysisOf(workspace).whole.fus, runtime.meter);
  const printer = new DlgpPrinter(store.terms, prefixes);
  runtime.meter.start(allowance.budget.seconds, allowance.cancellation);
  const results: Rewriting[] = [];
  for (const query of queries) {
    const { queries: found, complete } = await rewriter.rewrite(query);
    // A helper class of an ontology has no members in any data.
    const usable = found.filter(({ body }) =>
      body.every(({ args }) => args.every((arg) => isVariable(arg) || !store.terms.isBlank(arg))),
    );
    const union = usable.map((each): NamedQuery => ({
      ...each,
      name: '',
      variables: variableNames(each, query, query.variables),
    }));
    const columns = query.answers.map((arg, place) =>
      isVariable(arg) && query.answers.indexOf(arg) === place ? query.variables[~arg]! : `answer${place + 1}`,
    );
    const warnings = [...runtime.gaps, ...skipped, ...(complete ? [] : [REWRITING_STOPPED])];
    results.push({
      name: query.name,
      size: union.length,
      queries: union.map((each) => printer.query(each)),
      sparql: sparqlOf(union, workspace, columns),
      complete: warnings.length === 0,
      warnings,
    });
  }
  return results;
}
