/** The rows of a CSV or TSV file, as spreadsheets and scripts really write them. */
import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse, type Parser } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { LIMITS } from '../../../limits.js';
import { countLines, type Lines } from '../text/lines.js';
import { cellTooLong, QuoteMender, type Quoting } from './quotes.js';
import type { Row } from './row.js';

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_ROWS = 50;

const RELAXED: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };

/** The delimiter that splits the most rows into the same number of cells. A tie goes to the wider table. */
function sniffDelimiter(sample: string, quote: boolean | undefined): string {
  const scores = DELIMITERS.map((delimiter) => {
    const isTab = delimiter === '\t';
    const options = { ...RELAXED, delimiter, trim: !isTab, to: SAMPLE_ROWS, skip_records_with_error: true };
    const rowsByWidth = new Map<number, number>();
    for (const { length } of parseAll(sample, { ...options, quote: quote === false ? null : '"' }))
      rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    return Math.max(0, ...[...rowsByWidth].map(([width, rows]) => (width > 1 ? rows + 1 - 1 / width : 0)));
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))]!;
}

const write = (parser: Parser, text: string): Promise<void> =>
  new Promise((resolve, reject) => parser.write(text, (error) => (error ? reject(error) : resolve())));

export async function* rowsOf(
  chunks: AsyncIterable<Lines>,
  file: string,
  stated?: string,
  quoting: Quoting = {},
): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  let line = 1;
  const collect = (written: string[]): void => {
    const cells = written.map((cell) => cell.trim());
    const isPadded = cells.some((cell, position) => cell !== written[position]);
    if (cells.some(Boolean)) rows.push(isPadded ? { cells, line, written } : { cells, line });
    line += written.reduce((sum, cell) => sum + countLines(cell), 1);
  };
  let parser: Parser | undefined;
  let mender: QuoteMender | undefined;
  try {
    for await (const { bytes } of chunks) {
      let text = bytes.toString();
      if (!parser) {
        // Excel reads and writes this first line.
        const [announcement = '', announced] = /^"?sep=(.)"?(?=\n)/.exec(text) ?? [];
        text = text.slice(announcement.length);
        const delimiter = stated ?? announced ?? sniffDelimiter(text.slice(0, 100_000), quoting.quote);
        if (quoting.quote !== false) mender = new QuoteMender(delimiter, file, quoting);
        const quote = mender ? '"' : null;
        parser = parse({
          ...RELAXED,
          delimiter,
          quote,
          max_record_size: LIMITS.termBytes,
        })
          .on('error', () => undefined)
          .on('data', collect);
      }
      await write(parser, mender?.mend(text) ?? text);
      yield rows.splice(0);
    }
    if (parser) await finished(parser.end(mender?.mend('', true)));
  } catch (error) {
    throw error instanceof CsvError && error.code === 'CSV_MAX_RECORD_SIZE'
      ? cellTooLong().at({ file, line })
      : error;
  }
  yield rows;
}
