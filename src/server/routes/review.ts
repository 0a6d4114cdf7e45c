/** `/api/review`: review by rows. `web/review-protocol.ts` has its routes and types. */
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import { LINK_FORMAT_NAMES, LINK_FORMATS } from '../../linking/index.js';
import type { ReviewQueue } from '../../reviewing/index.js';
import type { FilterDecided, Overview, Refitted, RowDecided } from '../../web/review-protocol.js';
import { count, grouped } from '../../wording.js';
import type { Backend } from '../backend.js';
import { checked, markCompleteness, mediaTypeOf, parsedJson, type Scope } from '../requests.js';
import type { ExportFormat } from '../workers/review-jobs.js';

const MOST_ROWS = 200;

export const ROW_FILTERS = [
  'open',
  'decided',
  'all',
  'linked',
  'review',
  'conflict',
  'none',
  'incomplete',
] as const;
export const ROW_ACTIONS = ['accept', 'reject', 'none', 'take-out', 'undo'] as const;
export const EXPORT_FORMATS = ['table', 'xlsx', ...LINK_FORMAT_NAMES] as const;

const FILES = {
  ...LINK_FORMATS,
  table: { file: 'linked.csv', mediaType: 'text/csv' },
  xlsx: {
    file: 'linked.xlsx',
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  },
};

const term = v.pipe(v.string(), v.nonEmpty('expected an IRI'));
const whole = v.pipe(v.string(), v.regex(/^\d{1,9}$/, 'expected a whole number'), v.transform(Number));
const FILTER = { status: v.optional(v.picklist(ROW_FILTERS)), rule: v.optional(v.string()) };
const PAGE = v.object({
  ...FILTER,
  offset: v.optional(whole, '0'),
  limit: v.optional(v.pipe(whole, v.maxValue(MOST_ROWS, `expected at most ${MOST_ROWS}`)), '20'),
});
const ROW_DECISION = v.object({ row: term, action: v.picklist(ROW_ACTIONS), candidate: v.optional(term) });
const FILTER_DECISION = v.object({ ...FILTER, action: v.picklist(['accept', 'undo']) });
const SHARE = 'expected a number from 0 to 1';
const THRESHOLD = v.object({
  threshold: v.pipe(v.number(SHARE), v.minValue(0, SHARE), v.maxValue(1, SHARE)),
});

/** No form on another site can send JSON. */
export function posted<T>(schema: v.GenericSchema<unknown, T>, context: Context<Scope>): T {
  if (mediaTypeOf(context) !== 'application/json')
    throw new HTTPException(415, { message: 'send application/json' });
  return checked(schema, parsedJson(context.var.body));
}

export async function exported(
  format: ExportFormat,
  backend: Backend,
  queue: ReviewQueue,
  context: Context<Scope>,
): Promise<Response> {
  await queue.finished();
  const { body, complete, warnings } = await backend.review('export', format);
  const { file, mediaType } = FILES[format];
  markCompleteness(context, complete, warnings);
  return context.body(body, 200, {
    'Content-Type': format === 'xlsx' ? mediaType : `${mediaType}; charset=utf-8`,
    'Content-Disposition': `attachment; filename="${complete ? '' : 'incomplete-'}${file}"`,
  });
}

export function reviewRoutes(backend: Backend, queue: ReviewQueue): Hono<Scope> {
  const { prefixes } = backend;
  const overview = async (): Promise<Overview> => {
    const { status } = queue;
    return status.state === 'done' ? { ...status, ...(await backend.review('overview', undefined)) } : status;
  };
  const review: Backend['review'] = (name, input) => queue.finished().then(() => backend.review(name, input));
  return new Hono<Scope>()
    .get('/', async (context) => context.json(await overview()))
    .post('/run', async (context) => {
      const { state, complete } = await overview();
      if (state !== 'done' || !complete) queue.start();
      return context.json(await overview());
    })
    .get('/rows', async (context) => context.json(await review('rows', checked(PAGE, context.req.query()))))
    .get('/row', async (context) => {
      const { iri } = checked(v.object({ iri: term }), context.req.query());
      return context.json(await review('row', prefixes.expand(iri)));
    })
    .get('/search', async (context) => {
      const { row, text } = checked(v.object({ row: term, text: v.string() }), context.req.query());
      return context.json(await review('candidates', { row: prefixes.expand(row), text }));
    })
    .post('/decide', async (context) => {
      const { action, ...given } = posted(ROW_DECISION, context);
      const [row, candidate] = [
        prefixes.expand(given.row),
        given.candidate && prefixes.expand(given.candidate),
      ];
      if (candidate === undefined && (action === 'accept' || action === 'reject'))
        throw new HTTPException(400, { message: '"candidate" is missing' });
      if (candidate === row) throw new HTTPException(400, { message: 'give two entities, not one twice' });
      await queue.finished();
      await backend.record(() => backend.review('decisionsFor', { row, action, candidate }));
      return context.json({ row: await review('row', row), overview: await overview() } satisfies RowDecided);
    })
    .post('/decide-all', async (context) => {
      const decision = posted(FILTER_DECISION, context);
      let rows = 0;
      await queue.finished();
      await backend.record(async () => {
        const planned = await backend.review('decisionsForAll', decision);
        rows = planned.rows;
        return planned.lines;
      });
      return context.json({ rows, overview: await overview() } satisfies FilterDecided);
    })
    .post('/threshold', async (context) => {
      const { threshold } = posted(THRESHOLD, context);
      await queue.finished();
      await backend.tune({ threshold });
      return context.json(await overview());
    })
    .post('/refit', async (context) => {
      posted(v.object({}), context);
      const before = (await review('overview', undefined)).summary!;
      const fitted = await review('refit', undefined);
      // The threshold is the reviewer's to move.
      await backend.tune({ ...fitted, threshold: before.threshold });
      queue.start();
      await queue.finished();
      const now = await overview();
      const { statuses, open } = now.summary ?? before;
      const message =
        `Refitted on ${count(backend.decisions.size, 'decision')}. Linked rows went from ${grouped(before.statuses.linked)} ` +
        `to ${grouped(statuses.linked)}, and open ones from ${grouped(before.open)} to ${grouped(open)}.`;
      return context.json({ message, overview: now } satisfies Refitted);
    })
    .get('/export', (context) => {
      const { format } = checked(v.object({ format: v.picklist(EXPORT_FORMATS) }), context.req.query());
      return exported(format, backend, queue, context);
    });
}
