import { Algebra, translate, Util } from 'sparqlalgebrajs';
import { Parser, type SparqlQuery, Wildcard } from 'sparqljs';
import { messageOf, SamewiseError } from '../../errors.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { excerpt } from '../../wording.js';

const ONE_GRAPH = 'All data and endpoints count as one graph, so leave it out.';

/** Nothing in a query can make us call an address that the configuration does not name. */
const REFUSED: ReadonlyMap<string, string> = new Map([
  [Algebra.types.SERVICE, 'Give the service as an endpoint, and write its patterns plainly.'],
  [Algebra.types.FROM, ONE_GRAPH],
  [Algebra.types.GRAPH, ONE_GRAPH],
  [Algebra.types.DESCRIBE, 'Use CONSTRUCT WHERE { <iri> ?p ?o }.'],
]);

const FORMS = new Set<string>([Algebra.types.PROJECT, Algebra.types.ASK, Algebra.types.CONSTRUCT]);

/** The algebra sorts the columns of `SELECT *` by name. Readers expect them as the text first mentions them. */
function orderByMention({ variables }: Algebra.Project, text: string): void {
  const mentions: string[] = text.match(/(?<=[?$])[\p{L}\p{N}_]+/gu) ?? [];
  variables.sort((one, other) => mentions.indexOf(one.value) - mentions.indexOf(other.value));
}

/** The translation overlooks `LIMIT 0`, unless an offset comes with it. */
function offsetEmptySlices(node: unknown): void {
  if (typeof node !== 'object' || node === null) return;
  if ('limit' in node && node.limit === 0) Object.assign(node, { offset: 1 });
  Object.values(node).forEach(offsetEmptySlices);
}

export function parseQuery(
  text: string,
  prefixes: Prefixes,
  file: string,
  baseIRI?: string,
): Algebra.Operation {
  let syntax: SparqlQuery;
  let query: Algebra.Operation;
  try {
    syntax = new Parser({ prefixes: prefixes.known, baseIRI }).parse(text);
    offsetEmptySlices(syntax);
    query = translate(syntax, { blankToVariable: true });
  } catch (error) {
    const message = messageOf(error);
    const line = /^Parse error on line (\d+)/.exec(message)?.[1];
    const found = /got '?(.*?)'?$/.exec(message)?.[1];
    const problem = found
      ? `unexpected ${found === 'EOF' ? 'end of the query' : `${found} after "${message.split('\n')[1]?.slice(0, message.split('\n')[2]?.indexOf('^'))}"`}`
      : excerpt(message, 160);
    throw new SamewiseError('query-syntax', problem, 'Give a SPARQL 1.1 SELECT, ASK or CONSTRUCT query.', {
      file,
      line: line ? Number(line) : undefined,
    });
  }
  const refuse = (what: string, hint: string): never => {
    throw new SamewiseError('query-unsupported', `${what} is not supported`, hint, { file });
  };
  Util.recurseOperation(
    query,
    Object.fromEntries(
      [...REFUSED].map(([type, hint]) => [type, (): never => refuse(type.toUpperCase(), hint)]),
    ),
  );
  let form = query;
  while (
    form.type === Algebra.types.SLICE ||
    form.type === Algebra.types.DISTINCT ||
    form.type === Algebra.types.REDUCED
  )
    form = form.input;
  if (form.type === Algebra.types.PROJECT && 'variables' in syntax && syntax.variables[0] instanceof Wildcard)
    orderByMention(form, text);
  return FORMS.has(form.type)
    ? query
    : refuse('an update, or an empty query,', 'Give a SELECT, ASK or CONSTRUCT query.');
}
