/** The rows of a CSV or TSV file, as spreadsheets and scripts really write them. */
import { type Options, parse as parseAll } from 'csv-parse/sync';
import { LIMITS } from '../../../limits.js';
import { countLines, type Lines } from '../text/lines.js';
import { cellTooLong, QuoteMender, type Quoting } from './quotes.js';
import { recordAt } from './records.js';
import type { Row } from './row.js';

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_ROWS = 50;
/** Few enough to be garbage before the collector has to move them. */
const BATCH_ROWS = 500;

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

function rowOf(written: string[], line: number): Row | undefined {
  const isPadded = written.some((cell) => cell.trim().length < cell.length);
  const cells = isPadded ? written.map((cell) => cell.trim()) : written;
  if (!cells.some(Boolean)) return undefined;
  return isPadded ? { cells, line, written } : { cells, line };
}

export async function* rowsOf(
  chunks: AsyncIterable<Lines>,
  file: string,
  stated?: string,
  quoting: Quoting = {},
): AsyncGenerator<Row[]> {
  let line = 1;
  let delimiter: string | undefined;
  let mender: QuoteMender | undefined;
  /** The start of a record that the next chunk goes on with. */
  let unfinished = '';

  function* batchesIn(more: string): Generator<Row[]> {
    const text = unfinished + more;
    const rows: Row[] = [];
    let start = 0;
    for (let record; (record = recordAt(text, start, delimiter!, mender !== undefined));) {
      if (record.end - start > LIMITS.termBytes) throw cellTooLong().at({ file, line });
      const row = rowOf(record.cells, line);
      if (row && rows.push(row) === BATCH_ROWS) yield rows.splice(0);
      line += 1 + countLines(text.slice(start, record.end));
      start = record.end + 1;
    }
    unfinished = text.slice(start);
    if (unfinished.length > LIMITS.termBytes) throw cellTooLong().at({ file, line });
    yield rows;
  }

  for await (const { bytes } of chunks) {
    let text = bytes.toString();
    if (delimiter === undefined) {
      // Excel reads and writes this first line.
      const [announcement = '', announced] = /^"?sep=(.)"?(?=\n)/.exec(text) ?? [];
      text = text.slice(announcement.length);
      delimiter = stated ?? announced ?? sniffDelimiter(text.slice(0, 100_000), quoting.quote);
      if (quoting.quote !== false) mender = new QuoteMender(delimiter, file, quoting);
    }
    yield* batchesIn(mender?.mend(text) ?? text);
  }
  if (mender) yield* batchesIn(mender.mend('', true));
}
