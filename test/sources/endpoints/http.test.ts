import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { answering } from '../../../mocks/upstreams.js';
import { jsonLines, spawned } from '../../support/command.js';
import { folder } from '../../support/folder.js';
import { EX, turtle } from '../../support/library.js';
import { LOCAL, opened, REMOTE, RULE } from '../../support/people.js';
import { server } from '../../support/servers.js';

test('a server that takes only GET is asked that way', async () => {
  const { url } = await server((request, response) =>
    request.method === 'GET' ? answering(REMOTE)(request, response) : response.writeHead(405).end(),
  );
  expect((await (await opened(url)).link()).links).toHaveLength(30);
});

describe('headers', () => {
  test('the User-Agent names the tool and the contact, on one line', async () => {
    const { url, requests } = await server(answering(REMOTE));
    await (await opened(url, {}, { contact: 'me@example.org\r\nX: y' })).ask(':l1', ':r1');
    expect(requests[0].headers['user-agent']).toMatch(/^samewise\/[\d.]+ \(me@example\.org\?\?X: y\)$/);
  });

  test('credentials go to their own host only, and into no message or cache', async () => {
    vi.stubEnv('TEST_TOKEN', 'hunter2');
    const cache = folder()();
    const other = await server(answering(REMOTE));
    const own = await server((_, response) => response.writeHead(307, { location: other.url }).end());
    const auth = { bearerEnv: 'TEST_TOKEN' };
    expect((await (await opened(own.url, { auth }, { cache })).ask(':l1', ':r1')).verdict).toBe('same');
    expect([own, other].map(({ requests }) => requests[0].headers.authorization)).toEqual([
      'Bearer hunter2',
      undefined,
    ]);
    for (const file of cacheFiles(cache)) expect(readFileSync(file, 'utf8')).not.toContain('hunter2');

    const echo = await server(({ headers }, response) =>
      response.writeHead(401).end(`bad ${headers.authorization}`),
    );
    const { warnings } = await (
      await opened(echo.url, { auth: { usernameEnv: 'TEST_TOKEN', passwordEnv: 'TEST_TOKEN' } })
    ).ask(':l1', ':r1');
    expect(warnings[0]).toContain('bad Basic ***');
    await expect(opened(own.url, { auth: { bearerEnv: 'TEST_UNSET' } })).rejects.toThrow(
      'TEST_UNSET is not set',
    );
  });

  test('the proxy variables are used', async () => {
    const [proxy, endpoint] = [await server(answering(REMOTE)), await server(answering(REMOTE))];
    const path = folder({ 'local.ttl': turtle(LOCAL), 'rules.srl': `PREFIX : <${EX}>\n${RULE}` });
    const args = ['ask', ':l1', ':r1', '--json', '-d', 'local.ttl', '-r', 'rules.srl', '-e', endpoint.url];
    const { stdout } = await spawned(args, {
      cwd: path(),
      env: { http_proxy: new URL(proxy.url).origin, no_proxy: '', NO_PROXY: '' },
    });
    expect(jsonLines(stdout)[0].verdict).toBe('same');
    expect([endpoint.requests.length, proxy.requests[0].url.href]).toEqual([0, endpoint.url]);
  });
});

const cacheFiles = (cache: string) =>
  readdirSync(cache, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(cache, name));

describe('the cache', () => {
  test('serves later runs, in any batches, until it expires; offline, a miss is incomplete', async () => {
    const cache = folder()();
    const { url } = await server(answering(REMOTE));
    const ask = async (entity: string, options = {}) =>
      (await opened(url, {}, { cache, ...options })).ask(entity, ':r1', { goal: 'same' });
    await (
      await opened(url, {}, { cache })
    ).askAll(
      [
        [':l1', ':r1'],
        [':l2', ':r2'],
      ],
      { goal: 'same' },
    );
    expect(await ask(':l1')).toMatchObject({ verdict: 'same', stats: { requests: 0 } });
    expect(await ask(':l1', { offline: true })).toMatchObject({ verdict: 'same', complete: true });
    expect(await ask(':l3', { offline: true })).toMatchObject({ complete: false, stats: { requests: 0 } });
    expect(
      (await ask(':l1', { cache: { directory: cache, expiryHours: 0 } })).stats.requests,
    ).toBeGreaterThan(0);
  });

  test('is shared by two runs at once, and a damaged file is fetched again', async () => {
    const cache = folder()();
    const { url } = await server(answering(REMOTE));
    const warnings: string[] = [];
    const link = async () =>
      (await opened(url, { batchSize: 7 }, { cache, onWarning: (text) => warnings.push(text) })).link();
    await Promise.all([link(), link()]);
    expect((await link()).stats.requests).toBe(0);
    for (const file of cacheFiles(cache))
      writeFileSync(file, readFileSync(file, 'utf8').replace('/r1>', '/r2>'));
    const again = await link();
    expect(
      again.links.filter(({ left, right }) => left.value.replace('/l', '/r') === right.value),
    ).toHaveLength(30);
    expect(warnings).toEqual([expect.stringContaining('damaged cache file')]);
  });
});
