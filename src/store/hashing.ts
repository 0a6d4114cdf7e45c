/**
 * Where a tuple of term ids is sought in a hash table. This is part of the snapshot format.
 *
 * Ids follow the order of the input, and joins mostly do too. So in a table that `keepsNear`, a search starts where
 * near tuples are near, which spares it most cache misses. After a few slots it takes strides of the tuple's own, so
 * that a crowded stretch costs little. Any other table starts at the tuple's hash, and tries slot after slot.
 */

/** A table of fewer slots fits the processor's cache anyway. */
const FEWEST_SLOTS_KEPT_NEAR = 2 ** 18;

const mixed = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

function finished(hash: number): number {
  const product = Math.imul(hash, 0x85ebca6b);
  return product ^ (product >>> 13);
}

export const hashOfValue = (value: number): number => finished(mixed(0, value));

export function hashOf(cells: Int32Array, start: number, length: number): number {
  if (length === 2) return finished(mixed(mixed(0, cells[start]!), cells[start + 1]!));
  let hash = 0;
  for (let position = start; position < start + length; position++) hash = mixed(hash, cells[position]!);
  return finished(hash);
}

export function nearSlot(cells: Int32Array, start: number, length: number): number {
  let slot = 0;
  for (let position = start; position < start + length; position++) slot = (2 * slot + cells[position]!) | 0;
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
  for (let row = rows - sample; row < rows; row++) starts.add(nearSlot(cells, row * arity, arity));
  const span = Math.max(...Array.from(starts, (start) => start >>> 0));
  return starts.size > sample / 2 && (arity === 1 || span >= 2 * rows);
}

/** For an index on one column, whose distinct keys cannot crowd. */
export const suitsNearKeys = (slotCount: number): boolean => slotCount >= FEWEST_SLOTS_KEPT_NEAR;
