/** What all routes do alike with requests, limits and failures. */
import type { HttpBindings } from '@hono/node-server';
import type { Context, MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import { messageOf, SamewiseError } from '../errors.js';
import { COMPLETE_HEADER } from '../sources/endpoints/reply-checks.js';
import type { Failure } from '../web/protocol.js';
import { excerpt, grouped } from '../wording.js';

/** `signal` fires when the client hangs up, or the request's time is over. */
export interface Scope {
  Bindings: HttpBindings;
  Variables: { signal: AbortSignal; body: string };
}

export const FORM = 'application/x-www-form-urlencoded';

/** So much longer than the reasoner's own budget, so that it can still say what it has found. */
const SECONDS_TO_CONCLUDE = 1;

export const mediaTypeOf = ({ req }: Context): string =>
  req.header('content-type')?.split(';')[0]!.trim().toLowerCase() ?? '';

export function limitRequests(maxRequests: number, maxSeconds: number): MiddlewareHandler<Scope> {
  let inProgress = 0;
  return async (context, next) => {
    if (inProgress >= maxRequests)
      throw new HTTPException(429, {
        message: `${maxRequests} requests are in progress; try again, or raise --max-requests`,
      });
    const ending = new AbortController();
    const end = (message: string) => (): void => ending.abort(new HTTPException(503, { message }));
    const seconds = maxSeconds + (context.req.path === '/sparql' ? 0 : SECONDS_TO_CONCLUDE);
    const timer = setTimeout(
      end(`it took over ${maxSeconds} s; narrow it, or raise --max-seconds`),
      Math.min(seconds * 1000, 2 ** 31 - 1),
    );
    context.req.raw.signal.addEventListener('abort', end('the client hung up'));
    context.set('signal', ending.signal);
    inProgress++;
    try {
      await next();
    } finally {
      inProgress--;
      clearTimeout(timer);
    }
  };
}

/** Hono's own limit fails on a chunked body, unless it may replace the global `Request`, which endpoints use too. */
export async function readBody({ env }: Context<Scope>, most: number, flag: string): Promise<Buffer> {
  const tooLarge = (): HTTPException =>
    new HTTPException(413, {
      message: `the body is over ${grouped(most)} bytes; send less, or raise ${flag}`,
    });
  const { incoming } = env;
  if (Number(incoming.headers['content-length']) > most) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of incoming.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > most) break;
      chunks.push(chunk);
    }
  } catch {
    throw new HTTPException(400, { message: 'the body is cut short' });
  }
  if (size > most) throw tooLarge();
  return Buffer.concat(chunks);
}

export function limitBody(maxBody: number): MiddlewareHandler<Scope> {
  return async (context, next) => {
    context.set('body', (await readBody(context, maxBody, '--max-body')).toString());
    await next();
  };
}

export function checked<T>(schema: v.GenericSchema<unknown, T>, input: unknown): T {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const place = v.getDotPath(issue) ?? 'the request';
  throw new HTTPException(400, {
    message: excerpt(issue.input === undefined ? `"${place}" is missing` : `${place}: ${issue.message}`, 200),
  });
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HTTPException(400, { message: `it is not JSON: ${excerpt(messageOf(error), 120)}` });
  }
}

/** A header holds only ASCII, so the warnings are JSON with escapes. */
export function markCompleteness(context: Context, complete: boolean, warnings: readonly string[]): void {
  context.header(COMPLETE_HEADER, String(complete));
  if (complete) return;
  const json = JSON.stringify(warnings.slice(0, 3).map((warning) => excerpt(warning, 200)));
  context.header(
    'Samewise-Warnings',
    json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

export function failureResponse(error: Error, context: Context, report: (message: string) => void): Response {
  if (error instanceof SamewiseError) {
    const { code, message, hint } = error;
    const status = code === 'file-unwritable' ? 500 : code === 'inconsistent' ? 409 : 400;
    return context.json({ error: { code, message, hint } } satisfies Failure, status);
  }
  const status = error instanceof HTTPException ? error.status : 500;
  if (status === 500) report(`${context.req.method} ${context.req.path} failed: ${error.message}`);
  if (status === 429) context.header('Retry-After', '1');
  return context.json(
    { error: { code: `http-${status}`, message: error.message } } satisfies Failure,
    status,
  );
}
