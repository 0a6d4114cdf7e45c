import Negotiator from 'negotiator';
import { type ResultFormat, resultText } from '../../querying/index.js';
import type { WorkerState } from './worker-state.js';

const SOLUTION_TYPES: Readonly<Record<string, ResultFormat>> = {
  'application/sparql-results+json': 'json',
  'application/sparql-results+xml': 'xml',
  'text/csv': 'csv',
  'text/tab-separated-values': 'tsv',
  'application/json': 'json',
  'application/xml': 'xml',
};

/** N-Triples is Turtle too. */
export const GRAPH_TYPES: readonly string[] = ['text/turtle', 'application/n-triples', 'text/plain'];

export const negotiated = (accept: string | undefined, offers: readonly string[]): string | undefined =>
  new Negotiator({ headers: { accept: accept?.replace(/;\s*charset=[^,;]*/gi, '') || '*/*' } }).mediaType([
    ...offers,
  ]);

export interface SparqlReply {
  readonly offers: readonly string[];
  /** None if the client accepts none of the offers. */
  readonly mediaType?: string;
  readonly body: string;
  readonly complete: boolean;
  readonly warnings: readonly string[];
}

export async function sparqlReply(
  state: WorkerState,
  { text, accept, baseIri }: { text: string; accept?: string; baseIri: string },
): Promise<SparqlReply> {
  // The server ends a query that takes too long. Half a result would be of no use.
  const result = await state.remembering.query(text, { baseIri, budget: { seconds: Infinity } });
  const { complete, warnings } = result;
  const offers = result.type === 'construct' ? GRAPH_TYPES : Object.keys(SOLUTION_TYPES);
  const mediaType = negotiated(accept, offers);
  const format = SOLUTION_TYPES[mediaType ?? ''];
  const body = mediaType
    ? [...(await resultText(result, format ?? 'table', state.setup.workspace.prefixes))].join('')
    : '';
  const isMarked = !complete && format === 'json';
  return {
    offers,
    mediaType,
    body: isMarked
      ? `${body.trimEnd().slice(0, -1)},${JSON.stringify({ complete, warnings }).slice(1)}\n`
      : body,
    complete,
    warnings,
  };
}
