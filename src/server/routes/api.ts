/** `/api`: questions and the review queue. `openapi.ts` describes the routes that programs may rely on. */
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import { LINK_FORMAT_NAMES } from '../../linking/index.js';
import { DECISION_KINDS, type ReviewQueue } from '../../reviewing/index.js';
import type { Queue } from '../../web/protocol.js';
import type { Backend } from '../backend.js';
import { checked, type Scope } from '../requests.js';
import { OPENAPI } from './openapi.js';
import { exported, posted, reviewRoutes } from './review.js';

const SUGGESTIONS = 10;

const term = v.pipe(v.string(), v.nonEmpty('expected an IRI'));
const amount = v.pipe(
  v.string(),
  v.nonEmpty('expected a number'),
  v.transform(Number),
  v.number('expected a number'),
  v.minValue(0),
);
const PAIR = { left: term, right: term };
const QUESTION = v.object({
  ...PAIR,
  goal: v.optional(v.picklist(['same', 'different'])),
  threshold: v.optional(amount),
});
const DECISION = v.object({ ...PAIR, decision: v.picklist(DECISION_KINDS) });
const EXPORT = v.object({ format: v.optional(v.picklist(LINK_FORMAT_NAMES), 'nt') });

/** The queue by pairs. */
async function pairsIn(
  backend: Backend,
  { status }: ReviewQueue,
  limit: number,
  signal: AbortSignal,
): Promise<Queue> {
  const { counts, ...found } =
    status.state === 'done'
      ? await backend.review('pairs', limit)
      : { counts: { links: 0, open: 0 }, open: [] };
  const latest = backend.decisions.all.reverse().slice(0, limit);
  const iris = latest.flatMap(({ left, right }) => [left, right]);
  const entities = iris.length > 0 ? await backend.entities(iris, signal) : [];
  return {
    ...status,
    ...found,
    counts: { ...counts, decided: backend.decisions.size },
    decided: latest.map(({ decision }, at) => ({
      left: entities[2 * at]!,
      right: entities[2 * at + 1]!,
      decision,
      reason: 'decided',
    })),
  };
}

export function apiRoutes(backend: Backend, queue: ReviewQueue): Hono<Scope> {
  const { questions, prefixes } = backend;
  return new Hono<Scope>()
    .get('/openapi.json', (context) => context.json(OPENAPI))
    .get('/ask', async (context) => {
      const json = await questions.run('ask', checked(QUESTION, context.req.query()), context.var.signal);
      return context.body(`${json}\n`, 200, { 'Content-Type': 'application/json' });
    })
    .post('/decisions', async (context) => {
      const given = posted(DECISION, context);
      const decision = {
        left: prefixes.expand(given.left),
        right: prefixes.expand(given.right),
        decision: given.decision,
      };
      if (decision.left === decision.right)
        throw new HTTPException(400, { message: 'give two entities, not one twice' });
      await backend.decide(decision);
      return context.json(decision);
    })
    .get('/links', (context) =>
      exported(checked(EXPORT, context.req.query()).format, backend, queue, context),
    )
    .route('/review', reviewRoutes(backend, queue))
    .post('/workbench/link', (context) => {
      queue.start();
      return context.body(null, 202);
    })
    .get('/workbench/queue', async (context) => {
      const { limit } = checked(v.object({ limit: v.optional(amount, '50') }), context.req.query());
      return context.json(await pairsIn(backend, queue, limit, context.var.signal));
    })
    .get('/workbench/explanation', async (context) =>
      context.json(
        await questions.run('explain', checked(v.object(PAIR), context.req.query()), context.var.signal),
      ),
    )
    .get('/workbench/record', async (context) =>
      context.json(
        await questions.run(
          'record',
          checked(v.object({ iri: term }), context.req.query()).iri,
          context.var.signal,
        ),
      ),
    )
    .get('/workbench/search', async (context) =>
      context.json(
        await questions.run(
          'search',
          { text: context.req.query('text') ?? '', limit: SUGGESTIONS },
          context.var.signal,
        ),
      ),
    );
}
