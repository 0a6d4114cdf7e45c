import { entryOf } from '../collections.js';
import type { Relation } from '../store/relation.js';
import type { Runtime } from './runtime.js';
import { BOOKKEEPING } from './program/engine-rule.js';

/** Something that has work to do whenever one of its inputs grows. */
export interface Task {
  readonly inputs: readonly Relation[];
  /** Does some of the work, and tells whether more is left. */
  step(worklist: Worklist): boolean;
}

interface Entry {
  readonly task: Task;
  isQueued: boolean;
  next: Entry | undefined;
}

/** What it costs to run a task, in the meter's rows. */
const TASK_FUEL = 10;

/** Runs tasks to their common fixpoint: first come, first served, so short derivations come before long ones. */
export class Worklist {
  private readonly readers = new Map<Relation, Entry[]>();
  private readonly deferred: (() => void)[] = [];
  private head: Entry | undefined;
  private tail: Entry | undefined;

  constructor(private readonly runtime: Runtime) {}

  add(task: Task): void {
    const entry: Entry = { task, isQueued: false, next: undefined };
    for (const relation of new Set(task.inputs)) entryOf(this.readers, relation, () => []).push(entry);
    this.enqueue(entry);
  }

  /** Queues an action for when all work so far is done. */
  whenIdle(action: () => void): void {
    this.deferred.push(action);
  }

  /** Ends an epoch: wakes the readers of what has grown in it. */
  wakeReaders(): void {
    for (const relation of this.runtime.store.takeChanged()) {
      for (const entry of this.readers.get(relation) ?? []) this.enqueue(entry);
    }
  }

  /** Works until the fixpoint, or until `isEnough`. Work that is left stays queued. */
  async run(isEnough?: () => boolean): Promise<void> {
    while (!this.runSlice(isEnough)) await this.runtime.meter.pause();
  }

  /** The same until a pause is due, which it tells by returning false. */
  runSlice(isEnough?: () => boolean): boolean {
    const { meter } = this.runtime;
    this.wakeReaders();
    for (let entry = this.next(); entry && !isEnough?.(); entry = this.next()) {
      if (meter.wantsPause) return false;
      meter.spend(TASK_FUEL);
      this.head = entry.next;
      entry.isQueued = false;
      let hasMore = true;
      try {
        hasMore = entry.task.step(this);
      } finally {
        this.wakeReaders();
        if (hasMore) this.enqueue(entry);
      }
    }
    return true;
  }

  private next(): Entry | undefined {
    while (!this.head && this.deferred.length > 0) {
      this.runtime.store.timeline.begin(BOOKKEEPING);
      this.deferred.shift()!();
      this.wakeReaders();
    }
    return this.head;
  }

  private enqueue(entry: Entry): void {
    if (entry.isQueued) return;
    entry.isQueued = true;
    entry.next = undefined;
    if (this.head) this.tail!.next = entry;
    else this.head = entry;
    this.tail = entry;
  }
}
