/**
 * Finds the row of a tuple, by open addressing. In a large table the time goes on waiting for memory, so:
 * - A slot holds a row plus one in its low bits, and the tuple's hash in those that are left. Passing over another
 *   tuple then reads no row.
 * - Where many tuples come at once, their slots are first read in a loop with no branch. The processor then waits for
 *   a dozen together, which stands in for the prefetching that JavaScript lacks.
 */
import { hashOf, nearSlot, shouldKeepNear } from './hashing.js';

export interface RowSetImage {
  readonly slots: Int32Array;
  readonly keepsNear: boolean;
  /** Absent from snapshots of version 1, whose slots hold no hash. */
  readonly isTagged?: boolean;
}

export interface Rows {
  readonly arity: number;
  readonly size: number;
  readonly cells: Int32Array;
}

/** So many tuples are warmed at a time. */
export const BATCH_ROWS = 128;

/** A table of fewer slots is in the processor's cache anyway. */
const FEWEST_SLOTS_WARMED = 2 ** 17;

/** A search that starts near stays for a few slots, and then leaves what may be a crowded stretch. */
const stride = (keepsNear: boolean, tries: number, hash: number): number =>
  keepsNear && tries > 6 ? hash | 1 : 1;

const PLACES = new Int32Array(BATCH_ROWS);

export class RowSet {
  private slots: Int32Array = new Int32Array(8);
  private keepsNear: boolean = false;
  /** Whether an image holds the slots too, so that they must be copied before they change. */
  private isShared: boolean = false;
  /** Where the last search that failed ended, and the tag of its tuple. */
  private freeSlot: number = 0;
  private tag: number = 0;
  /** What warming has read. Unless it is kept, the compiler drops the reads. */
  warmth: number = 0;

  constructor(
    private readonly rows: Rows,
    image?: RowSetImage,
  ) {
    if (!image) return;
    if (image.isTagged) [this.slots, this.keepsNear, this.isShared] = [image.slots, image.keepsNear, true];
    else this.rebuild(image.slots.length);
  }

  image(): RowSetImage {
    this.isShared = true;
    return { slots: this.slots, keepsNear: this.keepsNear, isTagged: true };
  }

  /** The row that holds the tuple at `start`, or -1. */
  find(tuples: Int32Array, start: number): number {
    const { slots, keepsNear } = this;
    const { arity, cells } = this.rows;
    const mask = slots.length - 1;
    const hash = hashOf(tuples, start, arity);
    let slot = (keepsNear ? nearSlot(tuples, start, arity) : hash) & mask;
    for (let tries = 1, entry = slots[slot]!; entry !== 0; entry = slots[slot]!) {
      if (((entry ^ hash) & ~mask) === 0) {
        const row = (entry & mask) - 1;
        let column = 0;
        while (column < arity && cells[row * arity + column] === tuples[start + column]) column++;
        if (column === arity) return row;
      }
      slot = (slot + stride(keepsNear, tries++, hash)) & mask;
    }
    this.freeSlot = slot;
    this.tag = hash & ~mask;
    return -1;
  }

  /** Enters the newest row, which must be the tuple that `find` has just missed. */
  addMissed(): void {
    const { size } = this.rows;
    if (this.isShared) [this.slots, this.isShared] = [this.slots.slice(), false];
    this.slots[this.freeSlot] = this.tag | size;
    if (size * 3 > this.slots.length * 2) this.rebuild(this.slots.length * 2);
  }

  /** Brings into the cache what the searches for the tuples from `start` to `end` will read first. */
  warm(tuples: Int32Array, start: number, end: number, areLikelyThere: boolean): void {
    const { slots, keepsNear } = this;
    if (slots.length < FEWEST_SLOTS_WARMED) return;
    const { arity, cells } = this.rows;
    const mask = slots.length - 1;
    let count = 0;
    for (let at = start; at < end; at += arity)
      PLACES[count++] = (keepsNear ? nearSlot(tuples, at, arity) : hashOf(tuples, at, arity)) & mask;
    for (let tuple = 0; tuple < count; tuple++) PLACES[tuple] = slots[PLACES[tuple]!]! & mask;
    let read = 0;
    for (let tuple = 0; areLikelyThere && tuple < count; tuple++)
      read ^= cells[Math.max(PLACES[tuple]! - 1, 0) * arity]!;
    this.warmth = read;
  }

  private rebuild(slotCount: number): void {
    const { cells, arity, size } = this.rows;
    const slots = (this.slots = new Int32Array(slotCount));
    const keepsNear = (this.keepsNear = shouldKeepNear(slotCount, cells, size, arity));
    const mask = slotCount - 1;
    for (let row = 0; row < size; row++) {
      if (row % BATCH_ROWS === 0)
        this.warm(cells, row * arity, Math.min(row + BATCH_ROWS, size) * arity, false);
      const hash = hashOf(cells, row * arity, arity);
      let slot = (keepsNear ? nearSlot(cells, row * arity, arity) : hash) & mask;
      for (let tries = 1; slots[slot] !== 0; tries++) slot = (slot + stride(keepsNear, tries, hash)) & mask;
      slots[slot] = (hash & ~mask) | (row + 1);
    }
  }
}
