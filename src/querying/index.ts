/** Answering SPARQL under the rules. The parser and the writers take long to load, and wait until they are used. */
import type * as RDF from '@rdfjs/types';
import type { Call } from '../calls/call.js';
import type { Prefixes } from '../terms/prefixes.js';
import type { QueryAnswers } from './evaluate.js';
import type { QueryOptions, ResultFormat } from './options.js';
import type { PlainGraph } from './plain-graph.js';
import type { QueryResult } from './query.js';

export * from './options.js';
export type { QueryResult } from './query.js';

export const query = async (text: string, options: QueryOptions, call: Call): Promise<QueryResult> =>
  (await import('./query.js')).query(text, options, call);

export const plainGraph = async (quads: readonly RDF.Quad[]): Promise<PlainGraph> =>
  new (await import('./plain-graph.js')).PlainGraph(quads);

export const resultText = async (
  result: QueryAnswers,
  format: ResultFormat,
  prefixes: Prefixes,
): Promise<Iterable<string>> => (await import('./result-formats.js')).resultText(result, format, prefixes);
