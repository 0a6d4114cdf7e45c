/** `/api`: questions and the review queue. `openapi.ts` describes the routes that programs may rely on. */
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import { LINK_FORMAT_NAMES, LINK_FORMATS, linksText } from '../../linking/index.js';
import { DECISION_KINDS, type ReviewQueue } from '../../reviewing/index.js';
import type { Backend } from '../backend.js';
import { checked, markCompleteness, mediaTypeOf, parsedJson, type Scope } from '../requests.js';
import { OPENAPI } from './openapi.js';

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

export function apiRoutes({ questions, prefixes }: Backend, queue: ReviewQueue): Hono<Scope> {
  return new Hono<Scope>()
    .get('/openapi.json', (context) => context.json(OPENAPI))
    .get('/ask', async (context) => {
      const json = await questions.run('ask', checked(QUESTION, context.req.query()), context.var.signal);
      return context.body(`${json}\n`, 200, { 'Content-Type': 'application/json' });
    })
    .post('/decisions', async (context) => {
      if (mediaTypeOf(context) !== 'application/json')
        throw new HTTPException(415, { message: 'send application/json' });
      const given = checked(DECISION, parsedJson(context.var.body));
      const decision = {
        left: prefixes.expand(given.left),
        right: prefixes.expand(given.right),
        decision: given.decision,
      };
      if (decision.left === decision.right)
        throw new HTTPException(400, { message: 'give two entities, not one twice' });
      await queue.decide(decision);
      return context.json(decision);
    })
    .get('/links', async (context) => {
      const { format } = checked(EXPORT, context.req.query());
      const { links, complete, warnings } = await queue.result();
      const { file, mediaType } = LINK_FORMATS[format];
      markCompleteness(context, complete, warnings);
      return context.body([...(await linksText(links, format, prefixes))].join(''), 200, {
        'Content-Type': `${mediaType}; charset=utf-8`,
        'Content-Disposition': `attachment; filename="${complete ? '' : 'incomplete-'}${file}"`,
      });
    })
    .post('/workbench/link', (context) => {
      queue.start();
      return context.body(null, 202);
    })
    .get('/workbench/queue', async (context) => {
      const { limit } = checked(v.object({ limit: v.optional(amount, '50') }), context.req.query());
      return context.json(await queue.view(limit, context.var.signal));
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
