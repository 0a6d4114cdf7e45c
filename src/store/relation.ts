import { enlarged, NO_INTS } from '../terms/int-list.js';
import { RowIndex, type RowIndexImage } from './row-index.js';
import { RowSet, type RowSetImage } from './row-set.js';
import { History, type HistoryImage, type Timeline } from './timeline.js';

export interface RelationImage extends RowSetImage {
  readonly arity: number;
  readonly size: number;
  readonly localRows: number;
  readonly cells: Int32Array;
  readonly history: HistoryImage;
  readonly indexes: readonly RowIndexImage[];
}

/** Whatever can receive the conclusions of a rule. */
export interface Sink {
  insert(tuple: Int32Array): unknown;
}

/** A set of integer tuples that only grows. A row keeps its number, so "what is new" is a range of rows. */
export class Relation implements Sink {
  size: number = 0;
  /** The first so many rows are the user's own stated facts. */
  localRows: number = 0;
  /** The rows, end to end. */
  cells: Int32Array = NO_INTS;
  readonly history: History;
  private readonly rows: RowSet;
  private readonly indexes = new Map<string, RowIndex>();
  private readonly columnIndexes: RowIndex[] = [];

  constructor(
    readonly arity: number,
    private readonly timeline?: Timeline<Relation>,
    image?: RelationImage,
  ) {
    this.history = new History(image?.history);
    if (image) ({ size: this.size, localRows: this.localRows, cells: this.cells } = image);
    this.rows = new RowSet(this, image);
    for (const index of image?.indexes ?? [])
      this.indexes.set(index.columns.join(), new RowIndex(this, index.columns, index));
  }

  /** It copies no rows, and later inserts leave it as it is. */
  image(): RelationImage {
    const { arity, size, localRows } = this;
    const indexes = [...this.indexes.values()].map(({ columns }: RowIndex): RowIndexImage =>
      this.index(columns).image(),
    );
    return {
      arity,
      size,
      localRows,
      ...this.rows.image(),
      indexes,
      cells: this.cells.subarray(0, size * arity),
      history: this.history.image(),
    };
  }

  /** A copy with only the local rows. */
  rewound(timeline?: Timeline<Relation>): Relation {
    if (this.size === this.localRows) return new Relation(this.arity, timeline, this.image());
    const copy = new Relation(this.arity);
    for (let row = 0; row < this.localRows; row++) copy.insert(this.tuple(row));
    const history = this.history.image(this.localRows);
    return new Relation(this.arity, timeline, { ...copy.image(), localRows: this.localRows, history });
  }

  /** Adds the tuple at `start` unless it is there, and returns its row either way. */
  insert(tuples: Int32Array, start: number = 0): number {
    const found = this.rows.find(tuples, start);
    if (found >= 0) return found;
    const { arity, timeline } = this;
    const row = this.size++;
    if (timeline && this.history.lastEpoch !== timeline.epoch) {
      this.history.record(row, timeline.epoch, timeline.cause);
      timeline.changed.push(this);
    }
    if (this.size * arity > this.cells.length) this.cells = enlarged(this.cells, this.size * arity);
    const { cells } = this;
    for (let column = 0; column < arity; column++) cells[row * arity + column] = tuples[start + column]!;
    this.rows.addMissed();
    return row;
  }

  /** Speeds up the search for a batch of tuples, which lie end to end. */
  warm(tuples: Int32Array, start: number, end: number, areLikelyThere: boolean = false): void {
    this.rows.warm(tuples, start, end, areLikelyThere);
  }

  /** The row that holds the tuple, or -1. */
  find(tuple: Int32Array): number {
    return this.rows.find(tuple, 0);
  }

  at(row: number, column: number): number {
    return this.cells[row * this.arity + column]!;
  }

  tuple(row: number): Int32Array {
    return this.cells.subarray(row * this.arity, (row + 1) * this.arity);
  }

  /** The index on these columns, built on first use, and covering at least the first `rowCount` rows. */
  index(columns: readonly number[], rowCount: number = this.size): RowIndex {
    const name = columns.join();
    let index = this.indexes.get(name);
    if (!index) this.indexes.set(name, (index = new RowIndex(this, columns)));
    index.catchUp(rowCount);
    return index;
  }

  /** The rows with these values in these columns, oldest first. For use outside the inner loops. */
  rowsWith(columns: readonly number[], values: readonly number[]): number[] {
    const index = this.index(columns);
    const rows: number[] = [];
    for (let row = index.newest(Int32Array.from(values)); row >= 0; row = index.older[row]!) rows.push(row);
    return rows.reverse();
  }

  /** The same for one column, which is the usual case, at a small part of the cost. */
  rowsAt(column: number, value: number): number[] {
    const index = (this.columnIndexes[column] ??= this.index([column]));
    index.catchUp(this.size);
    const rows: number[] = [];
    for (let row = index.newestWith(value); row >= 0; row = index.older[row]!) rows.push(row);
    return rows.reverse();
  }

  /** Questions start from either end of a fact, and should not have to build an index first. */
  indexEachColumn(): void {
    for (let column = 0; this.arity > 1 && column < this.arity; column++) this.index([column]);
  }

  /** How many rows a lookup by these columns gives, on average. */
  fanOut(columns: readonly number[]): number {
    if (columns.length === 0 || this.size === 0) return this.size;
    return columns.length === this.arity ? 0.5 : this.size / this.index(columns).keyCount;
  }

  /** How many rows were there when `epoch` began. */
  sizeBefore(epoch: number): number {
    return this.history.firstRowSince(epoch) ?? this.size;
  }
}
