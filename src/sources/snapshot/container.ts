/**
 * A snapshot is the engine's own arrays, so loading it parses nothing. The file holds, little-endian:
 * `SAMEWISE`, the format version, the manifest's length, the manifest, its arrays in order, and a CRC-32 of
 * all that. The manifest is JSON, with `{"$bytes": length}` or `{"$ints": length}` in the place of each array.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { SamewiseError } from '../../errors.js';
import { fileError } from '../files/text/file-errors.js';
import type { Write } from '../files/writers/whole-file.js';

const MAGIC = 'SAMEWISE';
const FORMAT_VERSION = 2;
const HEADER_BYTES = 16;

/** Small enough to stay in the processor's cache between the read and the checksum. */
const PIECE_BYTES = 1024 * 1024;

type Block = Uint8Array | Int32Array;

const bytesOf = (block: Block): Uint8Array =>
  new Uint8Array(block.buffer, block.byteOffset, block.byteLength);

export async function writeContainer(content: unknown, write: Write): Promise<void> {
  const blocks: Uint8Array[] = [];
  const manifest = Buffer.from(
    JSON.stringify(content, (_, value: unknown) => {
      if (!(value instanceof Uint8Array || value instanceof Int32Array)) return value;
      blocks.push(bytesOf(value));
      return value instanceof Int32Array ? { $ints: value.length } : { $bytes: value.length };
    }),
  );
  const header = Buffer.alloc(HEADER_BYTES, MAGIC);
  header.writeUInt32LE(FORMAT_VERSION, 8);
  header.writeUInt32LE(manifest.length, 12);
  let checksum = 0;
  for (const block of [header, manifest, ...blocks].filter(({ length }) => length > 0)) {
    checksum = crc32(block, checksum);
    await write(block);
  }
  await write(bytesOf(Int32Array.of(checksum)));
}

export interface Container {
  readonly version: number;
  readonly content: unknown;
}

export function readContainer(file: string): Container {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    return new ContainerReader(descriptor).content();
  } catch (error) {
    throw fileError(error instanceof SyntaxError ? damaged() : error, 'read', file);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function damaged(problem: string = 'the snapshot is damaged'): SamewiseError {
  return new SamewiseError('snapshot-damaged', problem, 'Make it again with "samewise compile -o FILE".');
}

class ContainerReader {
  private remaining: number;
  private checksum: number = 0;

  constructor(private readonly descriptor: number) {
    this.remaining = fstatSync(descriptor).size;
  }

  content(): Container {
    const header = Buffer.from(this.take(Math.min(HEADER_BYTES, this.remaining)));
    if (header.length < HEADER_BYTES || header.toString('latin1', 0, 8) !== MAGIC)
      throw damaged('it is not a snapshot');
    const version = header.readUInt32LE(8);
    if (version < 1 || version > FORMAT_VERSION)
      throw damaged(`the snapshot has format ${version}: it is damaged, or from a later samewise`);
    const manifest = Buffer.from(this.take(header.readUInt32LE(12))).toString();
    const content: unknown = JSON.parse(manifest, (_, value: { $ints?: number; $bytes?: number } | null) => {
      if (value?.$ints !== undefined) return new Int32Array(this.take(value.$ints * 4));
      return value?.$bytes === undefined ? value : new Uint8Array(this.take(value.$bytes));
    });
    const { checksum } = this;
    if (Buffer.from(this.take(4)).readUInt32LE() !== checksum || this.remaining > 0) throw damaged();
    return { version, content };
  }

  private take(length: number): ArrayBuffer {
    if (!Number.isInteger(length) || length < 0 || length > this.remaining) throw damaged();
    this.remaining -= length;
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let start = 0; start < length;) {
      const read = readSync(this.descriptor, bytes, start, Math.min(PIECE_BYTES, length - start), null);
      if (read === 0) throw damaged();
      this.checksum = crc32(bytes.subarray(start, (start += read)), this.checksum);
    }
    return bytes.buffer;
  }
}
