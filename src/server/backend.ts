/** What the routes work with. Each kind of work has its own workers, so that long work cannot hold up short work. */
import pLimit, { type LimitFunction } from 'p-limit';
import type { Link } from '../entities/link.js';
import type { Setup } from '../library/index.js';
import {
  appendDecision,
  type Decision,
  type Decisions,
  hasNumberedRow,
  type Linked,
  type Reasoner,
} from '../reviewing/index.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory } from '../terms/term-text.js';
import type { Entity } from '../web/protocol.js';
import type { JobInput } from './workers/jobs.js';
import type { Era } from './workers/messages.js';
import { Pool } from './workers/pool.js';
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
  /** The namespace of the entities that it reconciles to, if one is known. */
  readonly namespace: string | undefined;
  private era: Era;
  private readonly expiring: NodeJS.Timeout;
  private readonly writing: LimitFunction = pLimit(1);

  /** It does not keep the set-up, whose data it has copied. */
  constructor(
    setup: Setup,
    readonly limits: Limits,
    private readonly linkOptions: JobInput<'link'>,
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
    this.namespace = endpoints.flatMap(({ entities = [] }) => entities)[0];
    this.era = { number: 0, decisions: this.decisions.all };
    this.expiring = setInterval(
      () => {
        for (const endpoint of endpoints) endpoint.forget?.();
        this.queries.retireIdle();
        this.beginEra();
      },
      Math.min(limits.expiry * 1000, 2 ** 31 - 1),
    ).unref();
  }

  /** When this resolves, the decision is on disk, and counts in every later answer. */
  decide(decision: Decision): Promise<void> {
    return this.writing(async () => {
      const kept = hasNumberedRow(decision)
        ? await this.questions.run('withRowValues', decision, new AbortController().signal)
        : decision;
      await appendDecision(this.decisions.file, kept);
      this.decisions.add(decision);
      this.beginEra();
    });
  }

  async link(signal: AbortSignal, onProgress: (done: number, total: number) => void): Promise<Linked> {
    const { links, review, conflicts, ...rest } = await this.linking.run(
      'link',
      this.linkOptions,
      signal,
      onProgress,
    );
    this.linking.retireIdle();
    // A term loses its methods on the way from a worker.
    const revived = (some: readonly Link[]): Link[] =>
      some.map((link) => ({
        ...link,
        left: factory.namedNode(link.left.value),
        right: factory.namedNode(link.right.value),
      }));
    return {
      ...rest,
      links: revived(links),
      review: revived(review),
      conflicts: conflicts.map(({ withheld }) => ({ withheld: revived(withheld) })),
    };
  }

  entities(iris: readonly string[], signal: AbortSignal): Promise<Entity[]> {
    return this.questions.run('entities', iris, signal);
  }

  /** Lets go of the workers, once they have done what they were given. */
  close(): void {
    clearInterval(this.expiring);
    for (const pool of [this.questions, this.queries, this.linking]) pool.close();
  }

  private beginEra(): void {
    this.era = { number: this.era.number + 1, decisions: this.decisions.all };
  }
}
