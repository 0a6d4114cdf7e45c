import { get as rawGet } from 'node:http';
import { expect, test } from 'vitest';
import { spawned } from '../support/command.js';
import { catalogue, serving } from '../support/serving.js';

test('other hosts and origins are refused, and a token is demanded once there is one', async () => {
  const path = catalogue();
  const statusAt = (url: string, headers: Record<string, string>) =>
    new Promise((resolve) => rawGet(url, { headers }, (response) => resolve(response.resume().statusCode)));
  const { url } = await serving(path(), ['--allow-origin', 'https://friend.example']);
  const cases = [
    ['/', { host: 'other.example' }, 403],
    ['/', { host: 'localhost:1' }, 200],
    ['/sparql', { origin: 'https://other.example' }, 403],
    ['/sparql', { origin: 'null' }, 403],
    ['/sparql', { origin: 'http://127.0.0.1:3333' }, 403],
    ['/sparql', { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' }, 403],
    ['/sparql', { origin: 'https://friend.example' }, 200],
    ['/reconcile', { origin: 'http://127.0.0.1:3333' }, 200],
    ['/static/../../package.json', {}, 404],
  ] as const;
  for (const [route, headers, status] of cases)
    expect([route, headers, await statusAt(url + route, headers)]).toEqual([route, headers, status]);

  expect(await spawned(['serve', '--host', '0.0.0.0'], { cwd: path() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('SAMEWISE_TOKEN'),
  });
  expect((await spawned(['serve', '--port', new URL(url).port], { cwd: path() })).stderr).toContain(
    'the port is in use',
  );
  const guarded = await serving(path(), [], { SAMEWISE_TOKEN: 'secret' });
  const given = ['', 'Bearer wrong', 'Bearer secret', `Basic ${btoa('anyone:secret')}`];
  expect(await Promise.all(given.map((authorization) => statusAt(guarded.url, { authorization })))).toEqual([
    401, 401, 200, 200,
  ]);
  expect((await guarded.get('/reconcile', { queries: '{}' })).status).toBe(401);
});
