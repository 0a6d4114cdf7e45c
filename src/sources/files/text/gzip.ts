import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { limitExceeded } from '../../../limits.js';

/** Real data shrinks far less. Text that only repeats itself shrinks up to a thousandfold. */
const GREATEST_RATIO = 200;
const UNCHECKED_BYTES = 4 * 1024 * 1024;

/** The ratio is checked all the way, so that no reader gets much of a file that unpacks without end. */
export async function* gunzipped(packed: AsyncIterable<Buffer>, chunkSize: number): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize });
  let length = 0;
  // The pipeline hands its errors to the last stream, whose iterator throws them.
  for await (const chunk of pipeline(
    Readable.from(packed),
    gunzip,
    () => undefined,
  ) as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > UNCHECKED_BYTES + GREATEST_RATIO * gunzip.bytesWritten) {
      const hint = 'If you trust the file, unpack it with gunzip first.';
      throw limitExceeded('the unpacked text', GREATEST_RATIO, 'times its packed size', hint);
    }
    yield chunk;
  }
}
