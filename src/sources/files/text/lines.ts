/** However a file was saved, its readers get UTF-8 in whole lines that end with line feeds. */
import { StringDecoder } from 'node:string_decoder';
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { bytesOf, STANDARD_INPUT } from './bytes.js';
import { EncodingGuess, transcoded } from './encodings.js';
import { fileError } from './file-errors.js';

export interface TextInput {
  /** A path, or `-` for standard input. With `text`, only a name. */
  readonly file: string;
  readonly text?: string;
  readonly encoding?: string;
}

export interface Diagnostics {
  readonly warn: (message: string) => void;
  /** Throws, unless bad lines are to be skipped. */
  reject(error: SamewiseError): void;
}

export interface Lines {
  /** Ends with a line feed. */
  readonly bytes: Buffer;
  readonly firstLine: number;
  /** A reader that counts the lines anyway notes it here, which saves a pass. */
  count?: number;
}

export const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

const PIECE_BYTES = 256 * 1024;

/** RDF allows a NUL in a literal or a comment. */
const BINARY_START = /^[^"'#]*\0/;

export const nameOf = ({ file }: TextInput): string => (file === STANDARD_INPUT ? 'standard input' : file);

export function countLines(text: Buffer | string): number {
  let count = 0;
  const next = (start: number): number =>
    typeof text === 'string' ? text.indexOf('\n', start) : text.indexOf(LINE_FEED, start);
  for (let end = next(0); end >= 0; end = next(end + 1)) count++;
  return count;
}

async function* wholeLines(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  for await (const chunk of chunks) {
    // A carriage return at the very end may be half of a pair.
    const end = chunk.lastIndexOf(LINE_FEED) + 1 || chunk.subarray(0, -1).lastIndexOf(CARRIAGE_RETURN) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      held = [];
    }
    held.push(chunk.subarray(end));
    if (held.reduce((sum, { length }) => sum + length, 0) > LIMITS.textFileBytes) {
      throw limitExceeded('a line', LIMITS.textFileBytes, 'bytes', 'Check that this is a text file.');
    }
  }
  if (held.some(({ length }) => length > 0)) yield Buffer.concat([...held, Buffer.of(LINE_FEED)]);
}

function withLineFeeds(bytes: Buffer): Buffer {
  return bytes.includes(CARRIAGE_RETURN)
    ? Buffer.from(bytes.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1')
    : bytes;
}

/** A line may be a whole document, so a parser that is checked as it goes gets the text in pieces. */
export function* piecesOf(bytes: Buffer): Generator<string> {
  const decoder = new StringDecoder();
  for (let start = 0, end; start < bytes.length; start = end) {
    const room = bytes.subarray(start, start + PIECE_BYTES);
    end = start + (room.lastIndexOf(LINE_FEED) + 1 || room.length);
    yield decoder.write(bytes.subarray(start, end));
  }
}

export async function* linesOf(input: TextInput, diagnostics: Diagnostics): AsyncGenerator<Lines> {
  const file = nameOf(input);
  const guess = new EncodingGuess();
  let firstLine = 1;
  const reject = (position: number, error: SamewiseError): void =>
    diagnostics.reject(error.at({ file, line: firstLine + position }));
  try {
    const chunks =
      input.text === undefined ? transcoded(bytesOf(input.file), input.encoding) : [Buffer.from(input.text)];
    for await (const chunk of wholeLines(chunks)) {
      const hasMark = firstLine === 1 && chunk.toString('hex', 0, 3) === 'efbbbf';
      if (firstLine === 1 && BINARY_START.test(chunk.toString('latin1', 0, 64))) {
        throw new SamewiseError('file-format', 'it is not a text file', 'Export the data as RDF or CSV.');
      }
      const bytes = await guess.toUtf8(withLineFeeds(hasMark ? chunk.subarray(3) : chunk), reject);
      const lines: Lines = { bytes, firstLine };
      yield lines;
      firstLine += lines.count ?? countLines(bytes);
    }
  } catch (error) {
    const isLimit = error instanceof SamewiseError && error.code === 'limit-exceeded';
    throw isLimit ? error.at({ file, line: firstLine }) : fileError(error, 'read', file);
  }
  if (guess.isWindows1252)
    diagnostics.warn(
      `${file} is not UTF-8, and was read as Windows-1252; if that is wrong, state its "encoding"`,
    );
}

export async function joinLines(chunks: AsyncIterable<Lines>, file: string): Promise<string> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const { bytes, firstLine } of chunks) {
    if ((length += bytes.length) > LIMITS.textFileBytes) {
      throw limitExceeded(
        'the file',
        LIMITS.textFileBytes,
        'bytes',
        'Split it, or convert its data to N-Triples.',
      ).at({ file, line: firstLine });
    }
    parts.push(bytes);
  }
  return Buffer.concat(parts).toString();
}

/** Diagnostics that skip nothing. */
export function strictly(warn: Diagnostics['warn']): Diagnostics {
  return {
    warn,
    reject: (error): never => {
      throw error;
    },
  };
}

export function readText(input: TextInput, warn: Diagnostics['warn']): Promise<string> {
  return joinLines(linesOf(input, strictly(warn)), nameOf(input));
}
