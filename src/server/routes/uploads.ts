/** `/api/workbench/works`: the files that the page has sent, and their runs of `match`. */
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import type { Works } from '../../web/match-protocol.js';
import { checked, parsedJson, readBody, type Scope } from '../requests.js';
import type { Matcher } from '../uploads/matcher.js';
import { CORRECTIONS } from '../uploads/work-folder.js';

const file = v.file('expected a file');
const UPLOAD = v.pipe(
  v.object({
    file,
    targetFile: v.optional(file),
    endpoint: v.optional(v.string()),
    corrections: v.pipe(v.optional(v.string(), '{}'), v.transform(parsedJson), CORRECTIONS),
  }),
  v.check(({ targetFile, endpoint }) => !targetFile || endpoint === undefined, 'give one target, not two'),
);

async function fieldsIn(body: Buffer, type: string): Promise<unknown> {
  try {
    return Object.fromEntries(await new Response(body, { headers: { 'Content-Type': type } }).formData());
  } catch {
    throw new HTTPException(400, { message: 'send the files as multipart/form-data' });
  }
}

export function uploadRoutes(
  matcher: Matcher,
  about: Pick<Works, 'hasSources' | 'hasLinks' | 'maxUpload'>,
): Hono<Scope> {
  return new Hono<Scope>()
    .get('/', (context) =>
      context.json({
        ...about,
        endpoints: matcher.endpoints,
        folder: matcher.root,
        works: matcher.works,
      } satisfies Works),
    )
    .post('/', async (context) => {
      const body = await readBody(context, about.maxUpload, '--max-upload');
      const upload = checked(UPLOAD, await fieldsIn(body, context.req.header('content-type') ?? ''));
      return context.json(matcher.work(await matcher.add(upload)), 201);
    })
    .get('/:id', (context) => context.json(matcher.work(context.req.param('id'))))
    .post('/:id/:action{start|stop}', (context) => {
      const { id, action } = context.req.param();
      matcher[action as 'start' | 'stop'](id);
      return context.json(matcher.work(id));
    });
}
