import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { MAIN, scenario, start } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX } from '../support/library.js';
import { server } from '../support/servers.js';

test('Ctrl-C leaves the earlier output, and nothing else', async () => {
  const { url, requests } = await server(() => undefined);
  const path = folder({ 'links.nt': 'earlier' });
  const { child, ended } = start(
    process.execPath,
    [MAIN, 'link', '-e', url, '-o', path('links.nt')],
    scenario,
  );
  await vi.waitUntil(() => requests.length > 0, 30_000);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: '' });
  expect([readdirSync(path()), readFileSync(path('links.nt'), 'utf8')]).toEqual([['links.nt'], 'earlier']);
});

test('a closed pipe ends the run quietly', async () => {
  const input = Array.from({ length: 100_000 }, (_, number) => `<${EX}a> <${EX}n> "${number}" .\n`).join('');
  const { child, ended } = start(process.execPath, [MAIN, 'saturate', '-d', '-'], { input });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});
