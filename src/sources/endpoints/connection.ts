/** Sends queries at a pace that the endpoint allows, tries again where that helps, and gives up on a dead one. */
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import type { SelectQuery } from 'sparqljs';
import type { Allowance } from '../../engine/remote.js';
import type { Network } from './endpoint.js';
import { RequestFailure } from './failure.js';
import { HttpClient } from './http.js';
import type { ResolvedEndpoint } from './settings.js';
import { comunica, select, type Solutions } from './transport.js';

/** A server that asks for a longer pause is left alone for that long, and the call goes on without it. */
const LONGEST_PAUSE_MS = 300_000;
const LONGEST_BACKOFF_MS = 30_000;

/** After so many failures in a row of queries that could not be made smaller, the endpoint counts as dead. */
const HOPELESS_FAILURES = 12;

export interface RequestScope {
  readonly allowance: Allowance;
  /** Receives the number of each request that is sent. */
  readonly requests: number[];
}

/** An endpoint that was given up on gets a new chance in the next call. */
interface Health {
  successes: number;
  failuresInRow: number;
  death?: string;
}

export class Connection {
  /** Bounds the batches that are being worked on. Each sends one request at a time. */
  readonly limit: LimitFunction;
  private readonly http: HttpClient;
  private readonly health = new WeakMap<Allowance, Health>();
  private nextStart: number = 0;

  constructor(
    private readonly endpoint: ResolvedEndpoint,
    private readonly network: Network,
  ) {
    this.limit = pLimit(endpoint.concurrency);
    this.http = new HttpClient(endpoint, network);
  }

  /** Why no request may be sent, if so. */
  refusal(allowance: Allowance): string | undefined {
    allowance.cancellation?.throwIfAborted();
    if (this.network.offline) return 'offline, and the cache does not hold the answer';
    return this.healthIn(allowance).death ?? allowance.refusal;
  }

  /** With `canShrink`, the caller has smaller queries to try in place of this one. */
  async select(query: SelectQuery, scope: RequestScope, canShrink: boolean): Promise<Solutions> {
    const { allowance } = scope;
    const health = this.healthIn(allowance);
    const successesBefore = health.successes;
    for (let attempt = 0; ; attempt++) {
      await this.waitTurn(allowance);
      scope.requests.push(++allowance.requests);
      try {
        const solutions = await select(query, this.http, allowance.signal);
        health.successes++;
        health.failuresInRow = 0;
        return solutions;
      } catch (error) {
        if (!(error instanceof RequestFailure)) throw error;
        if (allowance.signal.aborted) continue;
        const { kind, message, details } = error;
        if (details.waitMs !== undefined)
          this.nextStart = Math.max(this.nextStart, Date.now() + details.waitMs);
        if (kind === 'heavy' || (details.isAnswer && canShrink && attempt > 0)) {
          if (!canShrink && ++health.failuresInRow >= HOPELESS_FAILURES) health.death = message;
          throw new RequestFailure('heavy', message);
        }
        if (kind === 'final' || attempt >= this.endpoint.retries) {
          if (health.successes === successesBefore) health.death ??= message;
          throw new RequestFailure('final', message);
        }
        await this.backOff(attempt, allowance);
      }
    }
  }

  /** Jitter keeps parallel requests from coming back together. */
  async backOff(attempt: number, allowance: Allowance): Promise<void> {
    const delay = Math.min(this.endpoint.retryDelay * 1000 * 2 ** attempt, LONGEST_BACKOFF_MS);
    if (!this.refusal(allowance)) await pause(delay * (0.75 + Math.random() / 2), allowance);
  }

  private healthIn(allowance: Allowance): Health {
    if (!this.health.has(allowance)) {
      this.health.set(allowance, { successes: 0, failuresInRow: 0 });
      setMaxListeners(Infinity, allowance.signal);
    }
    return this.health.get(allowance)!;
  }

  private async waitTurn(allowance: Allowance): Promise<void> {
    if (!this.refusal(allowance)) await comunica();
    for (;;) {
      const wait = this.nextStart - Date.now();
      const tooLong =
        wait > LONGEST_PAUSE_MS
          ? `it asks for no requests before ${new Date(this.nextStart).toISOString()}`
          : undefined;
      const refusal = this.refusal(allowance) ?? tooLong;
      if (refusal) throw new RequestFailure('final', refusal);
      if (wait <= 0) break;
      await pause(wait, allowance);
    }
    this.nextStart = Date.now() + 1000 / this.endpoint.requestsPerSecond;
  }
}

/** Ends early when the call does. */
function pause(milliseconds: number, { signal }: Allowance): Promise<void> {
  return sleep(milliseconds, undefined, { signal }).catch(() => undefined);
}
