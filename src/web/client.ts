import { notice, sentence } from './dom.js';
import type { Choice, Entity, Failure } from './protocol.js';

/** The uploaded work that this tab is about. Without one, it is about what the server was started with. */
export const WORK = new URLSearchParams(location.search).get('work') ?? undefined;

type Parameters = Readonly<Record<string, string | undefined>>;

export function urlOf(path: string, parameters: Parameters = {}): string {
  const query = Object.entries({ work: WORK, ...parameters }).flatMap(([name, value]) =>
    value === undefined ? [] : value === '' ? name : `${name}=${encodeURIComponent(value)}`,
  );
  return query.length > 0 ? `${path}?${query.join('&')}` : path;
}

export async function request(path: string, parameters?: Parameters, init?: RequestInit): Promise<Response> {
  // Relative to the origin, since the page's own URL may hold credentials.
  const response = await fetch(new URL(urlOf(path, parameters), location.origin), init);
  if (response.ok) return response;
  const { error } = (await response.json().catch(() => ({
    error: { message: `the server answers ${response.status}` },
  }))) as Failure;
  throw new Error(`${sentence(error.message)} ${error.hint ?? ''}`);
}

export async function get<T>(route: string, parameters?: Parameters): Promise<T> {
  return (await request(`/api/${route}`, parameters)).json() as Promise<T>;
}

export async function post<T>(route: string, body: object = {}): Promise<T> {
  const sent =
    body instanceof FormData
      ? { body }
      : { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  return (await request(`/api/${route}`, {}, { method: 'POST', ...sent })).json() as Promise<T>;
}

export const decide = (left: Entity, right: Entity, decision: Choice): Promise<unknown> =>
  post('decisions', { left: `<${left.iri}>`, right: `<${right.iri}>`, decision });

export const questionUrl = (left: Entity, right: Entity): string =>
  urlOf('/', { left: left.iri, right: right.iri });

export function failure(title: string, error: unknown): HTMLElement {
  return notice(title, [
    error instanceof TypeError ? 'The server does not answer.' : (error as Error).message,
  ]);
}
