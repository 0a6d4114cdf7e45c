/** The query operation of the SPARQL 1.1 Protocol. */
import type * as RDF from '@rdfjs/types';
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { factory } from '../../terms/term-text.js';
import { RDF_TYPE } from '../../terms/vocabulary.js';
import type { Backend } from '../backend.js';
import { FORM, markCompleteness, mediaTypeOf, type Scope } from '../requests.js';
import { graphReply } from '../workers/sparql-reply.js';

const SD = 'http://www.w3.org/ns/sparql-service-description#';
const FORMATS = [
  'SPARQL_Results_JSON',
  'SPARQL_Results_XML',
  'SPARQL_Results_CSV',
  'SPARQL_Results_TSV',
  'Turtle',
  'N-Triples',
  'RDF_XML',
];
/** What a form with an empty field sends, and what rdflib's `Dataset` calls its default graph. */
const UNNAMED_GRAPHS = ['', 'urn:x-rdflib:default'];

function serviceDescription(url: string): RDF.Quad[] {
  const facts = [
    [RDF_TYPE, `${SD}Service`],
    [`${SD}endpoint`, url],
    [`${SD}supportedLanguage`, `${SD}SPARQL11Query`],
    ...FORMATS.map((format) => [`${SD}resultFormat`, `http://www.w3.org/ns/formats/${format}`]),
  ];
  const node = (iri: string): RDF.NamedNode => factory.namedNode(iri);
  return facts.map(([predicate, object]) => factory.quad(node(url), node(predicate!), node(object!)));
}

function parametersOf(context: Context<Scope>): URLSearchParams {
  const { req } = context;
  const parameters = new URL(req.url).searchParams;
  if (req.method !== 'POST') return parameters;
  const type = mediaTypeOf(context);
  if (type === FORM) return new URLSearchParams([...parameters, ...new URLSearchParams(context.var.body)]);
  if (!/^application\/sparql-(query|update)$/.test(type))
    throw new HTTPException(415, { message: `send ${FORM} or application/sparql-query` });
  parameters.append(type.endsWith('query') ? 'query' : 'update', context.var.body);
  return parameters;
}

const notAcceptable = (offers: readonly string[]): HTTPException =>
  new HTTPException(406, { message: `accept one of ${offers.join(', ')}` });

export function sparqlRoutes({ queries }: Backend): Hono<Scope> {
  return new Hono<Scope>().on(['GET', 'POST'], '/', async (context) => {
    const refuse = (message: string): HTTPException => new HTTPException(400, { message });
    const parameters = parametersOf(context);
    const accept = context.req.header('accept');
    const baseIri = context.req.url.replace(/\?.*/s, '');
    const [text, ...others] = parameters.getAll('query');
    if (parameters.has('update')) throw refuse('this endpoint is read-only');
    const graphs = parameters.getAll('default-graph-uri').filter((graph) => !UNNAMED_GRAPHS.includes(graph));
    if (graphs.length > 0 || parameters.has('named-graph-uri'))
      throw refuse('all data counts as one graph, so name none');
    if (text === undefined && context.req.method !== 'POST') {
      const { mediaType, offers, body } = graphReply(serviceDescription(baseIri), accept);
      if (!mediaType) throw notAcceptable(offers);
      return context.body(body, 200, { 'Content-Type': `${mediaType}; charset=utf-8` });
    }
    if (text === undefined || others.length > 0) throw refuse('give one query');
    const { mediaType, offers, body, complete, warnings } = await queries.run(
      'sparql',
      { text, accept, baseIri },
      context.var.signal,
    );
    if (!mediaType) throw notAcceptable(offers);
    markCompleteness(context, complete, warnings);
    return context.body(body, 200, { 'Content-Type': `${mediaType}; charset=utf-8` });
  });
}
