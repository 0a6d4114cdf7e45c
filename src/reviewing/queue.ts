/** The last run of `link`, seen through the decisions that stand now. */
import type { Completeness } from '../calls/totals.js';
import type { Link } from '../entities/link.js';
import { messageOf } from '../errors.js';
import type { Entity, Queue, QueueItem } from '../web/protocol.js';
import { afterReview, type Reviewable } from './decided-links.js';
import type { Decision, Decisions } from './decisions.js';

export type Linked = Reviewable & Completeness;

/** Where the work is done, which may be another thread. */
export interface Reasoner {
  readonly decisions: Decisions;
  decide(decision: Decision): Promise<void>;
  link(signal: AbortSignal, onProgress: (done: number, total: number) => void): Promise<Linked>;
  entities(iris: readonly string[], signal: AbortSignal): Promise<Entity[]>;
}

type Entry = Omit<QueueItem, 'left' | 'right'> & { readonly left: string; readonly right: string };

export class ReviewQueue {
  private state: Queue['state'] = 'idle';
  private progress: Queue['progress'] = { done: 0, total: 0 };
  private last: Linked | undefined;
  private failure: unknown;
  private running: Promise<void> = Promise.resolve();
  private cancellation = new AbortController();
  /** Those that the run took as facts. */
  private premises: readonly Decision[] = [];

  constructor(private readonly reasoner: Reasoner) {}

  start(): void {
    if (this.state !== 'running') this.running = this.run();
  }

  async decide(decision: Decision): Promise<void> {
    const { decisions } = this.reasoner;
    await this.reasoner.decide(decision);
    // Links may rest on a decision that no longer stands.
    if (this.premises.some(({ left, right, decision: kind }) => decisions.on(left, right) !== kind))
      this.running = this.run();
  }

  /** Runs `link` unless that is done. */
  async result(): Promise<Linked> {
    if (this.state !== 'done') this.start();
    while (this.state === 'running') await this.running;
    if (this.state === 'failed') throw this.failure;
    return afterReview(this.last!, this.reasoner.decisions);
  }

  async view(limit: number, signal: AbortSignal): Promise<Queue> {
    const { decisions } = this.reasoner;
    const { state, progress, last, failure } = this;
    const now = last && afterReview(last, decisions);
    const entry = (reason: Entry['reason'], { left, right, probability }: Link): Entry => ({
      left: left.value,
      right: right.value,
      probability,
      reason,
    });
    const open = [
      ...(now?.conflicts ?? []).flatMap(({ withheld }) => withheld.map((link) => entry('conflict', link))),
      ...(now?.review ?? [])
        .map((link) => entry('uncertain', link))
        .sort((one, other) => other.probability! - one.probability!),
    ];
    const decided = decisions.all.reverse().map((decision): Entry => ({ ...decision, reason: 'decided' }));
    const page = async (entries: readonly Entry[]): Promise<QueueItem[]> => {
      const shown = entries.slice(0, limit);
      const entities =
        shown.length > 0
          ? await this.reasoner.entities(
              shown.flatMap(({ left, right }) => [left, right]),
              signal,
            )
          : [];
      return shown.map((each, position) => ({
        ...each,
        left: entities[2 * position]!,
        right: entities[2 * position + 1]!,
      }));
    };
    return {
      state,
      progress,
      complete: now?.complete ?? true,
      warnings: state === 'failed' ? [messageOf(failure)] : (now?.warnings ?? []),
      counts: { links: now?.links.length ?? 0, open: open.length, decided: decided.length },
      open: await page(open),
      decided: await page(decided),
    };
  }

  /** It replaces a run that is going on. */
  private async run(): Promise<void> {
    const { decisions } = this.reasoner;
    this.cancellation.abort();
    const { signal } = (this.cancellation = new AbortController());
    [this.state, this.progress, this.premises] = ['running', { done: 0, total: 0 }, decisions.all];
    try {
      this.last = await this.reasoner.link(signal, (done, total) => (this.progress = { done, total }));
      this.state = 'done';
    } catch (error) {
      if (!signal.aborted) [this.state, this.failure] = ['failed', error];
    }
  }
}
