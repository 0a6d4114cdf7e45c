/** A number for each unordered pair of ids, in bounded memory: a pair has one slot, and takes it from the last. */
export class PairCache {
  /** Two views of the same 16 bytes a slot, so that a look costs one miss of the processor's cache. */
  private readonly keys: Int32Array;
  private readonly numbers: Float64Array;
  private readonly shift: number;

  constructor(
    slots: number,
    private readonly compute: (low: number, high: number) => number,
  ) {
    const bits = Math.ceil(Math.log2(Math.max(slots, 2)));
    this.shift = 32 - bits;
    this.keys = new Int32Array(4 << bits);
    this.numbers = new Float64Array(this.keys.buffer);
  }

  get(one: number, other: number): number {
    const low = Math.min(one, other);
    const high = Math.max(one, other);
    const slot = Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b) >>> this.shift;
    const { keys, numbers } = this;
    // No complement of an id is 0, which marks a free slot.
    if (keys[4 * slot] !== ~low || keys[4 * slot + 1] !== high) {
      numbers[2 * slot + 1] = this.compute(low, high);
      keys[4 * slot] = ~low;
      keys[4 * slot + 1] = high;
    }
    return numbers[2 * slot + 1]!;
  }
}
