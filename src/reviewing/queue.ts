/** The last run of `link`, seen through the decisions that stand now. */
import { messageOf } from '../errors.js';
import type { Link } from '../linking/evidence.js';
import type { Links } from '../linking/classes.js';
import { afterReview } from './decided-links.js';
import type { Decision } from './decisions.js';
import { factory } from '../terms/term-text.js';
import type { Queue, QueueItem } from '../web/protocol.js';
import type { Backend } from '../server/backend.js';
import type { JobInput, LinkRun, PlainLink } from '../server/workers/jobs.js';

export type Linked = Pick<Links, 'links' | 'review' | 'conflicts' | 'complete' | 'warnings'>;

type Entry = Omit<QueueItem, 'left' | 'right'> & PlainLink;

function linkedFrom({ links, review, conflicts, ...rest }: LinkRun): Linked {
  const rich = (some: readonly PlainLink[]): Link[] =>
    some.map(({ left, right, probability }) => ({
      left: factory.namedNode(left),
      right: factory.namedNode(right),
      probability,
    }));
  const withholding = conflicts.filter(({ length }) => length > 0).map(rich);
  return {
    ...rest,
    links: rich(links),
    review: rich(review),
    conflicts: withholding.map((withheld) => ({ ...withheld[0]!, proofs: {}, withheld })),
  };
}

export class ReviewQueue {
  private state: Queue['state'] = 'idle';
  private progress: Queue['progress'] = { done: 0, total: 0 };
  private last: Linked | undefined;
  private failure: unknown;
  private running: Promise<void> = Promise.resolve();
  private cancellation = new AbortController();
  /** Those that the run took as facts. */
  private premises: readonly Decision[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly options: JobInput<'link'>,
  ) {}

  start(): void {
    if (this.state !== 'running') this.running = this.run();
  }

  async decide(decision: Decision): Promise<void> {
    const { decisions } = this.backend;
    await this.backend.decide(decision);
    // Links may rest on a decision that no longer stands.
    if (this.premises.some(({ left, right, decision: kind }) => decisions.on(left, right) !== kind))
      this.running = this.run();
  }

  /** Runs `link` unless that is done. */
  async result(): Promise<Linked> {
    if (this.state !== 'done') this.start();
    while (this.state === 'running') await this.running;
    if (this.state === 'failed') throw this.failure;
    return afterReview(this.last!, this.backend.decisions);
  }

  async view(limit: number, signal: AbortSignal): Promise<Queue> {
    const { decisions, questions } = this.backend;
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
          ? await questions.run(
              'entities',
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
    const { linking, decisions } = this.backend;
    this.cancellation.abort();
    const { signal } = (this.cancellation = new AbortController());
    [this.state, this.progress, this.premises] = ['running', { done: 0, total: 0 }, decisions.all];
    try {
      this.last = linkedFrom(
        await linking.run('link', this.options, signal, (done, total) => (this.progress = { done, total })),
      );
      this.state = 'done';
      linking.retireIdle();
    } catch (error) {
      if (!signal.aborted) [this.state, this.failure] = ['failed', error];
    }
  }
}
