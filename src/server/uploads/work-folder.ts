/** Each upload gets a folder of its own: the files, what `match --save` writes, and a record of the run. */
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { systemCodeOf } from '../../errors.js';
import { fileError } from '../../sources/files/text/file-errors.js';
import { writeWhole } from '../../sources/files/writers/whole-file.js';

const RECORD_FILE = 'work.json';
const FOLDER_NAME = /^\d+-/;
const LONGEST_STEM = 50;

/** The name comes from the page, so only its last part is kept, and only what is plain on every system. */
export function safeName(given: string): string {
  const plain = given
    .replace(/^.*[/\\]/s, '')
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N} ._()-]+/gu, '_')
    .replace(/^[ .-]+|[ .]+$/g, '')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_');
  const [, stem = '', ending = ''] = /^(.*?)((?:\.\w{1,8}){0,2})$/s.exec(plain)!;
  return ([...stem].slice(0, LONGEST_STEM).join('') || 'file') + ending;
}

const text = v.optional(v.string());
const texts = v.array(v.string());
const fileName = v.pipe(v.string(), v.transform(safeName));

/** The options of `match` that the page may give. None of them names a file or an address. */
export const CORRECTIONS = v.object({
  sheet: text,
  targetSheet: text,
  id: text,
  class: text,
  ignore: v.optional(texts),
  columns: v.optional(v.record(v.string(), v.string())),
});

const RECORD = v.object({
  version: v.literal(1),
  file: fileName,
  targetFile: v.optional(fileName),
  endpoint: text,
  corrections: CORRECTIONS,
  started: v.string(),
  state: v.picklist(['stopped', 'failed', 'done']),
  findings: texts,
  warnings: texts,
  result: v.optional(v.object({ complete: v.boolean(), links: v.number(), doubtful: v.number() })),
  error: v.optional(v.object({ code: v.string(), message: v.string(), hint: text })),
});

/** A run is `stopped` on disk until it ends, which is the truth after a crash. */
export type WorkRecord = v.InferOutput<typeof RECORD>;

export const INPUT = 'input';
export const TARGET = 'target';

async function foldersIn(root: string): Promise<string[]> {
  try {
    return (await readdir(root)).filter((name) => FOLDER_NAME.test(name));
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return [];
    throw fileError(error, 'read', root);
  }
}

/** By the name of the folder, the oldest first. */
export async function readRecords(
  root: string,
  warn: (message: string) => void,
): Promise<Map<string, WorkRecord>> {
  const records = new Map<string, WorkRecord>();
  for (const id of (await foldersIn(root)).sort((one, other) => parseInt(one) - parseInt(other))) {
    const file = join(root, id, RECORD_FILE);
    try {
      records.set(id, v.parse(RECORD, JSON.parse(await readFile(file, 'utf8'))));
    } catch {
      warn(`${file} is missing or damaged, so the workbench does not list that folder`);
    }
  }
  return records;
}

export const writeRecord = (folder: string, record: WorkRecord): Promise<void> =>
  writeWhole(join(folder, RECORD_FILE), (write) => write(`${JSON.stringify(record, null, 2)}\n`));

/** Gives the new folder's name. It is never one that was there. */
export async function newFolder(root: string, file: string): Promise<string> {
  const stem = file.replace(/\..*/, '').replace(/[^\p{L}\p{N}]+/gu, '-');
  let number = Math.max(0, ...(await foldersIn(root)).map((name) => parseInt(name)));
  try {
    await mkdir(root, { recursive: true });
    for (;;) {
      const id = `${++number}-${stem}`;
      // It gives nothing if the folder exists.
      if (await mkdir(join(root, id), { recursive: true })) return id;
    }
  } catch (error) {
    throw fileError(error, 'write', root);
  }
}

export async function keepFile(folder: string, name: string, file: Blob): Promise<void> {
  await mkdir(folder).catch((error) => Promise.reject(fileError(error, 'write', folder) as Error));
  await writeWhole(join(folder, name), async (write) => write(new Uint8Array(await file.arrayBuffer())));
}
