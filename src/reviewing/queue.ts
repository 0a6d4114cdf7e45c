/** The one run of `link` that review works on: whether it has been made, and how far it is. */
import { messageOf } from '../errors.js';
import type { Overview } from '../web/review-protocol.js';

export type OnProgress = (done: number, total: number) => void;

/** Where the work is done, which may be another thread. */
export interface Reasoner {
  link(onProgress: OnProgress): Promise<unknown>;
}

export class ReviewQueue {
  private state: Overview['state'] = 'idle';
  private progress: Overview['progress'] = { done: 0, total: 0 };
  private failure: unknown;
  private running: Promise<void> = Promise.resolve();

  constructor(private readonly reasoner: Reasoner) {}

  /** What can be said without the run's result. */
  get status(): Overview {
    const { state, progress, failure } = this;
    return { state, progress, complete: true, warnings: state === 'failed' ? [messageOf(failure)] : [] };
  }

  /** Starts a new run, unless one is going on. */
  start(): void {
    if (this.state !== 'running') this.running = this.run();
  }

  /** Runs `link` unless that is done. */
  async finished(): Promise<void> {
    if (this.state !== 'done') this.start();
    while (this.state === 'running') await this.running;
    if (this.state === 'failed') throw this.failure;
  }

  private async run(): Promise<void> {
    [this.state, this.progress] = ['running', { done: 0, total: 0 }];
    try {
      await this.reasoner.link((done, total) => (this.progress = { done, total }));
      this.state = 'done';
    } catch (error) {
      [this.state, this.failure] = ['failed', error];
    }
  }
}
