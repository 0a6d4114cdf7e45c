/**
 * A join is a chain of steps over one frame of registers. Each step extends the frame in every way it can,
 * and calls the next for each. These plain steps allocate nothing while they run.
 */
import type { Frame } from '../../rules/evaluator.js';
import type { Arg, Call } from '../../rules/rule.js';
import type { Relation, Sink } from '../../store/relation.js';
import type { RowIndex } from '../../store/row-index.js';
import type { Store } from '../../store/store.js';
import type { Meter } from '../meter.js';
import { factIn, valueIn } from './query.js';
import { load } from './registers.js';

export interface Step {
  /** Whether the chain was followed to its end. Only a step that stops at its first match needs to know. */
  run(): boolean;
}

/** Columns of a relation, each paired with a register. */
export interface Wiring {
  readonly columns: number[];
  readonly registers: number[];
}

export interface MatchLayout {
  readonly relation: Relation;
  /** Known before the row is read. */
  readonly key: Wiring;
  /** Read from the row. */
  readonly fresh: Wiring;
  /** Compared with the row after `fresh` is read. */
  readonly checked: Wiring;
  /** Whether all that the conclusion needs is bound already, so that one match is as good as many. */
  readonly stopsAtFirst: boolean;
}

export abstract class Match implements Step {
  /** Only the rows below this one count. */
  protected end: number = 0;
  protected readonly key: Int32Array;

  constructor(
    protected readonly layout: MatchLayout,
    protected readonly frame: Frame,
    protected readonly meter: Meter,
    protected readonly next: Step,
  ) {
    this.key = new Int32Array(layout.key.columns.length);
  }

  prepare(end: number): void {
    this.end = end;
  }

  abstract run(): boolean;

  protected loadKey(): Int32Array {
    return load(this.key, this.layout.key.registers, this.frame);
  }

  protected follow(row: number): boolean {
    const { frame, meter } = this;
    const { relation, fresh, checked } = this.layout;
    const { cells } = relation;
    const start = row * relation.arity;
    if (--meter.fuel < 0) meter.refuel();
    for (let part = 0; part < fresh.columns.length; part++) {
      frame[fresh.registers[part]!] = cells[start + fresh.columns[part]!]!;
    }
    for (let part = 0; part < checked.columns.length; part++) {
      if (frame[checked.registers[part]!] !== cells[start + checked.columns[part]!]) return false;
    }
    return this.next.run();
  }
}

export class Scan extends Match {
  run(): boolean {
    for (let row = 0; row < this.end; row++) if (this.follow(row) && this.layout.stopsAtFirst) return true;
    return false;
  }

  /** As the first step of a join: goes on from `start` until a pause is due, and returns the row reached. */
  drive(start: number): number {
    let row = start;
    do this.follow(row++);
    while (row < this.end && !this.meter.wantsPause);
    return row;
  }
}

export class Lookup extends Match {
  private index: RowIndex | undefined;

  override prepare(end: number): void {
    this.end = end;
    this.index?.catchUp(end);
  }

  run(): boolean {
    return this.runFrom(this.firstRow());
  }

  /** The newest row that counts and has the key in the frame, or -1. */
  firstRow(): number {
    const { end, layout } = this;
    const index = (this.index ??= layout.relation.index(layout.key.columns, end));
    let row = index.newest(this.loadKey());
    while (row >= end) row = index.older[row]!;
    return row;
  }

  rowAfter(row: number): number {
    return this.index!.older[row]!;
  }

  runFrom(first: number): boolean {
    const { stopsAtFirst } = this.layout;
    for (let row = first; row >= 0; row = this.rowAfter(row))
      if (this.follow(row) && stopsAtFirst) return true;
    return false;
  }
}

/** A match with every column known. */
export class Probe extends Match {
  run(): boolean {
    const row = this.layout.relation.find(this.loadKey());
    return row >= 0 && row < this.end && this.next.run();
  }
}

/** A test, or an assignment that may fail. */
export class Guard implements Step {
  constructor(
    private readonly passes: (frame: Frame) => boolean,
    private readonly frame: Frame,
    private readonly next: Step,
  ) {}

  run(): boolean {
    return this.passes(this.frame) && this.next.run();
  }
}

/** Puts each form of a reading into a register. */
export class Read implements Step {
  constructor(
    private readonly reading: Call,
    private readonly register: number,
    private readonly store: Store,
    private readonly frame: Frame,
    private readonly next: Step,
  ) {}

  run(): boolean {
    const { reading, register, store, frame, next } = this;
    frame[register] = valueIn(frame, reading.args[2] as Arg);
    if (!store.terms.isRetyped(frame[register])) return next.run();
    let hasMatch = false;
    for (const form of store.formsOf(factIn(frame, reading))) {
      frame[register] = form;
      hasMatch = next.run() || hasMatch;
    }
    return hasMatch;
  }
}

export class Conclude implements Step {
  private readonly tuple: Int32Array;

  constructor(
    private readonly sink: Sink,
    private readonly registers: readonly number[],
    private readonly frame: Frame,
    private readonly next: Step | undefined,
  ) {
    this.tuple = new Int32Array(registers.length);
  }

  run(): boolean {
    this.sink.insert(load(this.tuple, this.registers, this.frame));
    return this.next ? this.next.run() : true;
  }
}
