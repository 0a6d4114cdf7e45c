/** A row of a table, from text or from a workbook. */
import type { TermId } from '../../../terms/dictionary.js';

/** A number of a workbook with its number format. A date is one too, counted from 1900 whatever the file's epoch. */
export interface FormattedNumber {
  readonly value: number;
  readonly format: string;
  /** What a spreadsheet shows. */
  readonly text: string;
}

/** A cell as its file holds it. */
export type WrittenCell = string | boolean | FormattedNumber;

export interface Row {
  /** Trimmed. At least one is not empty. */
  readonly cells: readonly string[];
  /** The line of a text file, or the row of a sheet. */
  readonly line: number;
  /** Given where a cell is padded, merged or not text, so that it can be written back unchanged. */
  readonly written?: readonly WrittenCell[];
}

/** What the reader of a table made of a row. `skipped` is a repeated header, or a bad row under `lenient`. */
export type RowRole =
  | { readonly kind: 'above' | 'header' | 'skipped' }
  | { readonly kind: 'entity'; readonly entity: TermId; readonly id: string; readonly isNumbered: boolean };

export type RowListener = (row: Row, role: RowRole) => void;
