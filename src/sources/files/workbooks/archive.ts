/**
 * A workbook is a zip archive of XML parts, read here by a zip library and a streaming XML parser. SheetJS and
 * read-excel-file return a whole sheet at once, and at 50,000 rows already took 1.7 times the memory. Streaming
 * also lets us stop at a limit before the memory is spent.
 */
import { crc32 } from 'node:zlib';
import { SaxesParser } from '@rubensworks/saxes';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { messageOf, SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { excerpt } from '../../../wording.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names of elements come without their prefix. */
export interface XmlListener {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const SPLIT_IT = 'Delete what is not data, split the workbook, or save the sheet as CSV.';

export function damaged(cause: string): SamewiseError {
  const hint = 'Download it again, or open it in a spreadsheet program and save a copy.';
  return new SamewiseError('file-format', `the workbook is damaged: ${excerpt(cause, 120)}`, hint);
}

const asDamage = (error: unknown): unknown =>
  error instanceof SamewiseError || (error instanceof Error && 'syscall' in error)
    ? error
    : damaged(messageOf(error));

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
const keyOf = (path: string): string => path.toLowerCase();

export class Archive {
  private readonly entries = new Map<string, Entry>();
  private readonly opened = new Set<Entry>();
  private unpackedBytes: number = 0;

  private constructor(private readonly zip: ZipFile) {}

  static async open(file: string): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      zip = await openPromise(file, { autoClose: false, validateEntrySizes: true });
      if (zip.entryCount > LIMITS.workbookParts)
        throw limitExceeded('the archive', LIMITS.workbookParts, 'files', SPLIT_IT);
      const archive = new Archive(zip);
      for await (const entry of zip.eachEntry()) archive.entries.set(keyOf(entry.fileName), entry);
      return archive;
    } catch (error) {
      zip?.close();
      throw asDamage(error);
    }
  }

  close(): void {
    this.zip.close();
  }

  has(path: string): boolean {
    return this.entries.has(keyOf(path));
  }

  /** The stated size can be relied on, since the zip reader stops at the first byte past it. */
  private entry(path: string): Entry {
    const entry = this.entries.get(keyOf(path));
    if (!entry) throw damaged(`it lacks ${path}`);
    if (!this.opened.has(entry)) this.unpackedBytes += entry.uncompressedSize;
    this.opened.add(entry);
    if (this.unpackedBytes > LIMITS.workbookBytes)
      throw limitExceeded('the unpacked workbook', LIMITS.workbookBytes, 'bytes', SPLIT_IT);
    return entry;
  }

  async *text(path: string): AsyncGenerator<string> {
    const entry = this.entry(path);
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let checksum = 0;
    try {
      for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        const encoding = chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8';
        decoder ??= new TextDecoder(encoding, { fatal: true });
        checksum = crc32(chunk, checksum);
        yield decoder.decode(chunk, { stream: true });
      }
    } catch (error) {
      throw asDamage(error);
    }
    if (checksum !== entry.crc32) throw damaged(`the checksum of ${path} is wrong`);
  }

  /** Gives the listener after each chunk, for the caller to take what it has gathered. */
  async *stream<Listener extends XmlListener>(path: string, listener: Listener): AsyncGenerator<Listener> {
    const parser = new SaxesParser({ position: false });
    let depth = 0;
    let lengthSinceTag = 0;
    parser.on('error', (error) => {
      throw damaged(`${path}: ${error.message}`);
    });
    parser.on('opentag', ({ name, attributes }) => {
      lengthSinceTag = 0;
      if (++depth > LIMITS.nesting)
        throw limitExceeded(`the nesting of ${path}`, LIMITS.nesting, 'levels', SPLIT_IT);
      listener.open(localName(name), attributes as Attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      listener.close?.(localName(name));
    });
    // The parser expands no entities of a document's own: one that is used is an error.
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text: string) => listener.text?.(text));
    for await (const text of this.text(path)) {
      checkCellLength((lengthSinceTag += text.length));
      parser.write(text);
      yield listener;
    }
    parser.close();
  }

  /** For a part whose content stays in memory. */
  async read(path: string, listener: XmlListener): Promise<void> {
    if (this.entry(path).uncompressedSize > LIMITS.textFileBytes)
      throw limitExceeded(`${path}, unpacked,`, LIMITS.textFileBytes, 'bytes', SPLIT_IT);
    const chunks = this.stream(path, listener);
    while (!(await chunks.next()).done);
  }
}

export function checkCellLength(length: number): void {
  if (length > LIMITS.termBytes)
    throw limitExceeded('a text in the workbook', LIMITS.termBytes, 'characters', SPLIT_IT);
}
