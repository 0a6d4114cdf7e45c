/**
 * Where a tuple of term ids is sought in a hash table. This is part of the snapshot format.
 *
 * Ids follow the order of the input, and joins mostly do too. So in a table that `keepsNear`, a search starts where
 * near tuples are near, which spares it most cache misses. After two slots it takes strides of the tuple's own, so
 * that a crowded stretch costs little. Any other table starts at the tuple's hash, and tries slot after slot.
 */

/** A table of fewer slots fits the processor's cache anyway. */
const FEWEST_SLOTS_KEPT_NEAR = 2 ** 18;

function hashOf(cells: Int32Array, start: number, length: number): number {
  let hash = 0;
  for (let position = start; position < start + length; position++) {
    hash = Math.imul(hash ^ cells[position]!, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

export function firstSlot(keepsNear: boolean, cells: Int32Array, start: number, length: number): number {
  if (!keepsNear) return hashOf(cells, start, length);
  let slot = 0;
  for (let position = start; position < start + length; position++) slot = (2 * slot + cells[position]!) | 0;
  return slot;
}

/** The distance to the next slot, given the last distance, which is 0 at first. It is odd, and so reaches all. */
export function nextStep(
  step: number,
  keepsNear: boolean,
  cells: Int32Array,
  start: number,
  length: number,
): number {
  return keepsNear && step === 1 ? hashOf(cells, start, length) | 1 : step || 1;
}

/** For a tuple that is not in the table. A free slot holds zero. */
export function freeSlot(
  slots: Int32Array,
  keepsNear: boolean,
  cells: Int32Array,
  start: number,
  length: number,
): number {
  const mask = slots.length - 1;
  let slot = firstSlot(keepsNear, cells, start, length) & mask;
  for (let step = 0; slots[slot] !== 0; slot = (slot + step) & mask)
    step = nextStep(step, keepsNear, cells, start, length);
  return slot;
}

/**
 * Not if the newest tuples crowd onto few first slots, as the pairs of a dense graph do. Nor if the rows outnumber
 * the first slots that their ids can make, as when each entity is linked to several.
 */
export function shouldKeepNear(slotCount: number, cells: Int32Array, rows: number, arity: number): boolean {
  if (slotCount < FEWEST_SLOTS_KEPT_NEAR) return false;
  const sample = Math.min(rows, 8192);
  const starts = new Set<number>();
  for (let row = rows - sample; row < rows; row++) starts.add(firstSlot(true, cells, row * arity, arity));
  const span = Math.max(...Array.from(starts, (start) => start >>> 0));
  return starts.size > sample / 2 && (arity === 1 || span >= 2 * rows);
}

/** For an index. Distinct keys of one column cannot crowd. */
export const suitsNearKeys = (slotCount: number, columns: number): boolean =>
  columns === 1 && slotCount >= FEWEST_SLOTS_KEPT_NEAR;
