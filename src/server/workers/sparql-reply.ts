import type * as RDF from '@rdfjs/types';
import Negotiator from 'negotiator';
import { type ResultFormat, resultText } from '../../querying/index.js';
import { toText } from '../../terms/term-text.js';
import { fitsRdfXml, rdfXmlText } from './rdf-xml.js';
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
const LINE_TYPES = ['text/turtle', 'application/n-triples', 'text/plain'];
const RDF_XML = 'application/rdf+xml';

const negotiated = (accept: string | undefined, offers: readonly string[]): string | undefined =>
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

const nTriplesText = (quads: readonly RDF.BaseQuad[]): string[] =>
  quads.map(
    ({ subject, predicate, object }) => `${toText(subject)} ${toText(predicate)} ${toText(object)} .\n`,
  );

export function graphReply(
  quads: readonly RDF.BaseQuad[],
  accept: string | undefined,
): Pick<SparqlReply, 'offers' | 'mediaType' | 'body'> {
  const offers = quads.every(fitsRdfXml) ? [...LINE_TYPES, RDF_XML] : LINE_TYPES;
  const mediaType = negotiated(accept, offers);
  const parts = mediaType === RDF_XML ? rdfXmlText(quads) : mediaType ? nTriplesText(quads) : [];
  return { offers, mediaType, body: [...parts].join('') };
}

export async function sparqlReply(
  state: WorkerState,
  { text, accept, baseIri }: { text: string; accept?: string; baseIri: string },
): Promise<SparqlReply> {
  // The server ends a query that takes too long. Half a result would be of no use.
  const result = await state.remembering.query(text, { baseIri, budget: { seconds: Infinity } });
  const { complete, warnings } = result;
  if (result.type === 'construct') return { ...graphReply(result.quads, accept), complete, warnings };
  const offers = Object.keys(SOLUTION_TYPES);
  const mediaType = negotiated(accept, offers);
  const format = SOLUTION_TYPES[mediaType ?? ''];
  const body = format ? [...(await resultText(result, format, state.setup.workspace.prefixes))].join('') : '';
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
