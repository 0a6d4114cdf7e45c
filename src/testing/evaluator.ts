import { text } from 'node:stream/consumers';
import type * as RDF from '@rdfjs/types';
import { Parser, Store } from 'n3';
import { messageOf, SamewiseError } from '../errors.js';
import { plainGraph, resultText } from '../querying/index.js';
import { comunica } from '../sources/endpoints/transport.js';
import { Prefixes } from '../terms/prefixes.js';

/** Turtle, or RDF/JS quads. */
export type Triples = string | Iterable<RDF.Quad>;

async function queryIn(request: Request): Promise<string | null> {
  if (request.method !== 'POST') return new URL(request.url).searchParams.get('query');
  const body = await request.text();
  return request.headers.get('content-type')?.startsWith('application/sparql-query')
    ? body
    : new URLSearchParams(body).get('query');
}

const reply = (body: string, isGraph: boolean): Response =>
  new Response(body, { headers: { 'content-type': mediaType(isGraph) } });

const mediaType = (isGraph: boolean): string => (isGraph ? 'text/turtle' : 'application/sparql-results+json');

/** For what `query` refuses and an endpoint may offer: named graphs, `SERVICE` and triple terms in patterns. */
async function byComunica(query: string, quads: RDF.Quad[]): Promise<Response> {
  const engine = await comunica();
  const result = await engine.query(query, {
    sources: [new Store(quads)],
    unionDefaultGraph: true,
    readOnly: true,
  });
  const isGraph = result.resultType === 'quads';
  return reply(await text((await engine.resultToString(result, mediaType(isGraph))).data), isGraph);
}

/** The SPARQL protocol over the triples, with the evaluator of `query` as the engine. */
export function evaluator(triples: Triples): (request: Request) => Promise<Response> {
  const quads = typeof triples === 'string' ? new Parser().parse(triples) : [...triples];
  let graph: ReturnType<typeof plainGraph> | undefined;
  const answer = async (query: string): Promise<Response> => {
    try {
      const answers = await (await (graph ??= plainGraph(quads))).query(query);
      return reply(
        [...(await resultText(answers, 'json', new Prefixes()))].join(''),
        answers.type === 'construct',
      );
    } catch (error) {
      if (error instanceof SamewiseError) return byComunica(query, quads);
      throw error;
    }
  };
  return async (request) => {
    const query = await queryIn(request);
    if (query === null) return new Response('The request has no query.', { status: 400 });
    return answer(query).catch((error: unknown) => new Response(messageOf(error), { status: 400 }));
  };
}
