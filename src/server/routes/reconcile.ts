/** The Reconciliation Service API 0.2: the manifest, queries, and the three suggest services. */
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import { unique } from '../../collections.js';
import { VERSION } from '../../package.js';
import type { Row } from '../../reconciling/index.js';
import { OWL, SW } from '../../terms/vocabulary.js';
import type { Entity } from '../../web/protocol.js';
import { type Access, hasToken } from '../access.js';
import type { Backend } from '../backend.js';
import { checked, markCompleteness, parsedJson, type Scope } from '../requests.js';

const ANY_TYPE = { id: `${OWL}Thing`, name: 'Any entity' };
const SUGGESTED = ['entity', 'property', 'type'] as const;
const [BATCH_SIZE, LARGEST_BATCH] = [10, 500];
const [DEFAULT_CANDIDATES, MOST_CANDIDATES] = [5, 100];
const SUGGESTIONS = 20;

const VALUE = v.union(
  [v.string(), v.number(), v.boolean(), v.object({ id: v.string() })],
  'expected text, a number, a boolean or an entity',
);
const QUERY = v.pipe(
  v.object({
    query: v.nullish(v.string()),
    type: v.nullish(v.union([v.string(), v.array(v.string())])),
    limit: v.nullish(v.pipe(v.number(), v.integer(), v.minValue(1))),
    properties: v.nullish(
      v.array(v.object({ pid: v.string(), v: v.nullable(v.union([VALUE, v.array(VALUE)])) })),
    ),
  }),
  v.check(
    ({ query, properties }) => typeof query === 'string' || Boolean(properties?.length),
    'give "query" or "properties"',
  ),
);

function rowOf({ query, type, limit, properties }: v.InferOutput<typeof QUERY>): Row {
  return {
    name: query ?? undefined,
    types: [type ?? []].flat().filter((id) => id !== '' && id !== ANY_TYPE.id),
    cells: (properties ?? []).flatMap(({ pid, v: values }) =>
      [values ?? []].flat().map((value) => [pid, value] as const),
    ),
    limit: Math.min(limit ?? DEFAULT_CANDIDATES, MOST_CANDIDATES),
  };
}

const item = ({ iri, short, name = short }: Entity): object => ({
  id: iri,
  name,
  description: name === short ? iri : short,
});

export function reconcileRoutes({ questions, queries, namespace }: Backend, { token }: Access): Hono<Scope> {
  async function manifest(context: Context<Scope>): Promise<Response> {
    const { origin } = new URL(context.req.url);
    const isTrusted = !token || hasToken(context, token);
    const types = isTrusted ? (await questions.run('vocabulary', undefined, context.var.signal)).types : [];
    return context.json({
      versions: ['0.2'],
      name: 'Samewise',
      serviceVersion: VERSION,
      identifierSpace: (isTrusted && namespace) || SW,
      schemaSpace: ANY_TYPE.id,
      defaultTypes: [
        ANY_TYPE,
        ...types.slice(0, SUGGESTIONS).map(({ iri, short }) => ({ id: iri, name: short })),
      ],
      view: { url: `${origin}/?left={{id}}` },
      suggest: Object.fromEntries(
        SUGGESTED.map((kind) => [
          kind,
          { service_url: `${origin}/reconcile`, service_path: `/suggest/${kind}` },
        ]),
      ),
      batchSize: BATCH_SIZE,
      authentication: token && { type: 'apiKey', name: 'token', in: 'query' },
    });
  }

  async function results(context: Context<Scope>, text: string): Promise<Response> {
    const given = parsedJson(text);
    if (!(given instanceof Object) || Array.isArray(given))
      throw new HTTPException(400, { message: '"queries" must be an object with a query under each key' });
    const batch = Object.entries(given);
    if (batch.length > LARGEST_BATCH)
      throw new HTTPException(413, { message: `send at most ${LARGEST_BATCH} queries at once` });
    const found = await queries.run(
      'reconcile',
      batch.map(([, query]) => rowOf(checked(QUERY, query))),
      context.var.signal,
    );
    const gaps = unique(found.flatMap((each) => each.gaps));
    markCompleteness(context, gaps.length === 0, gaps);
    // A client knows nothing of incompleteness, and would take an empty list for "there is none".
    if (found.some((each) => each.gaps.length > 0 && each.items.length === 0))
      throw new HTTPException(503, { message: `candidates may be missing: ${gaps[0]}` });
    const entries = found.map(
      ({ items, gaps: warnings }, position) =>
        [
          batch[position]![0],
          { result: items, ...(warnings.length > 0 && { complete: false, warnings }) },
        ] as const,
    );
    return context.json(Object.fromEntries(entries));
  }

  return new Hono<Scope>()
    .on(['GET', 'POST'], '/', async (context) => {
      const { req } = context;
      const text = new URLSearchParams(context.var.body).get('queries') ?? req.query('queries');
      if (text !== undefined) return results(context, text);
      if (req.method === 'POST')
        throw new HTTPException(400, { message: 'send a form with the field "queries"' });
      return manifest(context);
    })
    .get('/suggest/:kind{entity|property|type}', async (context) => {
      const { signal } = context.var;
      const { prefix, cursor } = checked(
        v.object({
          prefix: v.string(),
          cursor: v.optional(v.pipe(v.string(), v.regex(/^\d{1,3}$/), v.transform(Number)), '0'),
        }),
        context.req.query(),
      );
      const kind = context.req.param('kind');
      const all =
        kind === 'entity'
          ? (await questions.run('search', { text: prefix, limit: cursor + SUGGESTIONS }, signal)).entities
          : (await questions.run('vocabulary', undefined, signal))[
              kind === 'type' ? 'types' : 'properties'
            ].filter(
              ({ iri, short }) => iri === prefix || short.toLowerCase().includes(prefix.toLowerCase()),
            );
      return context.json({ result: all.slice(cursor, cursor + SUGGESTIONS).map(item) });
    });
}
