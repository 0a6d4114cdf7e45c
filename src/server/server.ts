import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import type { Given } from '../calls/options.js';
import { messageOf, SamewiseError, systemCodeOf } from '../errors.js';
import type { Setup } from '../library/index.js';
import type { LINK_OPTIONS } from '../linking/index.js';
import { ReviewQueue } from '../reviewing/index.js';
import { type Access, checkAccess } from './access.js';
import { Backend, type Limits } from './backend.js';
import { failureResponse, limitBody, limitRequests, type Scope } from './requests.js';
import { apiRoutes } from './routes/api.js';
import { reconcileRoutes } from './routes/reconcile.js';
import { sparqlRoutes } from './routes/sparql.js';
import { workbenchRoutes } from './routes/workbench.js';

export interface ServeOptions extends Access, Limits {
  readonly host: string;
  readonly port: number;
  readonly link: Given<typeof LINK_OPTIONS>;
}

const HEADER_BYTES = 65_536;

function application(
  backend: Backend,
  options: ServeOptions,
  report: (message: string) => void,
): Hono<Scope> {
  const { maxBody, maxRequests, maxSeconds } = options;
  const policy = {
    defaultSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'self'"],
    frameAncestors: ["'none'"],
  };
  const app = new Hono<Scope>({ strict: false })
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
    .use(limitBody(maxBody))
    .route('/api', apiRoutes(backend, new ReviewQueue(backend)))
    .route('/sparql', sparqlRoutes(backend))
    .route('/reconcile', reconcileRoutes(backend, options));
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

/** Gives the URL at which it listens. */
export async function serve(setup: Setup, options: ServeOptions): Promise<string> {
  const { host, port, maxSeconds } = options;
  const app = application(new Backend(setup, options, options.link), options, setup.warn);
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
