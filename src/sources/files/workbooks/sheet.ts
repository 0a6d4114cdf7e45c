/** What the readers of .xlsx and .ods have in common. */
import type { WrittenCell } from '../tables/row.js';

export interface SheetName {
  readonly name: string;
  /** From 1, hidden sheets included. */
  readonly number: number;
  readonly isHidden: boolean;
}

export interface Value {
  /** What the cell means, as text. */
  readonly text: string;
  readonly written: WrittenCell;
  readonly doubt?: 'error' | 'uncalculated' | 'zero';
}

export interface StoredCell {
  readonly column: number;
  readonly value: Value;
  /** How many columns in a row have this cell. */
  readonly repeats: number;
  /** How many rows it is merged over. */
  readonly height: number;
}

/** Empty cells and rows are left out, and repeats are not spelt out, so neither costs anything. */
export interface StoredRow {
  readonly line: number;
  readonly repeats: number;
  readonly cells: readonly StoredCell[];
}

/** Gives every sheet at least once, in order, and its rows for as long as it is wanted. */
export type SheetReader = (
  isWanted: (sheet: SheetName) => boolean,
) => AsyncIterable<readonly [SheetName, readonly StoredRow[]]>;
