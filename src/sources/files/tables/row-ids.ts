/** Whether each id names one row: finds the id column, and notices shared and rounded ids. */
import type { Store } from '../../../store/store.js';
import type { TermId } from '../../../terms/dictionary.js';
import { enlarged, NO_INTS } from '../../../terms/int-list.js';
import { excerpt } from '../../../wording.js';
import type { Reading } from '../reading.js';
import type { Doubts } from './doubts.js';
import { looksMissing } from './placeholders.js';

const ID_WORD = /(?:^|[^a-z])(?:id|identifier|identifiant|uuid|guid|uri|iri)$|^id[ _-]/i;
const ID_SUFFIX = /[a-z](?:Id|ID)$/;
const NUMBER_WORD = /^(?:#|n[°º]|№|pk|key|code|ref\.?)$|(?:^|[^a-z])(?:no|nr|number|nummer)\.?$/i;

/** The position of the first column that is named like an id, and has another value in each of these rows. */
export function evidentIdColumn(
  names: readonly string[],
  rows: readonly (readonly string[])[],
): number | undefined {
  const position = names.findIndex((name, column) => {
    // A number further right is more often that of a page, a house or a telephone.
    if (!ID_WORD.test(name) && !ID_SUFFIX.test(name) && !(column === 0 && NUMBER_WORD.test(name)))
      return false;
    const ids = rows.map((cells) => cells[column] ?? '').filter((id) => id && !looksMissing(id));
    return rows.length > 0 && new Set(ids).size === rows.length;
  });
  return position < 0 ? undefined : position;
}

export const isScientific = (cell: string): boolean => /^\d(?:[.,]\d+)?E\+\d\d$/i.test(cell);

export const ROUNDED =
  'looks rounded by a spreadsheet, so that different ones may have become equal; export the column again, as text';

export const NO_VALUE = -1;

/** Columns of two tables say the same thing if they share either `key` or `property`. */
export interface Compared {
  readonly name: string;
  readonly key: string;
  readonly property: TermId;
}

type Columns = readonly (Compared | undefined)[];

/** The rows of a table, by entity. */
interface Ledger {
  readonly file: string;
  readonly columns: Columns;
  /** By entity, where its row starts in `rows`, or 0. */
  starts: Int32Array;
  /** After one unused place: for each row, a number for each column, and then its line. */
  readonly rows: number[];
}

const LEDGERS = new WeakMap<Store, Ledger[]>();

export class RowIds {
  private readonly own: Ledger;
  /** With the position there of each of this table's columns. */
  private readonly earlier: readonly (readonly [Ledger, number[]])[];
  /** A spreadsheet keeps 15 digits. One long id may end in 0 by chance, but not all of them. */
  private readonly long = { first: '', line: 0, rows: 0, zeros: 0, areAllRounded: true };

  constructor(
    columns: Columns,
    private readonly isNumbered: boolean,
    private readonly reading: Reading,
    private readonly doubts: Doubts,
  ) {
    const ledgers = LEDGERS.get(reading.store) ?? [];
    const positionsIn = (others: Columns): number[] =>
      columns.map((own) =>
        others.findIndex((other) => own && (own.key === other?.key || own.property === other?.property)),
      );
    this.earlier = ledgers.map((ledger) => [ledger, positionsIn(ledger.columns)]);
    // Only the names are kept, so that a column's waiting cells can be freed.
    const kept = columns.map((own) => own && { name: own.name, key: own.key, property: own.property });
    this.own = { file: reading.file, columns: kept, starts: NO_INTS, rows: [0] };
    LEDGERS.set(reading.store, [...ledgers, this.own]);
  }

  /** `values` holds what each column made of its cell. */
  add(id: string, entity: TermId, values: readonly number[], line: number): void {
    const { own } = this;
    const { rows } = own;
    this.checkRounding(id, line);
    for (const [ledger, positions] of this.earlier) {
      const start = ledger.starts[entity];
      if (!start) continue;
      const column = values.findIndex((value, position) => {
        const other = positions[position]! < 0 ? NO_VALUE : ledger.rows[start + positions[position]!]!;
        return value > NO_VALUE && other > NO_VALUE && value !== other;
      });
      if (column >= 0 || this.isNumbered) this.noteShared(id, line, ledger, start, column);
    }
    const end = rows.length;
    if (entity >= own.starts.length) own.starts = enlarged(own.starts, entity + 1);
    const start = (own.starts[entity] ||= end);
    if (start === end) return void rows.push(...values, line);
    for (const [position, value] of values.entries())
      if (rows[start + position] === NO_VALUE) rows[start + position] = value;
    const column = values.findIndex(
      (value, position) => value !== NO_VALUE && value !== rows[start + position],
    );
    if (column >= 0) this.noteShared(id, line, own, start, column);
  }

  finish(): void {
    const { first, line, rows, zeros, areAllRounded } = this.long;
    if (areAllRounded && zeros > 1) this.doubts.note(`the id "${first}" ${ROUNDED}`, line, undefined, rows);
  }

  private checkRounding(id: string, line: number): void {
    if (isScientific(id)) this.doubts.note('rounded id', line, () => `the id "${id}" ${ROUNDED}`);
    if (!/^[1-9]\d{15,}$/.test(id)) return;
    const { long } = this;
    if (long.rows++ === 0) Object.assign(long, { first: id, line });
    long.zeros += id.length - 15;
    long.areAllRounded &&= /^0+$/.test(id.slice(15));
  }

  private noteShared(id: string, line: number, ledger: Ledger, start: number, column: number): void {
    const isOwn = ledger === this.own;
    this.doubts.note(isOwn ? 'shared id' : `shared id in ${ledger.file}`, line, () => {
      const place = `${isOwn ? 'line ' : `${ledger.file}:`}${ledger.rows[start + ledger.columns.length]}`;
      const difference = column < 0 ? '' : `, which has another "${this.own.columns[column]!.name}"`;
      const remedy = isOwn ? 'each row its own id' : `${this.reading.file} its own "base"`;
      return `the id "${excerpt(id)}" also names ${place}${difference}, so the two count as one entity; if they are not one, give ${remedy}`;
    });
  }
}
