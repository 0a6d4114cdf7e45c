/** A table whose first two columns name entities. */
import { locating, SamewiseError } from '../../../errors.js';
import type { Row } from './row.js';
import { isWorkbook } from '../text/bytes.js';
import { linesOf, nameOf, strictly } from '../text/lines.js';
import { visibleText } from './cell-text.js';
import { rowsOf } from './csv.js';

/** With `text`, the file is only a name. */
export async function readRows(file: string, warn: (message: string) => void, text?: string): Promise<Row[]> {
  const batches: Row[][] = [];
  const source =
    text === undefined && (await isWorkbook(file))
      ? (await import('../workbooks/workbook.js')).rowsOfWorkbook(file, { warn })
      : rowsOf(linesOf({ file, text }, strictly(warn)), nameOf({ file }), undefined, { warn });
  for await (const rows of source) batches.push(rows);
  return batches.flat();
}

/** A prefixed name or an IRI has a colon, and no space after it. */
export const looksLikeTerm = (cell: string): boolean => /^\S*:\S/.test(cell);

/** A prefixed name keeps its accents as they are written, as a full IRI does. */
function seen(cell: string): string {
  const text = visibleText(cell);
  return looksLikeTerm(cell) && text === cell.normalize('NFC') ? cell : text;
}

/** Rows above the first one that holds a term are a title or a header. `resolve` gives the IRI for a cell. */
export function pairsIn(
  rows: readonly Row[],
  file: string,
  resolve: (cell: string, column: number) => string,
  isTerm: (cell: string) => boolean = looksLikeTerm,
): [string, string][] {
  const data = rows
    .map(({ cells, line }): Row => ({ cells: cells.map(seen), line }))
    .filter(({ cells }) => cells.some(Boolean) && !/^(#|```)/.test(cells[0]!));
  const first = data.findIndex(({ cells }) => cells.some(isTerm));
  const skipped = Math.max(0, data[first]?.cells.findIndex(Boolean) ?? 0);
  // Where no row holds a term, the one after the header gets the error that says why not.
  const pairs = data.slice(first < 0 ? 1 : first);
  const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
  const headerWidth = first > 0 ? widthOf(data[first - 1]!) : 0;
  const width = Math.max(
    2,
    headerWidth,
    pairs.reduce((least, row) => Math.min(least, widthOf(row)), Infinity),
  );
  return pairs.map(({ cells, line }) =>
    locating({ file: nameOf({ file }), line }, (): [string, string] => {
      if (widthOf({ cells, line }) > width) {
        throw new SamewiseError(
          'data-syntax',
          'the row has more cells than the others',
          'Put quotes round an IRI that holds a comma.',
        );
      }
      const [left, right] = cells.length === 1 ? cells[0]!.split(/\s+/) : cells.slice(skipped);
      if (left && right && (cells.length > 1 || isTerm(right))) return [resolve(left, 0), resolve(right, 1)];
      throw new SamewiseError(
        'data-syntax',
        'the row does not name two entities',
        'Give two IRIs, with a comma between them.',
      );
    }),
  );
}
