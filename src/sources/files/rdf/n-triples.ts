/** N-Triples and N-Quads. Each line stands alone, so a bad one can be skipped. */
import { limitExceeded, LIMITS } from '../../../limits.js';
import { fromN3Error } from '../../../rules/syntax/n3-errors.js';
import { LABELLED, LineScanner } from './line-scanner.js';
import { type Reading, stateQuad } from '../reading.js';
import { LINE_FEED, type Lines } from '../text/lines.js';

const HINT =
  'Each line is <subject> <predicate> object, then a dot. Correct it, or skip bad lines with --lenient.';

const LONGEST_LINE = 2 * LIMITS.termBytes;

export async function readNTriples(chunks: AsyncIterable<Lines>, reading: Reading): Promise<void> {
  const scanner = new LineScanner(reading, true);
  for await (const lines of chunks) {
    const { bytes, firstLine } = lines;
    scanner.lineCount = 0;
    for (let start = 0; start < bytes.length;) {
      try {
        start = scanner.scan(bytes, start);
      } catch (error) {
        throw fromN3Error(error, 'data-syntax', reading.file, HINT, firstLine + scanner.lineCount);
      }
      if (start === bytes.length) break;
      const end = bytes.indexOf(LINE_FEED, start) + 1;
      if (end - start > LONGEST_LINE) {
        const place = { file: reading.file, line: firstLine + scanner.lineCount };
        throw limitExceeded('a line', LONGEST_LINE, 'bytes', 'Put each statement on a line of its own.').at(
          place,
        );
      }
      await readUnusualLine(bytes.toString('utf8', start, end - 1), firstLine + scanner.lineCount++, reading);
      start = end;
    }
    lines.count = scanner.lineCount;
  }
}

async function readUnusualLine(text: string, line: number, reading: Reading): Promise<void> {
  const { Parser } = await import('n3');
  try {
    for (const quad of new Parser({ format: 'N-Quads', blankNodePrefix: LABELLED }).parse(`${text} `))
      stateQuad(reading, quad);
  } catch (error) {
    reading.reject(fromN3Error(error, 'data-syntax', reading.file, HINT, line));
  }
}
