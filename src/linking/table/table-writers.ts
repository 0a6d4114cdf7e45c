/** The linked table as CSV, and as a workbook. */
import { writeAll } from '../../calls/writing.js';
import type { Row, WrittenCell } from '../../sources/files/tables/row.js';
import { type Cell, csvRow } from '../../sources/files/writers/csv.js';
import type { Write } from '../../sources/files/writers/whole-file.js';
import { type Sheet, type SheetCell, writeWorkbook } from '../../sources/files/writers/workbook.js';
import type { AddedCell, LinkedTable } from './linked-table.js';
import type { Status } from './row-matches.js';

const FILLS: Readonly<Record<Status, string>> = {
  linked: 'C6EFCE',
  review: 'FFEB9C',
  conflict: 'FFC7CE',
  none: 'EDEDED',
  incomplete: 'BDD7EE',
};
const [NARROWEST, WIDEST, ROWS_MEASURED] = [8, 60, 500];

const asWritten = ({ cells, written }: Row): readonly WrittenCell[] => written ?? cells;

/** The added columns start after the last that any row fills. */
const widthOf = ({ header, rows }: LinkedTable): number =>
  rows.reduce((most, { row }) => Math.max(most, row.cells.findLastIndex(Boolean) + 1), header.cells.length);

const padded = <T>(cells: readonly T[], length: number): (T | undefined)[] =>
  Array.from({ length }, (_, column) => cells[column]);

function* csvLines(table: LinkedTable): Generator<string> {
  const { header, columns, rows } = table;
  const width = widthOf(table);
  const own = (row: Row): Cell[] =>
    padded(asWritten(row), width).map((cell, column) => {
      const text = typeof cell === 'string' || cell === undefined ? cell : row.cells[column];
      // A signed number, or a dash for "nothing", is no formula, and needs no guard.
      return text !== undefined && /^[-+][\d.,]*$|^-+$/.test(text) ? { number: text } : text;
    });
  yield csvRow([...own(header), ...columns]);
  for (const { row, status, cells } of rows) {
    const added = padded([status, ...cells], columns.length).map((cell) =>
      typeof cell === 'object' ? cell.text : cell,
    );
    yield csvRow([...own(row), ...added]);
  }
}

function sheetsOf(table: LinkedTable): Sheet[] {
  const { above, header, columns, rows } = table;
  const width = widthOf(table);
  const sheetCell = (cell: AddedCell): SheetCell =>
    typeof cell === 'number' ? { value: cell, format: '0.000', text: cell.toFixed(3) } : cell;
  function* lines(some: LinkedTable['rows']): Generator<SheetCell[]> {
    yield [...padded(asWritten(header), width), ...columns];
    for (const { row, status, cells } of some)
      yield [
        ...padded(asWritten(row), width),
        status && { text: status, fill: FILLS[status] },
        ...cells.map(sheetCell),
      ];
  }
  const sample = [...lines(rows.slice(0, ROWS_MEASURED))];
  const lengthOf = (cell: SheetCell): number =>
    String(typeof cell === 'object' ? cell.text : (cell ?? '')).length;
  // The filter's button takes room in the header.
  const widths = sample[0]!.map((name, column) =>
    Math.min(
      WIDEST,
      Math.max(NARROWEST, lengthOf(name) + 4, ...sample.map((cells) => lengthOf(cells[column]) + 1)),
    ),
  );
  return [
    { name: 'Linked', rows: lines(rows), hasHeader: true, widths },
    // The header has to come first for sorting and for scripts, and the title must not be lost.
    ...(above.length > 0 ? [{ name: 'Above the header', rows: above.map(asWritten) }] : []),
  ];
}

export const writeTable = (table: LinkedTable, asWorkbook: boolean, write: Write): Promise<void> =>
  asWorkbook ? writeWorkbook(sheetsOf(table), write) : writeAll(csvLines(table), write);
