import { setImmediate as nextTurn } from 'node:timers/promises';

/** Thrown out of a join when the time budget is spent. What the join has concluded so far stays valid. */
export class OutOfTime extends Error {}

const FUEL = 20_000;
const SLICE_MS = 25;
const BLOCKING_MS = 100;

let blockingListener: (() => void) | undefined;

/** One step of a join, or an index, can keep the event loop from running for long. The listener hears of that meanwhile. */
export function whenBlocking(listener: () => void): void {
  blockingListener = listener;
}

export const announceBlocking = (): void => blockingListener?.();

/** Lets long computations share the event loop, and end on a signal or at a deadline. */
export class Meter {
  /** Inner loops spend a unit a row, and call `refuel` when none is left. Reading the clock would cost more. */
  fuel: number = FUEL;
  /** Whether the running computation should stop at the next point from which it can resume. */
  wantsPause: boolean = false;
  private usedBefore: number = 0;
  private sliceEnd: number = 0;
  private deadline: number = Infinity;
  private budgeted: number = Infinity;
  private signal: AbortSignal | undefined;

  /** All the work so far, in rows. Unlike the time, it is the same in every run. */
  get used(): number {
    return this.usedBefore + FUEL - this.fuel;
  }

  start(seconds: number = Infinity, signal?: AbortSignal): void {
    signal?.throwIfAborted();
    this.deadline = this.budgeted = Date.now() + seconds * 1000;
    this.signal = signal;
    this.resume();
  }

  /** For work that must finish, such as writing out a proof. */
  liftDeadline(): void {
    this.deadline = Infinity;
  }

  restoreDeadline(): void {
    this.deadline = this.budgeted;
  }

  /** For work outside the joins. Tells whether a pause is due. */
  spend(rows: number): boolean {
    if ((this.fuel -= rows) < 0) this.refuel();
    return this.wantsPause;
  }

  refuel(): void {
    this.usedBefore = this.used;
    this.fuel = FUEL;
    const now = Date.now();
    if (now > this.deadline) throw new OutOfTime();
    this.wantsPause = now > this.sliceEnd;
    if (now > this.sliceEnd + BLOCKING_MS) announceBlocking();
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.signal?.throwIfAborted();
    this.resume();
  }

  private resume(): void {
    this.wantsPause = false;
    this.sliceEnd = Date.now() + SLICE_MS;
  }
}
