/** The rows of a CSV or TSV file, as spreadsheets and scripts really write them. */
import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { SamewiseError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { Row } from './row.js';
import { countLines, type Lines } from '../text/lines.js';

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_ROWS = 50;

const QUOTING: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };
const dialect = (delimiter: string): Options => ({ ...QUOTING, delimiter, trim: delimiter !== '\t' });

/** The delimiter that splits the most rows into the same number of cells. A tie goes to the wider table. */
function sniffDelimiter(sample: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const options = { ...dialect(delimiter), to: SAMPLE_ROWS, skip_records_with_error: true };
    const rowsByWidth = new Map<number, number>();
    for (const { length } of parseAll(sample, options))
      rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    return Math.max(0, ...[...rowsByWidth].map(([width, rows]) => (width > 1 ? rows + 1 - 1 / width : 0)));
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))]!;
}

export async function* rowsOf(
  chunks: AsyncIterable<Lines>,
  file: string,
  stated?: string,
): AsyncGenerator<Row[]> {
  let rows: Row[] = [];
  let line = 1;
  const collect = (record: string[]): null => {
    const cells = record.map((cell) => cell.trim());
    if (cells.some(Boolean)) rows.push({ cells, line });
    line += record.reduce((sum, cell) => sum + countLines(cell), 1);
    return null;
  };
  let parser: ReturnType<typeof parse> | undefined;
  try {
    for await (const { bytes } of chunks) {
      let text = bytes.toString();
      if (!parser) {
        // Excel reads and writes this first line.
        const [announcement = '', announced] = /^"?sep=(.)"?(?=\n)/.exec(text) ?? [];
        text = text.slice(announcement.length);
        const delimiter = stated ?? announced ?? sniffDelimiter(text.slice(0, 100_000));
        const options = { ...dialect(delimiter), max_record_size: LIMITS.termBytes, on_record: collect };
        parser = parse(options)
          .on('error', () => undefined)
          .resume();
      }
      const open = parser;
      await new Promise<void>((resolve, reject) =>
        open.write(text, (error) => (error ? reject(error) : resolve())),
      );
      yield rows;
      rows = [];
    }
    if (parser) await finished(parser.end());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const hint = 'Close the quote, and write a quote inside a quoted cell twice.';
    throw new SamewiseError(
      'data-syntax',
      'a quoted cell in this row does not end where the cell does',
      hint,
      { file, line },
    );
  }
  yield rows;
}
