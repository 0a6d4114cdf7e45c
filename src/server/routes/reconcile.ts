/** The Reconciliation Service API 0.2: the manifest, queries, suggestions, previews and data extension. */
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { LRUCache } from 'lru-cache';
import * as v from 'valibot';
import { unique } from '../../collections.js';
import type { Found } from '../../entities/records.js';
import { VERSION } from '../../package.js';
import { ANY_TYPE, type Candidate, type Row } from '../../reconciling/index.js';
import { SW } from '../../terms/vocabulary.js';
import type { Failure } from '../../web/protocol.js';
import { type Access, hasToken } from '../access.js';
import type { Backend } from '../backend.js';
import { checked, markCompleteness, type Scope } from '../requests.js';
import { PREVIEW_SIZE, previewedId, previewPage } from './preview.js';
import { batchIn, COUNT, extensionIn, PROPERTY_SETTINGS } from './reconcile-requests.js';

const SUGGESTED = ['entity', 'property', 'type'] as const;
const BATCH_SIZE = 10;
const [SUGGESTIONS, PROPOSALS] = [20, 50];
const [MATCHES_REMEMBERED, EXAMPLES] = [100, 10];
const INCOMPLETE = 'http-503';

type Result = { result: readonly Candidate[] } | Failure;

function resultOf(outcome: Found<Candidate> | Failure): Result {
  if ('error' in outcome) return outcome;
  const { items: result, gaps: warnings } = outcome;
  // A client knows nothing of incompleteness, and would take an empty list for "there is none".
  if (warnings.length > 0 && result.length === 0)
    return { error: { code: INCOMPLETE, message: `candidates may be missing: ${warnings[0]}` } };
  return { result, ...(warnings.length > 0 && { complete: false, warnings }) };
}

export function reconcileRoutes({ questions, queries, limits }: Backend, { token }: Access): Hono<Scope> {
  /** With their types. An endpoint cannot be asked what is usual for a class, but these show it. */
  const matched = new LRUCache<string, readonly string[]>({ max: MATCHES_REMEMBERED });
  const examples = (type: string = ''): string[] =>
    [...matched]
      .filter(([, types]) => ['', ANY_TYPE.id, ...types].includes(type))
      .slice(0, EXAMPLES)
      .map(([iri]) => iri);

  async function manifest(context: Context<Scope>): Promise<Response> {
    const service = `${new URL(context.req.url).origin}/reconcile`;
    const isTrusted = !token || hasToken(context, token);
    const { types = [], namespace = SW } = isTrusted
      ? await questions.run('outline', undefined, context.var.signal)
      : {};
    // OpenRefine ignores `authentication`. So a token that came in the address is handed on in the addresses.
    const pass = token && context.req.query('token') === token ? `?token=${encodeURIComponent(token)}&` : '';
    const at = (path: string): object => ({ service_url: service, service_path: path + pass });
    const page = `${service}/preview${pass || '?'}id={{id}}`;
    return context.json({
      versions: ['0.2'],
      name: 'Samewise',
      serviceVersion: VERSION,
      identifierSpace: namespace,
      schemaSpace: ANY_TYPE.id,
      defaultTypes: [ANY_TYPE, ...types.slice(0, SUGGESTIONS)],
      view: { url: page },
      preview: { url: page, ...PREVIEW_SIZE },
      suggest: Object.fromEntries(SUGGESTED.map((kind) => [kind, at(`/suggest/${kind}`)])),
      extend: { propose_properties: at('/properties'), property_settings: PROPERTY_SETTINGS },
      batchSize: BATCH_SIZE,
      authentication: token && { type: 'apiKey', name: 'token', in: 'query' },
    });
  }

  async function results(context: Context<Scope>, text: string): Promise<Response> {
    const deadline = Date.now() + 1000 * limits.maxSeconds;
    const batch = [...batchIn(text)];
    const rows = batch.map(([, row]) => row).filter((row): row is Row => !('error' in row));
    const found = await queries.run('reconcile', { rows, deadline }, context.var.signal);
    const gaps = unique(found.flatMap((each) => ('gaps' in each ? each.gaps : [])));
    markCompleteness(context, gaps.length === 0, gaps);
    const entries = batch.map(
      ([key, row]) => [key, resultOf('error' in row ? row : found[rows.indexOf(row)]!)] as const,
    );
    const failures = entries.flatMap(([, result]) => ('error' in result ? result : []));
    if (failures.length > 0 && failures.length === entries.length)
      return context.json(failures[0], failures[0]!.error.code === INCOMPLETE ? 503 : 400);
    for (const [best] of found.map((each) => ('items' in each ? each.items : [])))
      if (best)
        matched.set(
          best.id,
          best.type.map(({ id }) => id),
        );
    return context.json(Object.fromEntries(entries));
  }

  async function extension(context: Context<Scope>, text: string): Promise<Response> {
    const { gaps, ...table } = await queries.run('extend', extensionIn(text), context.var.signal);
    markCompleteness(context, gaps.length === 0, gaps);
    if (gaps.length > 0) throw new HTTPException(503, { message: `values may be missing: ${gaps[0]}` });
    return context.json(table);
  }

  return new Hono<Scope>()
    .on(['GET', 'POST'], '/', async (context) => {
      const { req } = context;
      const form = new URLSearchParams(context.var.body);
      const [batch, wanted] = ['queries', 'extend'].map((name) => form.get(name) ?? req.query(name));
      if (batch !== undefined) return results(context, batch);
      if (wanted !== undefined) return extension(context, wanted);
      if (req.method === 'POST')
        throw new HTTPException(400, { message: 'send a form with the field "queries" or "extend"' });
      return manifest(context);
    })
    .get('/suggest/:kind{entity|property|type}', async (context) => {
      const { signal } = context.var;
      const { prefix: text, cursor } = checked(
        v.object({ prefix: v.string(), cursor: v.optional(v.pipe(COUNT, v.maxValue(999)), 0) }),
        context.req.query(),
      );
      const kind = context.req.param('kind');
      const job = kind === 'type' ? 'suggestTypes' : 'suggestProperties';
      const all =
        kind === 'entity'
          ? await questions.run('suggestEntities', { text, limit: cursor + SUGGESTIONS }, signal)
          : await questions.run(job, { text, examples: examples() }, signal);
      return context.json({ result: all.slice(cursor, cursor + SUGGESTIONS) });
    })
    .get('/properties', async (context) => {
      const { req } = context;
      // OpenRefine appends "?type=" even to an address that has a query.
      const type = req.query('type') ?? req.query('?type') ?? '';
      const { limit } = checked(v.object({ limit: v.optional(COUNT) }), req.query());
      const all = await questions.run(
        'proposeProperties',
        { text: type, examples: examples(type) },
        context.var.signal,
      );
      // It also takes these names for HTML.
      const properties = all
        .slice(0, limit ?? PROPOSALS)
        .map(({ id, name }) => ({ id, name: name.replaceAll('<', '‹').replaceAll('>', '›') }));
      return context.json({ type, limit, properties });
    })
    .get('/preview', async (context) =>
      context.html(
        await previewPage(await questions.run('preview', previewedId(context), context.var.signal)),
      ),
    );
}
