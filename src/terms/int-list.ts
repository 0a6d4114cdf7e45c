/**
 * The size to grow an array of `bytes` to, in multiples of it. Memory costs nothing until it is first written, and
 * then much. So one that is filled from the front grows in few steps.
 */
export function growthOf(bytes: number): number {
  if (bytes < 2 ** 17 || bytes > 2 ** 26) return 2;
  return bytes < 2 ** 22 ? 16 : 4;
}

/** A copy of `array` with room for at least `length` items, and spare room to grow into. */
export function enlarged(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, array.length * growthOf(array.byteLength), 8));
  larger.set(array);
  return larger;
}

export const NO_INTS: Int32Array = new Int32Array(0);

/** A growing list of integers, outside the JavaScript heap. */
export class IntList {
  length: number;

  constructor(private items: Int32Array = NO_INTS) {
    this.length = items.length;
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = enlarged(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  at(position: number): number {
    return this.items[position]!;
  }

  set(position: number, item: number): void {
    this.items[position] = item;
  }

  /** In an ascending list, how many items are less than `bound`. */
  countBelow(bound: number): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.items[middle]! < bound) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
