import { enlarged, NO_INTS } from '../terms/int-list.js';
import { hashOf, hashOfValue, suitsNearKeys } from './hashing.js';
import type { Rows } from './row-set.js';

export interface RowIndexImage {
  readonly columns: readonly number[];
  readonly keyCount: number;
  readonly heads: Int32Array;
  readonly older: Int32Array;
  readonly isDirect?: boolean;
}

/** Whether a direct index is worth its memory. */
const fitsDirectly = (heads: number, keys: number): boolean => heads <= (heads <= 2 ** 17 ? 64 : 5) * keys;

/**
 * The rows of a relation by the values in some columns. Rows with equal keys form a chain from the newest
 * to the oldest. An index costs inserts nothing: it catches up when a join is about to use it.
 */
export class RowIndex {
  /** How many distinct keys the indexed rows have. */
  keyCount: number = 0;
  /** For each row, the next older one with its key, or -1. */
  older: Int32Array = NO_INTS;
  /** The newest row of a key plus one, or zero. */
  private heads: Int32Array = new Int32Array(8);
  /** Whether a key of one column is itself the place of its head. Otherwise heads are found by open addressing. */
  private isDirect: boolean = false;
  /** Whether an image holds the heads too. */
  private isShared: boolean = false;
  private indexedRows: number = 0;
  private readonly key: Int32Array;

  constructor(
    private readonly rows: Rows,
    readonly columns: readonly number[],
    image?: RowIndexImage,
  ) {
    this.key = new Int32Array(columns.length);
    if (!image) return;
    this.keyCount = image.keyCount;
    this.heads = image.heads;
    this.isDirect = image.isDirect ?? false;
    this.isShared = true;
    this.older = image.older;
    this.indexedRows = image.older.length;
  }

  image(): RowIndexImage {
    this.isShared = true;
    const { columns, keyCount, heads, isDirect } = this;
    return { columns, keyCount, heads, isDirect, older: this.older.subarray(0, this.indexedRows) };
  }

  /** The newest indexed row with this key, or -1. */
  newest(key: Int32Array): number {
    return key.length === 1 ? this.newestWith(key[0]!) : this.heads[this.slotOf(key)]! - 1;
  }

  /** The same for an index on one column. */
  newestWith(value: number): number {
    if (this.isDirect) return value >>> 0 < this.heads.length ? this.heads[value]! - 1 : -1;
    return this.heads[this.slotOfValue(value)]! - 1;
  }

  /** Indexes the rows below `rowCount`. */
  catchUp(rowCount: number): void {
    if (rowCount <= this.indexedRows) return;
    if (this.isShared) [this.heads, this.isShared] = [this.heads.slice(), false];
    if (rowCount > this.older.length) this.older = enlarged(this.older, rowCount);
    if (this.key.length === 1) this.chooseLayout(rowCount);
    const { older } = this;
    for (let row = this.indexedRows; row < rowCount; row++) {
      const slot = this.slotOfRow(row);
      const previous = this.heads[slot]! - 1;
      older[row] = previous;
      this.heads[slot] = row + 1;
      if (previous < 0 && ++this.keyCount * 2 > this.heads.length && !this.isDirect)
        this.rehash(this.heads.length * 2, false);
    }
    this.indexedRows = rowCount;
    if (this.isDirect && !fitsDirectly(this.heads.length, this.keyCount)) this.turnHashed();
  }

  /** It turns direct only when the rows have doubled, or it could go back and forth. */
  private chooseLayout(rowCount: number): void {
    const { cells, arity } = this.rows;
    const { indexedRows, isDirect, heads } = this;
    if (!isDirect && Math.clz32(rowCount) === Math.clz32(indexedRows)) return;
    let span = 0;
    for (let row = isDirect ? indexedRows : 0; row < rowCount; row++)
      span = Math.max(span, (cells[row * arity + this.columns[0]!]! >>> 0) + 1);
    if (isDirect && span <= heads.length) return;
    if (fitsDirectly(span, rowCount)) this.rehash(isDirect ? Math.ceil(1.5 * span) : span, true);
    else if (isDirect) this.turnHashed();
  }

  private turnHashed(): void {
    this.rehash(2 ** (33 - Math.clz32(this.keyCount)), false);
  }

  private slotOfRow(row: number): number {
    const { key, columns } = this;
    const { cells, arity } = this.rows;
    if (this.isDirect) return cells[row * arity + columns[0]!]!;
    if (key.length === 1) return this.slotOfValue(cells[row * arity + columns[0]!]!);
    for (let part = 0; part < key.length; part++) key[part] = cells[row * arity + columns[part]!]!;
    return this.slotOf(key);
  }

  private slotOfValue(value: number): number {
    const { heads } = this;
    const { cells, arity } = this.rows;
    const column = this.columns[0]!;
    const mask = heads.length - 1;
    const keepsNear = suitsNearKeys(heads.length);
    let slot = (keepsNear ? value : hashOfValue(value)) & mask;
    for (let step = 0, head = heads[slot]!; head !== 0; head = heads[(slot = (slot + step) & mask)]!) {
      if (cells[(head - 1) * arity + column] === value) break;
      step = keepsNear && step !== 0 ? hashOfValue(value) | 1 : 1;
    }
    return slot;
  }

  private slotOf(key: Int32Array): number {
    const { heads, columns } = this;
    const { cells, arity } = this.rows;
    const mask = heads.length - 1;
    for (let slot = hashOf(key, 0, key.length) & mask; ; slot = (slot + 1) & mask) {
      const head = heads[slot]!;
      if (head === 0) return slot;
      const start = (head - 1) * arity;
      let part = 0;
      while (part < key.length && cells[start + columns[part]!] === key[part]) part++;
      if (part === key.length) return slot;
    }
  }

  private rehash(length: number, isDirect: boolean): void {
    const old = this.heads;
    [this.heads, this.isDirect] = [new Int32Array(length), isDirect];
    for (let from = 0; from < old.length; from++)
      if (old[from] !== 0) this.heads[this.slotOfRow(old[from]! - 1)] = old[from]!;
  }
}
