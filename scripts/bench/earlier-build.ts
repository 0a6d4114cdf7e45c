/** The command as it was at an earlier commit, to measure beside today's. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, workFolder } from '../folders.js';

/** The path of its script. It is built on first use. */
export function earlierBuild(commit: string): string {
  if (!/^[\da-f]{7,40}$/.test(commit)) throw new Error(`"${commit}" is not the hash of a commit.`);
  const folder = workFolder('peers', `samewise-${commit}`);
  const script = join(folder, 'dist/cli/main.js');
  const steps: readonly (readonly [cwd: string, program: string, ...args: string[]])[] = [
    [ROOT, 'git', 'archive', '--output', join(folder, 'source.tar'), commit],
    [folder, 'tar', '-xf', 'source.tar'],
    [folder, process.execPath, 'scripts/setup.js'],
  ];
  for (const [cwd, program, ...args] of existsSync(script) ? [] : steps)
    if (spawnSync(program, args, { cwd, stdio: ['ignore', 2, 2] }).status !== 0)
      throw new Error(`Commit ${commit} cannot be built. The clone needs its whole history.`);
  return script;
}
