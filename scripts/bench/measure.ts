/** Times whole processes, start-up included, with GNU time for the peak memory. */
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../folders.js';

export const SEED: number = Number(process.env.SEED ?? 1);
const LIMIT_SECONDS: number = Number(process.env.LIMIT ?? 120);

/** A run is repeated, up to this often, while the total stays under `REPEAT_SECONDS`. The median counts. */
const MOST_RUNS = 5;
const REPEAT_SECONDS = 15;

export interface Run {
  readonly seconds: number;
  /** On all cores. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
  /** The file that holds its standard output. */
  readonly output: string;
  readonly stderr: string;
  /** Why it did not finish. */
  readonly failure?: string;
}

export type Command = readonly string[];

const samewise = (...args: string[]): Command => [process.execPath, join(ROOT, 'dist/cli/main.js'), ...args];
export const linesOf = (file: string): string[] => readFileSync(file, 'utf8').split('\n').filter(Boolean);

let outputs = 0;

function once(command: Command, cwd: string, output: string, limit: number): Run {
  const descriptor = openSync(output, 'w');
  const memoryFile = `${output}.memory`;
  const start = performance.now();
  const timed = ['-f', '%M %U %S', '-o', memoryFile, 'timeout', '-k', '5', String(limit), ...command];
  const { status, stderr, error } = spawnSync('/usr/bin/time', timed, {
    cwd,
    // Node reads these certificates before it runs anything, and nothing here uses TLS.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ['ignore', descriptor, 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(descriptor);
  if (error) throw new Error('The benchmark needs GNU time (Debian: time).');
  // clingo ends with 30 when it has found its one model.
  const failure =
    seconds >= limit
      ? `over ${limit} s`
      : status === 0 || status === 30
        ? undefined
        : `failed with status ${status}`;
  const [kilobytes, user, system] = linesOf(memoryFile).at(-1)!.split(' ').map(Number);
  return { seconds, cpuSeconds: user! + system!, megabytes: kilobytes! / 1024, output, stderr, failure };
}

export const median = (runs: readonly Run[]): Run =>
  runs.toSorted((one, other) => one.seconds - other.seconds)[Math.floor(runs.length / 2)]!;

export function measure(command: Command, cwd: string, limit: number = LIMIT_SECONDS): Run {
  const output = join(cwd, `output-${outputs++}`);
  const runs = [once(command, cwd, output, limit)];
  while (
    !runs[0]!.failure &&
    runs.length < MOST_RUNS &&
    runs[0]!.seconds * (runs.length + 1) < REPEAT_SECONDS
  ) {
    runs.push(once(command, cwd, output, limit));
  }
  return median(runs);
}

/** The same for a run that must succeed. */
export function measureOurs(cwd: string, ...args: string[]): Run {
  const run = measure(samewise(...args), cwd, 30 * LIMIT_SECONDS);
  if (run.failure) throw new Error(`samewise ${args.join(' ')}: ${run.failure}\n${run.stderr}`);
  return run;
}

export const peer = (file: string): string => join(import.meta.dirname, 'peers', file);
