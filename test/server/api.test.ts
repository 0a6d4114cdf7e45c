import { appendFileSync, readFileSync } from 'node:fs';
import { get as rawGet } from 'node:http';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test, vi } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { lines, samewise, spawned } from '../support/command.js';
import { folder } from '../support/folder.js';
import { server } from '../support/servers.js';
import { catalogue, REMOTE_PEOPLE, serving } from '../support/serving.js';

const pair = (name: string) => ({ left: `:${name}`, right: `r:${name}` });

test('/api/ask gives the JSON of the command, as its OpenAPI description says', async () => {
  const path = catalogue();
  const { json, get } = await serving(path());
  const { components } = await json('/api/openapi.json');
  const fits = (name: string) =>
    new Ajv2020({ strict: false }).compile({ components, $ref: `#/components/schemas/${name}` });
  const command = await samewise(['ask', ':curie', 'r:curie', '--json'], { cwd: path() });
  expect(await json('/api/ask', pair('curie'))).toEqual(JSON.parse(command.stdout));
  const answers = await Promise.all(['curie', 'meitner', 'bohr'].map((name) => json('/api/ask', pair(name))));
  expect(answers.map(({ verdict }) => verdict)).toEqual(['same', 'unknown', 'conflict']);
  expect(answers.filter((answer) => !fits('Answer')(answer))).toEqual([]);
  for (const [parameters, message] of [
    [{ left: ':curie' }, '"right" is missing'],
    [{ left: ':curie', right: 'q:x' }, 'unknown prefix'],
    [{ ...pair('curie'), threshold: '2' }, 'from 0 to 1'],
  ]) {
    const response = await get('/api/ask', parameters);
    const body = await response.json();
    expect([response.status, fits('Failure')(body), body.error.message]).toEqual([
      400,
      true,
      expect.stringContaining(message),
    ]);
  }
  expect((await get('/api/ask', {}, { method: 'DELETE' })).status).toBe(405);
});

test('decisions count in answers, exports, the command and learn, and can be undone', async () => {
  const path = catalogue();
  const { json, get, decide } = await serving(path());
  const exported = async () =>
    lines(await (await get('/api/links', { format: 'csv' })).text())
      .slice(1)
      .map((line) => /\/(\w+),/.exec(line)[1]);
  expect(await exported()).toEqual(['curie']);
  expect((await json('/api/workbench/queue')).open.map(({ reason }) => reason)).toEqual([
    'conflict',
    'uncertain',
    'uncertain',
  ]);
  await decide(':meitner', 'r:meitner', 'accept');
  await decide('r:script', ':script', 'reject');
  await decide(':bohr', 'r:bohr', 'accept');
  expect(await json('/api/ask', pair('meitner'))).toMatchObject({
    verdict: 'same',
    probability: 1,
    proofs: { same: { source: 'samewise.decisions.jsonl' } },
  });
  expect((await json('/api/ask', pair('script'))).verdict).toBe('different');
  expect(await exported()).toEqual(['bohr', 'curie', 'meitner']);
  expect((await samewise(['link', '--format', 'csv'], { cwd: path() })).stdout).toBe(
    await (await get('/api/links', { format: 'csv' })).text(),
  );
  const learned = JSON.parse((await samewise(['learn', '--train', '1', '--json'], { cwd: path() })).stdout);
  expect(learned.weights.name).toBeCloseTo(0.5, 2);

  await samewise(['compile', '-o', 'all.snapshot'], { cwd: path() });
  await get('/api/workbench/link', {}, { method: 'POST' });
  await exported();
  await decide(':meitner', 'r:meitner', 'undo');
  expect(await exported()).toEqual(['bohr', 'curie']);
  expect(
    (await samewise(['ask', ':meitner', 'r:meitner', '--snapshot', 'all.snapshot'], { cwd: path() })).stdout,
  ).toMatch(/^unknown/);
});

test('kill -9 loses no acknowledged decision, even with a line cut short', async () => {
  const path = catalogue();
  const acknowledged: string[] = [];
  for (const round of [0, 1, 2]) {
    const { decide, kill } = await serving(path());
    const reviewer = async (number: number) => {
      for (let count = 0; ; count++) {
        const name = `p${round}_${number}_${count}`;
        if (!(await decide(`:${name}`, `r:${name}`, 'accept').catch(() => undefined))?.ok) return;
        if (acknowledged.push(name) === 25 * (round + 1)) void kill();
      }
    };
    await Promise.all([0, 1, 2, 3].map(reviewer));
    appendFileSync(path('samewise.decisions.jsonl'), '{"left":"http://exa');
  }
  const { decided } = await (await serving(path())).json('/api/workbench/queue', { limit: 1000 });
  expect(acknowledged.length).toBeGreaterThanOrEqual(75);
  expect(decided.map(({ left }) => left.short.slice(1))).toEqual(expect.arrayContaining(acknowledged));
});

test('decisions of version 1 open, and a later version or a bad line is refused with its place', async () => {
  const path = catalogue();
  const stored = readFileSync(
    new URL('../fixtures/version-1/samewise.decisions.jsonl', import.meta.url),
    'utf8',
  );
  const ask = (text: string) =>
    samewise(['ask', ':meitner', 'r:meitner', '--decisions', path('other.jsonl', text)], { cwd: path() });
  expect((await ask(`\uFEFF${stored.replaceAll('\n', '\r\n')}`)).stdout).toMatch(/^same/);
  expect((await ask(stored.replace('"version":1', '"version":2'))).stderr).toContain(
    'other.jsonl:1: the decisions have version 2',
  );
  expect((await ask(stored.replace('reject', 'refuse'))).stderr).toContain(
    'other.jsonl:2: the line is not a decision',
  );
});

test('a decision that cannot be saved is not acknowledged, and does not count', async () => {
  const { decide, json } = await serving(catalogue()(), ['--decisions', 'missing/decisions.jsonl']);
  expect((await decide(':meitner', 'r:meitner', 'accept')).status).toBe(500);
  expect((await json('/api/ask', pair('meitner'))).verdict).toBe('unknown');
});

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

test('a query that never ends gets 503 and holds up no other, and so does one that takes too much memory', async () => {
  const facts = Array.from(
    { length: 3000 },
    (_, number) => `<urn:s${number}> <urn:p> "${'a'.repeat(40)}${number}" .`,
  );
  const path = folder({ 'data.nt': facts.join('\n') });
  const { get, json } = await serving(path(), ['-d', 'data.nt', '--max-seconds', '5', '--max-memory', '256']);
  const endless = get('/sparql', { query: 'ASK { ?s ?p ?o FILTER(REGEX(?o, "^(a+)+$")) }' });
  expect(await Promise.race([endless, json('/api/ask', { left: 'urn:s1', right: 'urn:s2' })])).toMatchObject({
    verdict: 'unknown',
  });
  expect((await endless).status).toBe(503);
  expect((await get('/sparql', { query: 'SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }' })).status).toBe(503);
  expect(await json('/sparql', { query: 'ASK { <urn:s1> ?p ?o }' })).toMatchObject({ boolean: true });
});

test('too much at once gets 413 or 429, and hanging up cancels the request to the endpoint', async () => {
  let open = 0;
  const stalling = await server((_, response) => void (open++, response.on('close', () => open--)));
  const { get } = await serving(catalogue({ url: stalling.url })(), [
    '--max-requests',
    '1',
    '--max-body',
    '100',
  ]);
  expect(
    (await get('/sparql', {}, { method: 'POST', body: new URLSearchParams({ query: ' '.repeat(200) }) }))
      .status,
  ).toBe(413);
  const chunked = (text: string) =>
    get(
      '/sparql',
      {},
      {
        method: 'POST',
        headers: { 'content-type': 'application/sparql-query' },
        body: new Blob([text]).stream(),
        duplex: 'half',
      },
    );
  expect([(await chunked(' '.repeat(200_000))).status, (await chunked('SELECT {')).status]).toEqual([
    413, 400,
  ]);
  const client = new AbortController();
  get('/api/ask', pair('curie'), { signal: client.signal }).catch(() => undefined);
  await vi.waitUntil(() => open > 0, { timeout: 30_000 });
  expect((await get('/api/ask', pair('bohr'))).status).toBe(429);
  client.abort();
  await vi.waitUntil(() => open === 0, { timeout: 10_000 });
  expect((await get('/api/openapi.json')).status).toBe(200);
});

test('what an endpoint has sent expires', async () => {
  let upstream = oxigraph(REMOTE_PEOPLE);
  const { url } = await server(answering((query) => upstream(query)));
  const { json } = await serving(catalogue({ url })(), ['--expiry', '1']);
  expect((await json('/api/ask', pair('meitner'))).verdict).toBe('unknown');
  upstream = oxigraph(REMOTE_PEOPLE.replace('1878-11-07', '1878-11-17'));
  await expect
    .poll(async () => (await json('/api/ask', pair('meitner'))).verdict, { timeout: 30_000, interval: 300 })
    .toBe('same');
});
