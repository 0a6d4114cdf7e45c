/** Times whole processes, start-up included, with GNU time for the peak memory. */
import { spawnSync } from 'node:child_process';
import { closeSync, copyFileSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, workFolder } from '../folders.js';
import { earlierBuild } from './earlier-build.js';

export const SEED: number = Number(process.env.SEED ?? 1);
const { BESIDE } = process.env;
const LIMIT_SECONDS: number = Number(process.env.LIMIT ?? 120);

/** A run is repeated, up to this often, while the total stays under `REPEAT_SECONDS` for each program. The median counts. */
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

export const samewise = (...args: string[]): Command => [
  process.execPath,
  join(ROOT, 'dist/cli/main.js'),
  ...args,
];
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

/** The commands take turns, so that a slow spell of the machine falls on all. */
export function inTurns(
  commands: readonly Command[],
  cwd: string | readonly string[],
  limit: number = LIMIT_SECONDS,
): Run[] {
  const racers = commands.map((command, position) => {
    const folder = typeof cwd === 'string' ? cwd : cwd[position]!;
    return { command, folder, output: join(folder, `output-${outputs++}`), runs: [] as Run[] };
  });
  const seconds = REPEAT_SECONDS * commands.length;
  for (let turn = 1; turn <= MOST_RUNS; turn++)
    for (const { command, folder, output, runs } of racers)
      if (turn === 1 || (!runs[0]!.failure && runs[0]!.seconds * turn < seconds))
        runs.push(once(command, folder, output, limit));
  return racers.map(({ runs }) => median(runs));
}

export const measure = (command: Command, cwd: string, limit?: number): Run =>
  inTurns([command], cwd, limit)[0]!;

/** A folder with the files of `cwd`, in which what another build writes stays apart. */
function besideFolder(cwd: string): string {
  const folder = workFolder('bench', `beside-${process.pid}`, basename(cwd));
  for (const file of readdirSync(cwd, { withFileTypes: true }))
    if (file.isFile() && !existsSync(join(folder, file.name)) && !file.name.startsWith('output-'))
      copyFileSync(join(cwd, file.name), join(folder, file.name));
  return folder;
}

/** The same for a run that must succeed. With BESIDE, the build of that commit takes turns with it. */
export function measureOurs(cwd: string, ...args: string[]): Run {
  const earlier = BESIDE ? [[process.execPath, earlierBuild(BESIDE), ...args]] : [];
  const folders = BESIDE ? [besideFolder(cwd), cwd] : cwd;
  const [run, before] = inTurns([...earlier, samewise(...args)], folders, 30 * LIMIT_SECONDS).reverse() as [
    Run,
    Run?,
  ];
  if (run.failure) throw new Error(`samewise ${args.join(' ')}: ${run.failure}\n${run.stderr}`);
  if (before) {
    const ratio =
      before.failure ?? `${(before.seconds / run.seconds).toFixed(2)}× our ${run.seconds.toFixed(2)} s`;
    console.log(`\n- ${BESIDE}, in ${basename(cwd)}, ${args.slice(0, 4).join(' ')}: ${ratio}`);
  }
  return run;
}

export const peer = (file: string): string => join(import.meta.dirname, 'peers', file);
