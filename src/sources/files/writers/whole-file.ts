/** A file is written whole or not at all: to a temporary name beside it, and then renamed. */
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../text/file-errors.js';

/** Once it has settled, the caller may overwrite the data. */
export type Write = (data: string | Uint8Array) => Promise<void>;

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

async function fill<T>(
  handle: FileHandle,
  produce: (write: Write) => Promise<T>,
  isDurable: boolean,
): Promise<T> {
  try {
    const result = await produce((data) => handle.appendFile(data));
    if (isDurable) await handle.sync();
    return result;
  } finally {
    await handle.close();
  }
}

/** The file is opened before `produce` runs, so a bad path shows before the work is done. */
export async function writeWhole<T>(
  file: string,
  produce: (write: Write) => Promise<T>,
  isDurable: boolean = true,
): Promise<T> {
  const existing = await stat(file).catch(() => undefined);
  const target = existing?.isFile() ? await realpath(file) : file;
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 100)}.${randomBytes(6).toString('hex')}.part`,
  );
  try {
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) return await fill(await open(file, 'w'), produce, false);
    if (unfinished.add(temporary).size === 1) process.once('exit', removeUnfinished);
    const result = await fill(await open(temporary, 'wx', existing?.mode), produce, isDurable);
    await rename(temporary, target);
    return result;
  } catch (error) {
    if (unfinished.has(temporary)) await rm(temporary, { force: true }).catch(() => undefined);
    throw error instanceof Error && 'syscall' in error ? fileError(error, 'write', file) : error;
  } finally {
    if (unfinished.delete(temporary) && unfinished.size === 0) process.off('exit', removeUnfinished);
  }
}
