import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | undefined | { readonly number: string };

const FORMULA = /^[=+\-@\t\r＝＋－＠]/;

/** Text stays text: a spreadsheet would run a cell that starts like a formula. */
export function csvRow(cells: readonly Cell[], delimiter: string = ','): string {
  const texts = cells.map((cell) =>
    typeof cell === 'object'
      ? cell.number
      : typeof cell === 'string' && FORMULA.test(cell)
        ? `'${cell}`
        : cell,
  );
  return stringify([texts], { delimiter, quoted_match: /\r/ });
}
