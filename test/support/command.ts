import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { format } from 'node:util';
import { vi } from 'vitest';
import { run } from '../../src/cli/program.js';
import { ROOT } from './needs.js';

export const MAIN = join(ROOT, 'dist/cli/main.js');

/** Runs a command in the folder of the paper's example. */
export const scenario = { cwd: join(ROOT, 'configs/jacques-martin') };

interface Options {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

export function start(program: string, args: string[], { cwd = ROOT, input, env }: Options = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, ended };
}

/** Runs the built command in a process of its own. */
export const spawned = (args: string[], options?: Options) =>
  start(process.execPath, [MAIN, ...args], options).ended;

let isRunning = false;

/** Runs the command in this process, whose folder, streams and exit status it borrows. */
export async function samewise(args: string[], { cwd = ROOT, input = '' }: Omit<Options, 'env'> = {}) {
  if (isRunning) throw new Error('commands that run at once must be spawned');
  const home = process.cwd();
  process.chdir(cwd);
  isRunning = true;
  const written = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const writeTo = (parts: Buffer[]) => (data, done?) => {
    parts.push(Buffer.from(data));
    done?.();
    return true;
  };
  const stdin = Readable.from([Buffer.from(input)], { objectMode: false });
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(stdin as typeof process.stdin),
    vi.spyOn(process.stdout, 'write').mockImplementation(writeTo(written.stdout)),
    vi.spyOn(process.stderr, 'write').mockImplementation(writeTo(written.stderr)),
    vi.spyOn(console, 'log').mockImplementation((...parts) => process.stdout.write(`${format(...parts)}\n`)),
  ];
  try {
    await run(args);
    const [stdout, stderr] = [written.stdout, written.stderr].map((parts) => Buffer.concat(parts).toString());
    return { status: process.exitCode ?? 0, stdout, stderr };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.exitCode = undefined;
    process.chdir(home);
    isRunning = false;
  }
}

export const lines = (text: string) => text.split('\n').filter(Boolean);
export const jsonLines = (text: string) => lines(text).map((line) => JSON.parse(line));
