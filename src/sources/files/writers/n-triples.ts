/** Facts as N-Triples. The dictionary holds each term in that syntax, so writing is copying bytes. */
import { type Dictionary, type TermId, viewOf } from '../../../terms/dictionary.js';

const CHUNK_BYTES = 256 * 1024;
const SPACE = 0x20;
const DOT_AND_LINE_FEED = 0x2e0a;

class NTriplesWriter {
  /** Chunks that are ready. The reader empties this. */
  readonly full: Uint8Array[] = [];
  private bytes: Buffer = Buffer.allocUnsafe(0);
  private view: DataView = viewOf(this.bytes);
  private position: number = 0;

  constructor(private readonly terms: Dictionary) {}

  add(subject: TermId, predicate: TermId, object: TermId): void {
    const { terms } = this;
    const length = terms.lengthOf(subject) + terms.lengthOf(predicate) + terms.lengthOf(object) + 5;
    if (this.position + length > this.bytes.length) this.flush(Math.max(length, CHUNK_BYTES));
    this.append(subject);
    this.append(predicate);
    this.append(object);
    this.view.setUint16(this.position, DOT_AND_LINE_FEED);
    this.position += 2;
  }

  flush(nextLength: number = 0): void {
    if (this.position > 0) this.full.push(this.bytes.subarray(0, this.position));
    this.bytes = Buffer.allocUnsafe(nextLength);
    this.view = viewOf(this.bytes);
    this.position = 0;
  }

  private append(term: TermId): void {
    this.position = this.terms.copyTo(term, this.view, this.position);
    this.bytes[this.position++] = SPACE;
  }
}

/** `batches` hold subject, predicate and object, end to end. */
export async function* asNTriples(
  batches: AsyncIterable<Int32Array> | Iterable<Int32Array>,
  terms: Dictionary,
): AsyncGenerator<Uint8Array> {
  const writer = new NTriplesWriter(terms);
  for await (const batch of batches) {
    for (let start = 0; start < batch.length; start += 3)
      writer.add(batch[start]!, batch[start + 1]!, batch[start + 2]!);
    yield* writer.full.splice(0);
  }
  writer.flush();
  yield* writer.full;
}
