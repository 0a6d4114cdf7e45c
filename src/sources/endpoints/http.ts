/** One SPARQL protocol exchange, with its redirects, read to the end of the body. */
import { timerMs } from '../../engine/remote.js';
import { messageOf, SamewiseError, systemCodeOf } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { VERSION } from '../../package.js';
import { grouped } from '../../wording.js';
import type { Network } from './endpoint.js';
import { RequestFailure } from './failure.js';
import type { ResolvedEndpoint } from './settings.js';

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string;
}

const MOST_REDIRECTS = 5;
const ACCEPT = 'application/sparql-results+json, application/sparql-results+xml;q=0.5';

let proxyAgent: Promise<unknown> | undefined;

/** Node's `fetch` ignores the proxy variables unless it is given this. */
function dispatcher(): Promise<unknown> | undefined {
  if (!['http_proxy', 'https_proxy'].some((name) => process.env[name] || process.env[name.toUpperCase()]))
    return undefined;
  return (proxyAgent ??= import('undici').then(
    ({ EnvHttpProxyAgent }) => new EnvHttpProxyAgent({ proxyTunnel: false }),
  ));
}

function credentialsOf({ name, auth }: ResolvedEndpoint): { header: string; secrets: string[] } | undefined {
  const read = (variable: string): string => {
    const value = process.env[variable]?.trim();
    if (value && !/\p{Cc}/u.test(value)) return value;
    const hint = 'Under "auth", name an environment variable, and set that to one line of text.';
    throw new SamewiseError(
      'invalid-config',
      `endpoint ${name}: the environment variable ${variable} is not set`,
      hint,
    );
  };
  if (!auth) return undefined;
  if ('bearerEnv' in auth)
    return { header: `Bearer ${read(auth.bearerEnv)}`, secrets: [read(auth.bearerEnv)] };
  const encoded = Buffer.from(`${read(auth.usernameEnv)}:${read(auth.passwordEnv)}`).toString('base64');
  return { header: `Basic ${encoded}`, secrets: [encoded, read(auth.passwordEnv)] };
}

export class HttpClient {
  private method: 'POST' | 'GET' = 'POST';
  private readonly credentials: ReturnType<typeof credentialsOf>;

  constructor(
    private readonly endpoint: ResolvedEndpoint,
    private readonly network: Network,
  ) {
    this.credentials = network.offline ? undefined : credentialsOf(endpoint);
  }

  /** Some servers quote the request in their error page. */
  redact(text: string): string {
    return (this.credentials?.secrets ?? []).reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  }

  async send(query: string, cancellation: AbortSignal): Promise<Reply> {
    const { timeout } = this.endpoint;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, timerMs(timeout));
    cancellation.addEventListener('abort', abort);
    // An injected fetch may ignore the signal.
    const aborted = new Promise<never>((_, reject) =>
      controller.signal.addEventListener('abort', () => reject(new Error('aborted'))),
    );
    try {
      // A signal that has fired already calls no listener.
      cancellation.throwIfAborted();
      return await Promise.race([this.exchange(query, controller.signal), aborted]);
    } catch (error) {
      if (error instanceof RequestFailure) throw error;
      if (controller.signal.aborted)
        throw new RequestFailure('heavy', `no whole response within ${timeout} s`);
      const cause = error instanceof Error && error.cause ? error.cause : error;
      throw new RequestFailure(
        'unavailable',
        `cannot be reached (${systemCodeOf(cause) ?? this.redact(messageOf(cause))})`,
      );
    } finally {
      clearTimeout(timer);
      cancellation.removeEventListener('abort', abort);
    }
  }

  private async exchange(query: string, signal: AbortSignal): Promise<Reply> {
    const { graph, url: address } = this.endpoint;
    const form = new URLSearchParams({ query, ...(graph ? { 'default-graph-uri': graph } : {}) });
    let url = new URL(address);
    let { method } = this;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      if (method === 'GET') for (const [name, value] of form) url.searchParams.set(name, value);
      const response = await this.request(url, method === 'POST' ? form : undefined, signal);
      const { status, headers } = response;
      const location = status >= 300 && status < 400 ? headers.get('location') : null;
      const refusesPost =
        method === 'POST' && (status === 405 || status === 501) && !headers.has('retry-after');
      if (location === null && !refusesPost) {
        if (response.ok && hops > 0 && method === 'GET') this.method = method;
        return { status, headers, body: await readBody(response) };
      }
      void response.body?.cancel().catch(() => undefined);
      if (location !== null) url = new URL(location, url);
      if (refusesPost || status === 303) method = 'GET';
      if (!/^https?:$/.test(url.protocol)) break;
    }
    throw new RequestFailure('final', 'its redirects lead to no SPARQL endpoint; check the URL');
  }

  private async request(url: URL, form: URLSearchParams | undefined, signal: AbortSignal): Promise<Response> {
    const { contact = 'https://www.npmjs.com/package/samewise', fetch: send = fetch } = this.network;
    const headers = new Headers({
      accept: ACCEPT,
      'user-agent': `samewise/${VERSION} (${contact.replace(/[^ -'*-~]/gu, '?')})`,
    });
    if (form) headers.set('content-type', 'application/x-www-form-urlencoded; charset=UTF-8');
    if (this.credentials && url.origin === new URL(this.endpoint.url).origin)
      headers.set('authorization', this.credentials.header);
    const init = {
      method: form ? 'POST' : 'GET',
      body: form?.toString(),
      headers,
      signal,
      redirect: 'manual',
      dispatcher: await dispatcher(),
    };
    return send(url.href, init as RequestInit);
  }
}

async function readBody({ body }: Response): Promise<string> {
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const part of (body ?? []) as AsyncIterable<Uint8Array>) {
      if ((length += part.length) > LIMITS.responseBytes) break;
      parts.push(part);
    }
  } catch {
    throw new RequestFailure('heavy', 'the connection broke during the response');
  }
  if (length > LIMITS.responseBytes)
    throw new RequestFailure('heavy', `the response exceeds ${grouped(LIMITS.responseBytes)} bytes`);
  return new TextDecoder().decode(Buffer.concat(parts));
}
