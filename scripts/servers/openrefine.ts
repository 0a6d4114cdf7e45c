import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, type TestServer } from './process.js';

/** Starts Debian's `openrefine` on loopback, with a workspace of its own. */
export async function startOpenRefine(): Promise<TestServer> {
  const [folder, port] = [await mkdtemp(join(tmpdir(), 'samewise-openrefine-')), await freePort()];
  // Its Java process outlives the script that starts it. So they get a process group, which is ended by its id.
  const child = spawn('openrefine', ['-i', '127.0.0.1', '-p', String(port), '-d', folder, '-m', '400M'], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, TZ: 'UTC', JAVA_OPTIONS: '-Drefine.headless=true' },
  });
  const ended = once(child, 'exit');
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
  const kill = (): void => void (isRunning() && process.kill(-child.pid!, 'SIGKILL'));
  process.once('exit', kill);
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    kill();
    await ended;
    await rm(folder, { recursive: true, force: true });
  };
  const url = `http://127.0.0.1:${port}`;
  for (let attempt = 0; attempt < 600 && isRunning(); attempt++) {
    const response = await fetch(`${url}/command/core/get-version`).catch((): undefined => undefined);
    await response?.arrayBuffer();
    if (response?.ok) return { url, stop };
    await sleep(200);
  }
  await stop();
  throw new Error(`OpenRefine did not start serving ${url}`);
}
