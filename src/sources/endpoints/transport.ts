/** One try at one query, through Comunica. */
import type { QueryEngine } from '@comunica/query-sparql';
import type * as RDF from '@rdfjs/types';
import type { SelectQuery, Variable } from 'sparqljs';
import { messageOf } from '../../errors.js';
import { factory } from '../../terms/term-text.js';
import { excerpt } from '../../wording.js';
import { RequestFailure } from './failure.js';
import type { HttpClient } from './http.js';
import { checkReply } from './reply-checks.js';
import { queryText } from './sparql-text.js';

export interface Solutions {
  readonly bindings: readonly RDF.Bindings[];
  readonly headers: Headers;
}

/** Comunica 4.5 gives its result parsers a term factory that is too old for them, and every language tag is lost. */
const COMUNICA_CONTEXT = { '@comunica/actor-init-query:dataFactory': factory };

/**
 * After one failure, Comunica would hold back each later request for about as long as the failure took, to every
 * endpoint and past any budget. `Connection` does the pacing, so the limiter is told that it has had its turn.
 */
const UNPACED = { 'urn:comunica:actor-http-limit-rate#wrapped': true };

let engine: Promise<QueryEngine> | undefined;
let sourceCount = 0;

/** Loading takes a second, so it waits until a request is due. */
export function comunica(): Promise<QueryEngine> {
  return (engine ??= import('@comunica/query-sparql').then((module) => new module.QueryEngine()));
}

/**
 * Comunica would parse a query, and plan it, only to send its text unchanged. For a batch of keys that takes longer
 * than the server does. So it gets the columns alone, and our `fetch` sends the whole text in their place.
 */
function outlineOf({ variables }: SelectQuery): string {
  const columns = (variables as Variable[]).map(
    (each) => `?${('variable' in each ? each.variable : each).value}`,
  );
  return `SELECT ${columns.join(' ')} { ${columns.map((column) => `${column} ?property ?object .`).join(' ')} }`;
}

export async function select(query: SelectQuery, http: HttpClient, signal: AbortSignal): Promise<Solutions> {
  let headers: Headers | undefined;
  let failure: unknown;
  const checkedFetch: typeof fetch = async () => {
    try {
      const reply = await http.send(queryText(query), signal);
      const type = checkReply(reply, (text) => http.redact(text));
      headers = reply.headers;
      return new Response(reply.body, { headers: { 'content-type': type } });
    } catch (error) {
      throw (failure = error);
    }
  };
  // Comunica keeps one object for each source address, and parallel queries would overwrite its `fetch`.
  // The real address is known to `http` alone.
  const source = { type: 'sparql', value: `http://endpoint.invalid/${sourceCount++}` };
  try {
    const stream = await (
      await comunica()
    ).queryBindings(outlineOf(query), {
      sources: [source],
      fetch: checkedFetch,
      ...COMUNICA_CONTEXT,
      ...UNPACED,
    });
    const bindings = await stream.toArray();
    if (!headers) throw new Error('the query was not sent');
    return { bindings, headers };
  } catch (error) {
    if (failure instanceof Error) throw failure;
    throw new RequestFailure(
      'heavy',
      `its results cannot be read (${excerpt(http.redact(messageOf(error)), 120)})`,
    );
  }
}
