import type { Relation, Sink } from './relation.js';
import { BATCH_ROWS } from './row-set.js';

/** Holds tuples back, so that a relation can take them a batch at a time, which waits far less for memory. */
export class InsertBuffer implements Sink {
  /** Whether most of the last batch was there already. */
  isRepeating: boolean = false;
  private tuples: Int32Array;
  private length: number = 0;

  constructor(private readonly relation: Relation) {
    this.tuples = new Int32Array(relation.arity);
  }

  insert(tuple: Int32Array): void {
    const { arity } = this.relation;
    if (this.length === this.tuples.length) this.makeRoom();
    const { tuples, length } = this;
    for (let column = 0; column < arity; column++) tuples[length + column] = tuple[column]!;
    this.length += arity;
  }

  flush(): void {
    const { relation, tuples, length } = this;
    const { size, arity } = relation;
    this.length = 0;
    relation.warm(tuples, 0, length, this.isRepeating);
    for (let start = 0; start < length; start += arity) relation.insert(tuples, start);
    if (length > 0) this.isRepeating = 2 * (relation.size - size) * arity < length;
  }

  /** Most buffers never get a second tuple. */
  private makeRoom(): void {
    this.flush();
    const wanted = BATCH_ROWS * this.relation.arity;
    if (this.tuples.length < wanted) this.tuples = new Int32Array(wanted);
  }
}
