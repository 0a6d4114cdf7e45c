/**
 * Solutions flow through generators, so that `LIMIT` and `EXISTS` end the work early. Between them come pauses, which
 * each operator passes up to the one loop that can wait.
 */
import { entryOf } from '../../collections.js';
import type { Meter } from '../../engine/meter.js';
import type { TermText } from '../../terms/term-text.js';

/** A solution: the term of each variable of the query, by its slot. */
export type Row = readonly (TermText | undefined)[];

export const PAUSE = null;
export type Rows = Iterable<Row | typeof PAUSE>;
export type Work<Outcome> = Generator<typeof PAUSE, Outcome>;

/** The solutions with the terms of `given` put in for their variables, as `EXISTS` defines. Each extends `given`. */
export type Operator = (given: Row) => Rows;

/** No term's text has a line break. */
export const keyOf = (row: Row, slots: readonly number[]): string =>
  slots.length === 1 ? (row[slots[0]!] ?? '') : slots.map((slot) => row[slot]).join('\n');

/** `onto`, with what `from` binds in these slots. */
export function merged(onto: Row, from: Row, slots: readonly number[]): (TermText | undefined)[] {
  const row = onto.slice();
  for (const slot of slots) row[slot] ??= from[slot];
  return row;
}

export function* isAny(rows: Rows): Work<boolean> {
  for (const row of rows) {
    if (row) return true;
    yield PAUSE;
  }
  return false;
}

interface Shape {
  readonly slots: readonly number[];
  readonly rows: Row[];
  readonly indexes: Map<string, Map<string, Row[]>>;
}

/** The built side of a hash join. Rows that bind the same slots are kept together, so that none is ever scanned for. */
export class HashTable {
  private readonly shapes: Shape[] = [];

  private constructor(private readonly meter: Meter) {}

  static *of(rows: Rows, slots: readonly number[], meter: Meter): Work<HashTable> {
    const table = new HashTable(meter);
    const shapes = new Map<string, Shape>();
    for (const row of rows) {
      if (!row || meter.spend(1)) yield PAUSE;
      if (!row) continue;
      const bound = slots.filter((slot) => row[slot] !== undefined);
      const name = bound.length === slots.length ? 'all' : bound.join();
      entryOf(shapes, name, (): Shape => ({ slots: bound, rows: [], indexes: new Map() })).rows.push(row);
    }
    for (const shape of shapes.values()) table.shapes.push(shape);
    return table;
  }

  /** `row`, merged with each compatible row. With `mustShare`, the two must both bind a slot that it accepts. */
  *matching(row: Row, mustShare?: (slot: number) => boolean): Rows {
    const { meter } = this;
    for (const shape of this.shapes) {
      if (meter.spend(1)) yield PAUSE;
      const shared = shape.slots.filter((slot) => row[slot] !== undefined);
      if (mustShare && !shared.some(mustShare)) continue;
      const index =
        shared.length > 0 && (shape.indexes.get(shared.join()) ?? (yield* this.index(shape, shared)));
      for (const match of index ? (index.get(keyOf(row, shared)) ?? []) : shape.rows) {
        if (meter.spend(1)) yield PAUSE;
        yield merged(row, match, shape.slots);
      }
    }
  }

  private *index({ rows, indexes }: Shape, slots: readonly number[]): Work<Map<string, Row[]>> {
    const index = new Map<string, Row[]>();
    for (const row of rows) {
      if (this.meter.spend(1)) yield PAUSE;
      entryOf(index, keyOf(row, slots), () => []).push(row);
    }
    indexes.set(slots.join(), index);
    return index;
  }
}

/** The operator for fixed rows, which are read when it is first used. */
export function lookup(rows: () => Rows, slots: readonly number[], meter: Meter): Operator {
  let table: HashTable | undefined;
  function* first(given: Row): Rows {
    table = yield* HashTable.of(rows(), slots, meter);
    yield* table.matching(given);
  }
  return (given) => table?.matching(given) ?? first(given);
}

/** Where each variable of a query is in its rows. */
export class Slots {
  readonly empty: Row;
  private readonly slots: ReadonlyMap<string, number>;

  constructor(names: readonly string[]) {
    this.slots = new Map([...new Set(names)].map((name, slot) => [name, slot]));
    this.empty = Array.from(this.slots, () => undefined);
  }

  of(name: string): number {
    return this.slots.get(name)!;
  }

  all(names: readonly string[]): number[] {
    return [...new Set(names)].map((name) => this.of(name));
  }

  row(slots: readonly number[], terms: Row): Row {
    const row = this.empty.slice();
    for (const [column, slot] of slots.entries()) row[slot] = terms[column];
    return row;
  }
}
