import type { Write } from '../sources/files/writers/whole-file.js';

const BUFFERED_CHARACTERS = 65_536;

export async function writeAll(parts: Iterable<string>, write: Write): Promise<void> {
  let buffered = '';
  for (const part of parts) {
    if ((buffered += part).length < BUFFERED_CHARACTERS) continue;
    await write(buffered);
    buffered = '';
  }
  await write(buffered);
}
