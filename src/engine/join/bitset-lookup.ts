/**
 * For dense relations, where a rule draws each conclusion hundreds of times. The last atom of a join gives the
 * values of one variable. With those values as a set of bits, and the ones already concluded as another, one
 * operation passes over 32 repeats.
 */
import type { Frame } from '../../rules/evaluator.js';
import type { InsertBuffer } from '../../store/insert-buffer.js';
import { Relation } from '../../store/relation.js';
import { enlarged, NO_INTS } from '../../terms/int-list.js';
import type { Meter } from '../meter.js';
import { load } from './registers.js';
import { Lookup, type MatchLayout, type Step } from './steps.js';

const SHORTEST_AS_BITS = 32;

/** The values in the rows of one key. */
interface List {
  bits: Int32Array;
  length: number;
  newestRow: number;
}

/** Then the bits take at most two words for each row, in memory and in time. */
const isDense = (rows: number, words: number): boolean => words <= 2 * rows;

/** Only for a join whose sink is a set, and whose rows that count never shrink. */
export class BitsetLookup extends Lookup {
  /** A value's row here is its bit. */
  private readonly values = new Relation(1);
  private readonly value = new Int32Array(1);
  private readonly keys: Relation;
  private readonly lists: List[] = [];
  /** The rest of each conclusion, and the values that it has gone on with. */
  private readonly rests: Relation;
  private readonly rest: Int32Array;
  private readonly sent: Int32Array[] = [];

  constructor(
    layout: MatchLayout,
    frame: Frame,
    meter: Meter,
    next: Step,
    private readonly restRegisters: readonly number[],
    private readonly sink: InsertBuffer,
  ) {
    super(layout, frame, meter, next);
    this.keys = new Relation(this.key.length);
    this.rests = new Relation(restRegisters.length);
    this.rest = new Int32Array(restRegisters.length);
  }

  override runFrom(first: number): boolean {
    const known = this.lists.length > 0 ? this.keys.find(this.key) : -1;
    if (known < 0) return this.runWatching(first);
    const list = this.caughtUp(this.lists[known]!, first);
    return isDense(list.length, list.bits.length) ? this.sendNew(list.bits) : super.runFrom(first);
  }

  /** A key gets bits once its list has proved long, and mostly in vain. */
  private runWatching(first: number): boolean {
    const { meter, sink } = this;
    const usedBefore = meter.used;
    super.runFrom(first);
    const rows = meter.used - usedBefore;
    if (rows >= SHORTEST_AS_BITS && sink.isRepeating && isDense(rows, this.values.size / 32))
      this.lists[this.keys.insert(this.key)] = { bits: NO_INTS, length: 0, newestRow: -1 };
    return false;
  }

  private caughtUp(list: List, first: number): List {
    const { relation, fresh } = this.layout;
    for (let row = first; row > list.newestRow; row = this.rowAfter(row)) {
      this.value[0] = relation.at(row, fresh.columns[0]!);
      const bit = this.values.insert(this.value);
      if (bit >> 5 >= list.bits.length) list.bits = enlarged(list.bits, (bit >> 5) + 1);
      list.bits[bit >> 5]! |= 1 << bit;
      list.length++;
    }
    list.newestRow = first;
    return list;
  }

  private sendNew(bits: Int32Array): boolean {
    const { frame, values, meter } = this;
    const register = this.layout.fresh.registers[0]!;
    const rest = this.rests.insert(load(this.rest, this.restRegisters, frame));
    let sent = this.sent[rest] ?? NO_INTS;
    if (sent.length < bits.length) sent = enlarged(sent, bits.length);
    this.sent[rest] = sent;
    meter.spend(1 + (bits.length >> 3));
    for (let word = 0; word < bits.length; word++) {
      for (let unsent = bits[word]! & ~sent[word]!; unsent !== 0; unsent &= unsent - 1) {
        const lowest = unsent & -unsent;
        frame[register] = values.cells[32 * word + 31 - Math.clz32(lowest)]!;
        meter.spend(1);
        this.next.run();
        sent[word]! |= lowest;
      }
    }
    return false;
  }
}
