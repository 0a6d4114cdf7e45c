/** What the routes work with. Each kind of work has its own workers, so that long work cannot hold up short work. */
import pLimit, { type LimitFunction } from 'p-limit';
import type { Setup } from '../library/index.js';
import {
  appendDecisions,
  type Decision,
  type Decisions,
  hasNumberedRow,
  type OnProgress,
  type Reasoner,
  type Tuning,
  writeTuning,
} from '../reviewing/index.js';
import type { Prefixes } from '../terms/prefixes.js';
import type { Entity } from '../web/protocol.js';
import type { JobInput, JobOutput } from './workers/jobs.js';
import type { Era } from './workers/era.js';
import { Pool } from './workers/pool.js';
import type { ReviewJobName } from './workers/review-jobs.js';
import { share } from './workers/shared-knowledge.js';

export interface Limits {
  readonly workers: number;
  /** For one request. */
  readonly maxSeconds: number;
  readonly maxBody: number;
  /** In progress at once. */
  readonly maxRequests: number;
  /** Megabytes for one worker. */
  readonly maxMemory: number;
  /** Seconds until what endpoints have sent is forgotten. */
  readonly expiry: number;
}

export class Backend implements Reasoner {
  readonly questions: Pool;
  readonly queries: Pool;
  private readonly linking: Pool;
  readonly prefixes: Prefixes;
  readonly decisions: Decisions;
  private era: Era;
  private readonly expiring: NodeJS.Timeout;
  private readonly writing: LimitFunction = pLimit(1);

  /** It does not keep the set-up, whose data it has copied. */
  constructor(
    setup: Setup,
    readonly limits: Limits,
    linking: Era['linking'],
  ) {
    const { endpoints, prefixes } = setup.workspace;
    const knowledge = share(setup);
    const hurried = {
      ...knowledge,
      budget: { ...setup.budget, seconds: Math.min(setup.budget.seconds, limits.maxSeconds) },
    };
    const common = { endpoints, size: limits.workers, megabytes: limits.maxMemory, era: (): Era => this.era };
    this.questions = new Pool({ ...common, knowledge: hurried });
    this.queries = new Pool({ ...common, knowledge: hurried });
    this.linking = new Pool({ ...common, knowledge, size: 1, megabytes: 8 * limits.maxMemory });
    this.prefixes = prefixes;
    this.decisions = setup.decisions;
    this.era = { number: 0, decisions: this.decisions.all, tuning: setup.tuning, linking };
    this.expiring = setInterval(
      () => {
        for (const endpoint of endpoints) endpoint.forget?.();
        this.queries.retireIdle();
        this.beginEra();
      },
      Math.min(limits.expiry * 1000, 2 ** 31 - 1),
    ).unref();
  }

  decide(decision: Decision): Promise<void> {
    return this.record(async () => [
      hasNumberedRow(decision)
        ? await this.questions.run('withRowValues', decision, new AbortController().signal)
        : decision,
    ]);
  }

  /** When this resolves, the decisions are on disk, and count in every later answer. None comes between plan and record. */
  record(plan: () => Promise<readonly Decision[]>): Promise<void> {
    return this.writing(async () => {
      const lines = await plan();
      if (lines.length === 0) return;
      await appendDecisions(this.decisions.file, lines);
      for (const { left, right, decision } of lines) this.decisions.add({ left, right, decision });
      this.beginEra();
    });
  }

  /** The same for the threshold and the weights. */
  tune(changes: Omit<Tuning, 'basis'>): Promise<void> {
    return this.writing(async () => {
      const tuning = { ...this.era.tuning!, ...changes };
      await writeTuning(this.decisions.file, tuning);
      this.beginEra({ tuning, linking: { ...this.era.linking, threshold: tuning.threshold } });
    });
  }

  link(onProgress: OnProgress): Promise<void> {
    return this.linking.run('link', undefined, new AbortController().signal, onProgress);
  }

  /** No client can end it, since its worker holds the run for all. */
  review<Name extends ReviewJobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>> {
    return this.linking.run(name, input, new AbortController().signal);
  }

  entities(iris: readonly string[], signal: AbortSignal): Promise<Entity[]> {
    return this.questions.run('entities', iris, signal);
  }

  /** Lets go of the workers, once they have done what they were given. */
  close(): void {
    clearInterval(this.expiring);
    for (const pool of [this.questions, this.queries, this.linking]) pool.close();
  }

  private beginEra(changes: Partial<Era> = {}): void {
    this.era = { ...this.era, ...changes, number: this.era.number + 1, decisions: this.decisions.all };
  }
}
