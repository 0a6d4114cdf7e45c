/** Finds out how a file is encoded, and gives UTF-8. */
import { isAscii, isUtf8 } from 'node:buffer';
import { SamewiseError } from '../../../errors.js';
import { peek } from './bytes.js';

const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Among the lines of a Windows-1252 file, up to this share can be valid UTF-8 by accident. */
const ACCIDENTAL_SHARE = 0.05;

const UTF8_LETTER = /[\xC2-\xC5\xCC-\xD1][\x80-\xBF]|[\xE1-\xE9][\x80-\xBF]{2}/;

function statedEncoding(start: Buffer, configured: string | undefined): string | undefined {
  const hex = start.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
  if (marked ?? configured) return marked ?? configured;
  if (start.length >= 2 && (start[0] === 0) !== (start[1] === 0))
    return start[0] === 0 ? 'utf-16be' : 'utf-16le';
  const declared = /^<\?xml[^>]*encoding=["']((?:iso|windows|koi|shift|euc|gb|big)[\w-]*)/i.exec(
    start.toString('latin1', 0, 200),
  );
  // An editor that saves as UTF-8 leaves the declaration as it was.
  return declared && /^(iso-8859-1|windows-1252)$/i.test(declared[1]!) ? undefined : declared?.[1];
}

/** Converts a stream whose encoding is stated: by a mark, the configuration, or an XML declaration. */
export async function* transcoded(
  chunks: AsyncIterable<Buffer>,
  configured?: string,
): AsyncGenerator<Buffer> {
  const [start, whole] = await peek(chunks, 200);
  const encoding = statedEncoding(start, configured);
  if (encoding === undefined || /^utf-?8$/i.test(encoding)) return yield* whole;
  const { default: iconv } = await import('iconv-lite');
  const isKnown: boolean = iconv.encodingExists(encoding.trim());
  if (!isKnown) {
    throw new SamewiseError(
      'file-encoding',
      `unknown encoding "${encoding}"`,
      'Use a name such as utf-8 or windows-1250.',
    );
  }
  const decoder = iconv.getDecoder(encoding.trim());
  for await (const chunk of whole) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}

/** Text that states no encoding is UTF-8 or Windows-1252. Its first bytes beyond ASCII decide. */
export class EncodingGuess {
  isWindows1252: boolean = false;
  private isDecided: boolean = false;

  /** `reject` receives the position in the chunk of each line that is in the other encoding. It is left blank. */
  async toUtf8(chunk: Buffer, reject: (position: number, error: SamewiseError) => void): Promise<Buffer> {
    if (isAscii(chunk)) return chunk;
    if (!this.isWindows1252 && isUtf8(chunk)) {
      this.isDecided = true;
      return chunk;
    }
    const lines = chunk
      .toString('latin1')
      .split('\n')
      .map((line) => Buffer.from(line, 'latin1'));
    const accented = lines.filter((line) => !isAscii(line));
    const looksLike1252 =
      accented.filter((line) => UTF8_LETTER.test(line.toString('latin1'))).length <=
      accented.length * ACCIDENTAL_SHARE;
    if (!this.isDecided) this.isWindows1252 = looksLike1252;
    this.isDecided = true;
    const { default: iconv } = await import('iconv-lite');
    const fits = (line: Buffer): boolean =>
      this.isWindows1252 ? looksLike1252 || isAscii(line) || !isUtf8(line) : isUtf8(line);
    const decoded = lines.map((line, position) => {
      if (fits(line)) return this.isWindows1252 ? iconv.decode(line, 'windows-1252') : line.toString();
      const [own, others] = this.isWindows1252 ? ['UTF-8', 'Windows-1252'] : ['not UTF-8', 'UTF-8'];
      const hint = 'Save the whole file in one encoding, or state it under "encoding" in the configuration.';
      reject(
        position,
        new SamewiseError('file-encoding', `this line is ${own}, but others are ${others}`, hint),
      );
      return '';
    });
    return Buffer.from(decoded.join('\n'));
  }
}
