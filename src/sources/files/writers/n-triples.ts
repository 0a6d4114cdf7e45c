/** Facts as N-Triples. The dictionary holds each term in that syntax, so writing is copying bytes. */
import { type Dictionary, viewOf } from '../../../terms/dictionary.js';

const CHUNK_BYTES = 256 * 1024;
const SPACE = 0x20;
const DOT_AND_LINE_FEED = 0x2e0a;

class NTriplesWriter {
  private view: DataView = viewOf(Buffer.allocUnsafeSlow(CHUNK_BYTES));
  private position: number = 0;

  constructor(private readonly terms: Dictionary) {}

  /** Adds the triples from `start` on while there is room, and returns where it stopped. */
  add(triples: Int32Array, start: number): number {
    const { terms } = this;
    for (let next = start; next < triples.length; next += 3) {
      let length = 5;
      for (let place = next; place < next + 3; place++) length += terms.lengthOf(triples[place]!);
      if (this.position + length > this.view.byteLength) {
        if (this.position > 0) return next;
        this.view = viewOf(Buffer.allocUnsafeSlow(length));
      }
      let { position } = this;
      for (let place = next; place < next + 3; place++) {
        position = terms.copyTo(triples[place]!, this.view, position);
        this.view.setUint8(position++, SPACE);
      }
      this.view.setUint16(position, DOT_AND_LINE_FEED);
      this.position = position + 2;
    }
    return triples.length;
  }

  take(): Uint8Array {
    const chunk = new Uint8Array(this.view.buffer, 0, this.position);
    this.position = 0;
    return chunk;
  }
}

/**
 * `batches` hold subject, predicate and object, end to end. Each chunk overwrites the last, since fresh ones would
 * pile up to 64 MB before they were collected.
 */
export async function* asNTriples(
  batches: AsyncIterable<Int32Array> | Iterable<Int32Array>,
  terms: Dictionary,
): AsyncGenerator<Uint8Array> {
  const writer = new NTriplesWriter(terms);
  for await (const batch of batches)
    for (let next = writer.add(batch, 0); next < batch.length; next = writer.add(batch, next))
      yield writer.take();
  yield writer.take();
}
