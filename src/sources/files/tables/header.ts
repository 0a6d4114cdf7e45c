/** What the first rows of a table tell of its layout. */
import { folded } from './cell-text.js';

type Cells = readonly string[];

const ROWS_ABOVE_HEADER = 20;
const RARE_DELIMITERS = ['#', '~', '^', ':', '¦', '§', '!', '$', '*'];

const filled = (cells: Cells): number => cells.filter(Boolean).length;

/** Title rows above the header fill fewer cells than it does. */
export function headerAmong(rows: readonly Cells[], id: string | undefined): number {
  const candidates = rows.slice(0, ROWS_ABOVE_HEADER);
  const widest = Math.max(...candidates.map(filled));
  const isWide = (cells: Cells): boolean => filled(cells) > widest / 2;
  const naming = candidates.findIndex(
    (cells) => cells.some((cell) => folded(cell) === folded(id ?? 'id')) && (id ?? isWide(cells)),
  );
  return naming >= 0 ? naming : Math.max(0, candidates.findIndex(isWide));
}

/** In quotes for YAML: a sign that would split a first row of one cell, and nearly all other rows alike. */
export function unreadDelimiter([first, ...rest]: readonly Cells[]): string | undefined {
  if (first?.length !== 1 || rest.length === 0) return undefined;
  const found = RARE_DELIMITERS.find((sign) => {
    const width = first[0]!.split(sign).length;
    const alike = rest.filter((cells) => cells.join().split(sign).length === width);
    return width > 1 && alike.length >= rest.length * 0.9;
  });
  return found && `'${found}'`;
}
