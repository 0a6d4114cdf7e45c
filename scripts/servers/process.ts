import { type ChildProcess, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** A SPARQL endpoint on loopback that this process started. */
export interface TestServer {
  readonly url: string;
  stop(): Promise<void>;
}

export function isInstalled(program: string): boolean {
  return spawnSync('sh', ['-c', 'command -v "$1"', 'sh', program]).status === 0;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Waits until `child` answers queries at `url`. The child does not outlive this process. */
export async function whenServing(
  child: ChildProcess,
  url: string,
  query: string = 'SELECT * { ?s ?p ?o } LIMIT 1',
): Promise<TestServer> {
  const kill = (): void => void child.kill('SIGKILL');
  const hasEnded = (): boolean => child.exitCode !== null || child.signalCode !== null;
  process.once('exit', kill);
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    if (hasEnded()) return;
    kill();
    await once(child, 'exit');
  };
  const probe = `${url}?query=${encodeURIComponent(query)}`;
  for (let attempt = 0; attempt < 1500 && !hasEnded(); attempt++) {
    const response = await fetch(probe).catch((): undefined => undefined);
    await response?.arrayBuffer();
    if (response?.ok) return { url, stop };
    await sleep(200);
  }
  await stop();
  throw new Error(`${child.spawnfile} did not start serving ${url}`);
}
