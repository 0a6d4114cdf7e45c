import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import type { Given } from '../calls/options.js';
import { messageOf, SamewiseError, systemCodeOf } from '../errors.js';
import type { Setup } from '../library/index.js';
import type { LINK_OPTIONS } from '../linking/index.js';
import { ReviewQueue } from '../reviewing/index.js';
import type { Works } from '../web/match-protocol.js';
import { type Access, checkAccess } from './access.js';
import { Backend, type Limits } from './backend.js';
import { failureResponse, limitBody, limitRequests, type Scope } from './requests.js';
import { apiRoutes } from './routes/api.js';
import { allowFraming } from './routes/preview.js';
import { reconcileRoutes } from './routes/reconcile.js';
import { sparqlRoutes } from './routes/sparql.js';
import { uploadRoutes } from './routes/uploads.js';
import { workbenchRoutes } from './routes/workbench.js';
import { Matcher } from './uploads/matcher.js';
import { OpenWorks } from './uploads/open-works.js';

export interface ServeOptions extends Access, Limits, Pick<Works, 'maxUpload' | 'hasSources' | 'hasLinks'> {
  /** The folder for uploads. */
  readonly work: string;
  readonly host: string;
  readonly port: number;
  readonly link: Given<typeof LINK_OPTIONS>;
}

const HEADER_BYTES = 65_536;

type Report = (message: string) => void;

function sourceRoutes(backend: Backend, options: ServeOptions): Hono<Scope> {
  return new Hono<Scope>({ strict: false })
    .route('/api', apiRoutes(backend, new ReviewQueue(backend)))
    .route('/sparql', sparqlRoutes(backend))
    .route('/reconcile', reconcileRoutes(backend, options));
}

function withFailures(app: Hono<Scope>, report: Report): Hono<Scope> {
  return app
    .all('*', (context): never => {
      const methods = app.routes
        .filter(({ path, method }) => path === context.req.path && method !== 'ALL')
        .map(({ method }) => method);
      if (methods.length === 0) throw new HTTPException(404, { message: 'there is no such route' });
      context.header('Allow', methods.join(', '));
      throw new HTTPException(405, { message: `use ${methods.join(' or ')}` });
    })
    .onError((error, context) => failureResponse(error, context, report));
}

/** A request names its upload by `?work=`, so that no tab's decision can fall on another tab's file. */
function toUploads(
  matcher: Matcher,
  { settings: { offline }, warn }: Setup,
  options: ServeOptions,
): MiddlewareHandler<Scope> {
  const passed = new WeakMap<Request, Scope['Variables']>();
  const works = new OpenWorks(matcher, options, { offline, onWarning: warn }, (backend) => {
    const app = new Hono<Scope>({ strict: false }).use((context, next) => {
      const { signal, body } = passed.get(context.req.raw)!;
      context.set('signal', signal);
      context.set('body', body);
      return next();
    });
    return withFailures(app.route('/', sourceRoutes(backend, options)), warn);
  });
  return async (context, next) => {
    const { req, env } = context;
    const id = req.query('work');
    if (id === undefined) return next();
    // Its manifest would send the client to routes that do not name the upload.
    if (req.path.startsWith('/reconcile'))
      throw new HTTPException(400, {
        message: `to reconcile, run: samewise serve -c ${matcher.configOf(id)}`,
      });
    passed.set(req.raw, context.var);
    const response = await (await works.routesFor(id)).fetch(req.raw, env);
    return context.newResponse(response.body, response);
  };
}

async function application(setup: Setup, options: ServeOptions): Promise<Hono<Scope>> {
  const { maxBody, maxRequests, maxSeconds, maxUpload, hasSources, hasLinks } = options;
  const matcher = await Matcher.open(options.work, setup, 8 * options.maxMemory);
  const policy = {
    defaultSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'self'"],
    frameAncestors: ["'none'"],
  };
  const app = new Hono<Scope>({ strict: false })
    .use('/reconcile/preview', allowFraming(options))
    .use(
      secureHeaders({
        contentSecurityPolicy: policy,
        strictTransportSecurity: false,
        referrerPolicy: 'same-origin',
      }),
    )
    .use(checkAccess(options))
    .use(async (context, next) => {
      context.header('Cache-Control', 'no-store');
      await next();
    })
    .route('/', workbenchRoutes())
    .use(limitRequests(maxRequests, maxSeconds))
    .route('/api/workbench/works', uploadRoutes(matcher, { maxUpload, hasSources, hasLinks }))
    .use(limitBody(maxBody))
    .use(toUploads(matcher, setup, options))
    .route('/', sourceRoutes(new Backend(setup, options, options.link), options));
  return withFailures(app, setup.warn);
}

/** Gives the URL at which it listens. */
export async function serve(setup: Setup, options: ServeOptions): Promise<string> {
  const { host, port, maxSeconds } = options;
  const app = await application(setup, options);
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const receiving = Math.min(Math.ceil(maxSeconds * 1000), 300_000);
  const server = createServer(
    {
      maxHeaderSize: HEADER_BYTES,
      requestTimeout: receiving,
      headersTimeout: receiving,
      connectionsCheckingInterval: 1000,
    },
    (request, response) => void listener(request, response),
  );
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = systemCodeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new SamewiseError(
      'cannot-listen',
      `cannot listen on ${host}:${port}: ${cause}`,
      'Give another --port or --host. Port 0 takes any free one.',
    );
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
