import { Worker } from 'node:worker_threads';
import { HTTPException } from 'hono/http-exception';
import pLimit, { type LimitFunction } from 'p-limit';
import { SamewiseError, systemCodeOf } from '../../errors.js';
import type { Endpoint } from '../../sources/endpoints/endpoint.js';
import type { JobInput, JobName, JobOutput } from './jobs.js';
import type { Era } from './era.js';
import type { FromWorker, Outcome, ToWorker } from './messages.js';
import { Answerer } from './relay.js';
import type { SharedKnowledge } from './shared-knowledge.js';
import { packageFile } from '../../package.js';

/** A cancelled job gets so long to end by itself, which saves starting a new worker. */
const GRACE_MS = 300;

export interface PoolSettings {
  readonly knowledge: SharedKnowledge;
  readonly endpoints: readonly Endpoint[];
  readonly size: number;
  /** For one worker. */
  readonly megabytes: number;
  readonly era: () => Era;
}

type Progress = (done: number, total: number) => void;

/** Workers start when they are first needed. */
export class Pool {
  private readonly idle: Worker[] = [];
  private readonly eras = new WeakMap<Worker, number>();
  private readonly inTurn: LimitFunction;
  private isClosed: boolean = false;

  constructor(private readonly settings: PoolSettings) {
    this.inTurn = pLimit(settings.size);
  }

  /** It rejects as soon as the signal fires, whether the job is waiting or running. */
  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    signal: AbortSignal,
    onProgress?: Progress,
  ): Promise<JobOutput<Name>> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const giveUp = (): void => reject(signal.reason as Error);
      signal.addEventListener('abort', giveUp, { once: true });
      this.inTurn(() => this.perform({ type: 'job', name, input }, signal, onProgress))
        .then((output) => resolve(output as JobOutput<Name>), reject)
        .finally(() => signal.removeEventListener('abort', giveUp));
    });
  }

  /** Gives back the memory of the workers that have nothing to do. */
  retireIdle(): void {
    for (const worker of this.idle.splice(0)) void worker.terminate();
  }

  /** From now on, no worker outlives its job. */
  close(): void {
    this.isClosed = true;
    this.retireIdle();
  }

  private start(): Worker {
    const { knowledge, megabytes } = this.settings;
    const worker = new Worker(packageFile('dist/server/workers/worker.js'), {
      workerData: { knowledge, megabytes },
      resourceLimits: { maxOldGenerationSizeMb: megabytes },
    });
    worker.on('error', () => undefined);
    return worker.once(
      'exit',
      () => this.idle.includes(worker) && this.idle.splice(this.idle.indexOf(worker), 1),
    );
  }

  private async perform(
    job: Extract<ToWorker, { type: 'job' }>,
    signal: AbortSignal,
    onProgress?: Progress,
  ): Promise<unknown> {
    signal.throwIfAborted();
    const worker = this.idle.pop() ?? this.start();
    const era = this.settings.era();
    worker.postMessage({ ...job, era: this.eras.get(worker) === era.number ? undefined : era });
    this.eras.set(worker, era.number);
    const answerer = new Answerer(this.settings.endpoints, signal);
    const removals: (() => unknown)[] = [];
    const listen = <T>(event: string, listener: (value: T) => void): void => {
      worker.on(event, listener);
      removals.push(() => worker.off(event, listener));
    };
    let timer: NodeJS.Timeout | undefined;
    let ending: Promise<number> | undefined;
    const cancel = (): unknown => (timer = setTimeout(() => void (ending = worker.terminate()), GRACE_MS));
    signal.addEventListener('abort', cancel);
    try {
      const last = await new Promise<Outcome>((resolve, reject) => {
        listen('exit', () => reject(this.outOfMemory()));
        listen('error', (error: Error) =>
          reject(systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? this.outOfMemory() : error),
        );
        listen('message', (message: FromWorker) => {
          if (message.type === 'call')
            void answerer.answer(message).then((reply) => worker.postMessage(reply));
          else if (message.type === 'progress') onProgress?.(message.done, message.total);
          else resolve(message);
        });
      });
      if (!ending) this.idle.push(worker);
      if (this.isClosed) this.retireIdle();
      if (last.type === 'refusal') throw new SamewiseError(last.code, last.problem, last.hint, last.location);
      if (last.type === 'fault') throw new Error(last.message);
      return last.output;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      for (const remove of removals) remove();
      answerer.close();
    }
  }

  private outOfMemory(): Error {
    return new HTTPException(503, {
      message: `it needs more than ${this.settings.megabytes} MB; narrow it, or raise --max-memory`,
    });
  }
}
