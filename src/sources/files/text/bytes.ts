/** The bytes of a file or of standard input, unzipped. */
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { SamewiseError } from '../../../errors.js';
import { gunzipped } from './gzip.js';

export const STANDARD_INPUT = '-';

const CHUNK_BYTES = 1024 * 1024;

const ZIP = /^504b0304/;

const FOREIGN_FORMATS: readonly (readonly [magic: RegExp, name: string, hint: string])[] = [
  [
    ZIP,
    'a zip archive or a workbook',
    'Unpack an archive. A workbook can only be a table, given as a file and not through a pipe.',
  ],
  [
    /^d0cf11e0/,
    'an old Office document (.xls), or a workbook with a password',
    'Open it, and use "Save As" to save it as .xlsx or CSV, without a password.',
  ],
  [/^425a683[1-9]314159/, 'compressed with bzip2', 'Unpack it with bunzip2. Only gzip is read directly.'],
  [/^fd377a58/, 'compressed with xz', 'Unpack it with unxz. Only gzip is read directly.'],
  [/^28b52ffd/, 'compressed with zstd', 'Unpack it with unzstd. Only gzip is read directly.'],
  [/^255044462d/, 'a PDF document', 'Export the data as RDF or CSV.'],
];

/** The start of a stream, at least `length` bytes of it if it has them, and then the whole stream again. */
export async function peek(
  chunks: AsyncIterable<Buffer>,
  length: number,
): Promise<[start: Buffer, whole: AsyncIterable<Buffer, void>]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let start: Buffer = Buffer.alloc(0);
  while (start.length < length) {
    const next = await iterator.next();
    if (next.done) break;
    start = start.length === 0 ? next.value : Buffer.concat([start, next.value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    try {
      yield start;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return [start, whole()];
}

/** By its content, whatever its name. A file that cannot be read is left to `bytesOf`, which says why. */
export async function isWorkbook(path: string): Promise<boolean> {
  try {
    // Looking into a pipe would use its first bytes up.
    if (path === STANDARD_INPUT || !(await stat(path)).isFile()) return false;
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(4), 0, 4, 0).finally(() => handle.close());
    return ZIP.test(buffer.toString('hex'));
  } catch {
    return false;
  }
}

export async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  const stream =
    path === STANDARD_INPUT ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const [start, whole] = await peek(stream, 8);
  const magic = start.toString('hex', 0, 8);
  const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(magic));
  if (foreign) {
    stream.destroy();
    throw new SamewiseError('file-format', `it is ${foreign[1]}`, foreign[2]);
  }
  yield* magic.startsWith('1f8b') ? gunzipped(whole, CHUNK_BYTES) : whole;
}
