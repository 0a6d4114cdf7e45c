/** The sheets of an .xlsx or .xlsm workbook. */
import { limitExceeded, LIMITS } from '../../../limits.js';
import {
  type Archive,
  type Attributes,
  checkCellLength,
  damaged,
  SPLIT_IT,
  type XmlListener,
} from './archive.js';
import { columnName, columnOf, SHEET_COLUMNS } from './grid.js';
import type { SheetReader, StoredCell, StoredRow, Value } from './sheet.js';
import {
  booleanValue,
  dateValue,
  errorValue,
  GENERAL,
  numberValue,
  textValue,
  UNCALCULATED,
} from './values.js';
import { type Book, bookOf, isTrue, Runs } from './xlsx-parts.js';

const ROW_OR_MERGE = /<(?:[\w.-]+:)?(?:row[\s>]|mergeCell\s+ref\s*=\s*["']([A-Z]+(\d+)):[A-Z]+(\d+))/g;

/**
 * The heights of merged cells, by name. They are listed after the rows, so they take a pass of their own. It only
 * scans, and so also refuses a sheet that is too long or damaged before any of it is parsed.
 */
async function mergesIn(archive: Archive, path: string): Promise<Map<string, number>> {
  const heights = new Map<string, number>();
  let [rest, rows] = ['', 0];
  for await (const chunk of archive.text(path)) {
    const lastTag = chunk.lastIndexOf('<');
    if (lastTag < 0) {
      checkCellLength((rest += chunk).length);
      continue;
    }
    for (const [, cell, top, bottom] of (rest + chunk.slice(0, lastTag)).matchAll(ROW_OR_MERGE)) {
      if (!cell) rows++;
      else if (top !== bottom) heights.set(cell, Number(bottom) - Number(top) + 1);
    }
    rest = chunk.slice(lastTag);
    if (rows > LIMITS.sheetRows) throw limitExceeded('the sheet', LIMITS.sheetRows, 'rows', SPLIT_IT);
    if (heights.size > 4 * LIMITS.sheetRows)
      throw limitExceeded('the sheet', 4 * LIMITS.sheetRows, 'merged cells', SPLIT_IT);
  }
  return heights;
}

class SheetListener implements XmlListener {
  readonly rows: StoredRow[] = [];
  private cells: StoredCell[] = [];
  private line: number = 0;
  private column: number = -1;
  private cell: Attributes = {};
  private isFormula: boolean = false;
  private readonly runs = new Runs();

  constructor(
    private readonly book: Book,
    private readonly heights: ReadonlyMap<string, number>,
  ) {}

  private get cellName(): string {
    return columnName(this.column) + this.line;
  }

  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      if (this.column < 0 || Math.max(this.column, this.cells.length) >= SHEET_COLUMNS)
        throw damaged(`row ${this.line} has a cell outside the sheet`);
      this.cell = attributes;
      this.isFormula = false;
    } else if (name === 'row') {
      this.line = attributes.r ? Number(attributes.r) : this.line + 1;
      if (!Number.isInteger(this.line)) throw damaged(`a row has the number "${attributes.r}"`);
      this.column = -1;
    } else if (name === 'f') this.isFormula = true;
    else this.runs.open(name);
  }

  text(text: string): void {
    this.runs.text(text);
  }

  close(name: string): void {
    if (name === 'c') {
      const value = this.valueOf(this.runs.take());
      const height = this.heights.size > 0 ? this.heights.get(this.cellName) : 1;
      if (value) this.cells.push({ column: this.column, value, repeats: 1, height: height ?? 1 });
    } else if (name === 'row' && this.cells.length > 0) {
      this.rows.push({ line: this.line, repeats: 1, cells: this.cells });
      this.cells = [];
    } else this.runs.close(name);
  }

  private valueOf(stored: string): Value | undefined {
    const { book, isFormula } = this;
    const { t: type = 'n', s: style = 0 } = this.cell;
    if (!stored) return isFormula && type !== 'str' ? UNCALCULATED : undefined;
    const format = book.formats[Number(style)] ?? GENERAL;
    switch (type) {
      case 's': {
        const text = book.strings[Number(stored)];
        if (text === undefined) throw damaged(`it lacks the text of cell ${this.cellName}`);
        return textValue(text);
      }
      case 'b':
        return booleanValue(isTrue(stored));
      case 'e':
        return errorValue(stored);
      case 'd':
        return dateValue(stored, format);
      case 'n': {
        const number = Number(stored);
        if (!Number.isFinite(number) || !stored.trim()) return textValue(stored);
        const value = numberValue(number, format, book.epoch);
        return isFormula && number === 0 && book.asksForCalculation ? { ...value, doubt: 'zero' } : value;
      }
      default:
        return textValue(stored);
    }
  }
}

export async function xlsxReader(archive: Archive): Promise<SheetReader> {
  const book = await bookOf(archive);
  return async function* (isWanted) {
    for (const sheet of book.sheets) {
      yield [sheet, []];
      if (!sheet.path || !isWanted(sheet)) continue;
      const listener = new SheetListener(book, await mergesIn(archive, sheet.path));
      for await (const { rows } of archive.stream(sheet.path, listener)) {
        yield [sheet, rows.splice(0)];
        if (!isWanted(sheet)) break;
      }
    }
  };
}
