/** The size of a sheet, and the names of its cells. Columns are counted from 0, and rows from 1. */
export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

export function columnName(column: number): string {
  return (
    (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  );
}

/** Of a cell's name, such as `AB12`. */
export function columnOf(name: string): number {
  let column = 0;
  for (let at = 0; name.charCodeAt(at) >= 65; at++) column = column * 26 + (name.charCodeAt(at) & 31);
  return column - 1;
}

/** Excel shows these two built-in formats in the order of the reader's country, so they go by their numbers. */
export const LOCAL_DATE_FORMATS: ReadonlyMap<string, number> = new Map([
  ['mm-dd-yy', 14],
  ['m/d/yy h:mm', 22],
]);
