/**
 * Review decisions, as JSON Lines: a header with the version, then one line for each accept, reject or undo. The
 * file only grows, so a crash can damage nothing but the line that was not yet acknowledged.
 */
import { existsSync } from 'node:fs';
import { type FileHandle, open, readFile } from 'node:fs/promises';
import { dirname, parse } from 'node:path';
import { SamewiseError } from '../errors.js';
import { fileError } from '../sources/files/text/file-errors.js';
import { LINE_FEED } from '../sources/files/text/lines.js';
import type { Store } from '../store/store.js';
import { type Decision, DECISION_KINDS, Decisions } from './decisions.js';
import { standingDecisions } from './numbered-rows.js';

const HEADER = { format: 'samewise-decisions', version: 1 };

export const decisionsFileFor = (config: string): string => `${parse(config).name}.decisions.jsonl`;

export const holdsDecisions = (text: string): boolean => /^\s*\{[^\n]*"samewise-decisions"/.test(text);

function objectIn(line: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(line)) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

function decisionsIn(text: string, file: string, warn: (message: string) => void): Decision[] {
  const decisions: Decision[] = [];
  const lines = text.split('\n');
  let hasHeader = false;
  for (const [position, line] of lines.entries()) {
    const refuse = (problem: string, hint: string): SamewiseError =>
      new SamewiseError('data-syntax', problem, hint, { file, line: position + 1 });
    if (line.trim() === '') continue;
    const entry = objectIn(line);
    const isIri = (value: unknown): boolean => typeof value === 'string' && /^[a-z][a-z\d+.-]*:/i.test(value);
    if (!entry && line.startsWith('{') && position === lines.length - 1)
      warn(`${file}:${position + 1}: left out a line that was cut short`);
    else if (entry?.format === HEADER.format) {
      if (entry.version !== HEADER.version)
        throw refuse(
          `the decisions have version ${String(entry.version)}`,
          'Use the newer samewise that wrote them.',
        );
      hasHeader = true;
    } else if (!hasHeader)
      throw refuse('it is not a file of review decisions', 'Name another file with --decisions.');
    else if (
      entry &&
      isIri(entry.left) &&
      isIri(entry.right) &&
      DECISION_KINDS.some((kind) => kind === entry.decision)
    )
      decisions.push(entry as unknown as Decision);
    else
      throw refuse(
        'the line is not a decision',
        'Correct or remove it. Its form is {"left": IRI, "right": IRI, "decision": "accept"}.',
      );
  }
  return decisions;
}

/** There are none until the file is made. With the data, decisions follow their rows. */
export async function readDecisions(
  file: string | undefined,
  warn: (message: string) => void,
  data?: Store,
): Promise<Decisions> {
  if (file === undefined || !existsSync(file)) return new Decisions(file ?? '');
  try {
    const lines = decisionsIn(new TextDecoder().decode(await readFile(file)), file, warn);
    return data ? standingDecisions(file, lines, data, warn) : new Decisions(file, lines);
  } catch (error) {
    throw fileError(error, 'read', file);
  }
}

/** Removes a last line that a crash cut short, and gives what must come before the next line. */
async function preamble(handle: FileHandle): Promise<string> {
  const header = `${JSON.stringify(HEADER)}\n`;
  const { size } = await handle.stat();
  if (
    size > 0 &&
    (await handle.read(Buffer.alloc(1), 0, 1, size - 1)).buffer[0] === LINE_FEED &&
    size >= header.length
  )
    return '';
  const { buffer: bytes } = await handle.read(Buffer.alloc(size), 0, size, 0);
  const lastLine = bytes.lastIndexOf(LINE_FEED) + 1;
  if (objectIn(bytes.toString('utf8', lastLine).trim())) return '\n';
  await handle.truncate(lastLine);
  return holdsDecisions(bytes.toString('utf8', 0, lastLine)) ? '' : header;
}

/** They are on disk when this resolves. */
export async function appendDecisions(file: string, decisions: readonly Decision[]): Promise<void> {
  const at = new Date();
  const lines = decisions.map((decision) => `${JSON.stringify({ ...decision, at })}\n`);
  try {
    const isNew = !existsSync(file);
    const handle = await open(file, 'a+');
    try {
      await handle.appendFile((await preamble(handle)) + lines.join(''));
      await handle.sync();
    } finally {
      await handle.close();
    }
    if (!isNew || process.platform === 'win32') return;
    const folder = await open(dirname(file));
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    throw fileError(error, 'write', file);
  }
}
