import { spawn } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mavenClassPath } from '../install.js';
import { freePort, type TestServer, whenServing } from './process.js';

export function blazegraphClassPath(): string {
  const classPath = mavenClassPath('com.blazegraph:bigdata-core:2.1.4');
  if (!classPath) throw new Error('Maven could not fetch Blazegraph');
  return classPath;
}

/** Starts Blazegraph, Wikidata's engine, on loopback, with these Turtle or N-Triples files loaded. */
export async function startBlazegraph(files: readonly string[]): Promise<TestServer> {
  const port = await freePort();
  const folder = await mkdtemp(join(tmpdir(), 'samewise-blazegraph-'));
  const removeFolder = (): Promise<void> => rm(folder, { recursive: true, force: true });
  // Java compiles the source in memory, so servers that start together share no class files.
  const source = join(import.meta.dirname, 'BlazegraphServer.java');
  const options = ['-Dfile.encoding=UTF-8', '-XX:+UseSerialGC', '-cp', blazegraphClassPath()];
  const child = spawn('java', [...options, source, String(port), join(folder, 'data.jnl'), ...files], {
    stdio: 'ignore',
  });
  try {
    const server = await whenServing(child, `http://127.0.0.1:${port}/sparql`);
    return { url: server.url, stop: (): Promise<void> => server.stop().then(removeFolder) };
  } catch (error) {
    await removeFolder();
    throw error;
  }
}
