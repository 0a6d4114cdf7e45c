/** Lays the stored cells of a sheet out as the rows of a table. */
import { limitExceeded, LIMITS } from '../../../limits.js';
import { count, excerpt } from '../../../wording.js';
import type { Row, WrittenCell } from '../tables/row.js';
import { SPLIT_IT } from './archive.js';
import { columnName } from './grid.js';
import type { StoredRow, Value } from './sheet.js';

/** The first rows hold the header, and so settle the table's width. */
const FIRST_ROWS = 100;
const BATCH_CELLS = 20_000;

const RECALCULATE = 'open the workbook in a spreadsheet program, recalculate it and save it';
const DOUBTS: Readonly<Record<NonNullable<Value['doubt']> | 'outside', (written: string) => string>> = {
  error: (written) => `holds the error ${excerpt(written)}, and counts as empty`,
  uncalculated: () => `has a formula with no stored value, and counts as empty; ${RECALCULATE}`,
  outside: () => 'lies to the right of the table, and gives no fact; give its column a header',
  zero: () => `has a formula whose stored 0 may never have been calculated; ${RECALCULATE}`,
};

const widthOf = ({ cells }: StoredRow): number =>
  cells.reduce((width, { column, repeats }) => Math.max(width, column + repeats), 0);

export class SheetRows {
  private waiting: StoredRow[] = [];
  private width: number | undefined;
  /** By column, the value that is merged down into the rows before `end`. */
  private readonly merges = new Map<number, { readonly text: string; readonly end: number }>();
  private readonly doubts = new Map<
    string,
    { readonly line: number; readonly problem: string; cells: number }
  >();
  private cellCount: number = 0;
  private textLength: number = 0;

  get isEmpty(): boolean {
    return this.textLength === 0;
  }

  *add(stored: readonly StoredRow[], isLast: boolean = false): Generator<Row[]> {
    this.waiting = this.waiting.concat(stored);
    if (this.width === undefined && this.waiting.length < FIRST_ROWS && !isLast) return;
    const width = (this.width ??= Math.max(0, ...this.waiting.slice(0, FIRST_ROWS).map(widthOf)));
    let batch: Row[] = [];
    for (const row of this.waiting.splice(0)) {
      const rowWidth = Math.max(width, widthOf(row));
      this.checkLimits(row, rowWidth);
      for (let line = row.line; line < row.line + row.repeats; line++) {
        const laidOut = this.layOut(row, line, rowWidth);
        if (!laidOut || batch.push(laidOut) * rowWidth < BATCH_CELLS) continue;
        yield batch;
        batch = [];
      }
    }
    if (batch.length > 0) yield batch;
  }

  warnings(file: string): string[] {
    return [...this.doubts.values()].map(
      ({ line, problem, cells }) => `${file}:${line}: ${problem} (${count(cells, 'cell')} in all)`,
    );
  }

  /** Repeats and shared texts let a small file stand for a vast table, so they are counted in full, and first. */
  private checkLimits({ line, repeats, cells }: StoredRow, width: number): void {
    this.cellCount += width * repeats;
    for (const cell of cells) this.textLength += cell.value.text.length * cell.repeats * repeats;
    if (line + repeats - 1 > LIMITS.sheetRows)
      throw limitExceeded('the sheet', LIMITS.sheetRows, 'rows', SPLIT_IT);
    if (this.cellCount > LIMITS.sheetCells)
      throw limitExceeded(
        `the sheet, which reaches column ${columnName(width - 1)},`,
        LIMITS.sheetCells,
        'cells',
        SPLIT_IT,
      );
    if (this.textLength > LIMITS.workbookBytes)
      throw limitExceeded('the text of the sheet', LIMITS.workbookBytes, 'characters', SPLIT_IT);
  }

  private layOut(row: StoredRow, line: number, width: number): Row | undefined {
    const cells = new Array<string>(width).fill('');
    const written = new Array<WrittenCell>(width).fill('');
    for (const { column, repeats, height, value } of row.cells) {
      cells.fill(value.text, column, column + repeats);
      written.fill(value.written, column, column + repeats);
      if (height > 1) this.merges.set(column, { text: value.text, end: line + height });
      if (value.doubt) this.noteDoubt(value.doubt, value.written, column, line, repeats);
      else if (column >= this.width! && value.text) this.noteDoubt('outside', '', column, line, repeats);
    }
    // A note beside the table has no header, so it is only kept to be written back.
    cells.length = this.width!;
    // A row with nothing of its own, such as the lower half of a merged title, is empty.
    if (!cells.some(Boolean)) return undefined;
    for (const [column, { text, end }] of this.merges) {
      if (line >= end) this.merges.delete(column);
      else if (cells[column] === '') cells[column] = text;
    }
    return written.every((cell, at) => cell === cells[at]) ? { cells, line } : { cells, line, written };
  }

  private noteDoubt(
    kind: keyof typeof DOUBTS,
    written: WrittenCell,
    column: number,
    line: number,
    cells: number,
  ): void {
    if (!this.doubts.has(kind)) {
      const problem = `cell ${columnName(column)}${line} ${DOUBTS[kind](typeof written === 'string' ? written : '')}`;
      this.doubts.set(kind, { line, problem, cells: 0 });
    }
    this.doubts.get(kind)!.cells += cells;
  }
}
