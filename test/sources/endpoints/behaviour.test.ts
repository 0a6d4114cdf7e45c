import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { type FaultName, FAULTS, faulty } from '../../../mocks/faults.js';
import { answering, oxigraph } from '../../../mocks/upstreams.js';
import { Random } from '../../../scripts/random.js';
import { jsonLines, spawned } from '../../support/command.js';
import { folder } from '../../support/folder.js';
import { EX, openWith, turtle } from '../../support/library.js';
import { server } from '../../support/servers.js';

const people = (count: number, text: (number: number) => string) =>
  Array.from({ length: count }, (_, number) => text(number)).join('\n');
const LOCAL = people(30, (number) => `:l${number} :name "n${number}" .`);
const REMOTE = oxigraph(turtle(people(30, (number) => `:r${number} :label "n${number}" .`)));
const RULE = '# @name by-name\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :label ?n }';

const opened = (url: string, settings = {}, options = {}) =>
  openWith(LOCAL, RULE, {
    endpoints: { remote: { url, retryDelay: 0, predicates: [':label'], ...settings } },
    ...options,
  });

const spoiled = (fault: FaultName, mostInRow: number) =>
  server(faulty(REMOTE, { faults: [fault], rate: 1, mostInRow }, new Random(1)));

describe.each(Object.keys(FAULTS) as FaultName[])('%s', (fault) => {
  const settings = { timeout: fault === 'stall' ? 0.15 : 60 };

  test('is overcome when it passes', async () => {
    const answer = await (
      await opened((await spoiled(fault, 1)).url, settings)
    ).ask(':l1', ':r1', { goal: 'same' });
    expect(answer).toMatchObject({ verdict: 'same', complete: true });
  });

  test('makes the result incomplete when it lasts, and the endpoint is soon left alone', async () => {
    const { url, requests } = await spoiled(fault, Infinity);
    const found = await (await opened(url, settings)).link();
    expect(found).toMatchObject({
      links: [],
      complete: false,
      warnings: expect.arrayContaining([expect.stringMatching(/^remote: /)]),
    });
    expect(requests.length).toBeLessThan(50);
  });
});

test.each([
  ['announced', { rows: 7, isAnnounced: true }, {}],
  ['configured', { rows: 7, isAnnounced: false }, { maxRows: 7 }],
  ['round', { rows: 10, isAnnounced: false }, {}],
])('a row cap that is %s is got round', async (_, cap, settings) => {
  const { url } = await server(faulty(REMOTE, { faults: [], rate: 0, mostInRow: 0, cap }, new Random(1)));
  const { links, complete } = await (await opened(url, settings)).link();
  expect([links.length, complete]).toEqual([30, true]);
});

test('Retry-After is honoured', async () => {
  const times: number[] = [];
  const { url } = await server((request, response) =>
    times.push(Date.now()) === 1
      ? response.writeHead(429, { 'retry-after': '1' }).end()
      : answering(REMOTE)(request, response),
  );
  expect((await (await opened(url)).ask(':l1', ':r1', { goal: 'same' })).complete).toBe(true);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
});

test('an endpoint that asks for a long pause gets it, and the answer says so', async () => {
  const { url, requests } = await server((_, response) =>
    response.writeHead(429, { 'retry-after': '86400' }).end(),
  );
  const samewise = await opened(url, { concurrency: 1 });
  for (const entity of [':l1', ':l2'])
    expect((await samewise.ask(entity, ':r1')).warnings.join()).toContain('asks for no requests before');
  expect(requests).toHaveLength(1);
});

test('concurrency and rate are limited', async () => {
  const seen = { open: 0, most: 0, times: [] as number[] };
  const { url } = await server(async (request, response) => {
    seen.most = Math.max(seen.most, ++seen.open);
    seen.times.push(Date.now());
    await new Promise((resolve) => setTimeout(resolve, 150));
    seen.open--;
    await answering(REMOTE)(request, response);
  });
  await (await opened(url, { batchSize: 10, concurrency: 2 })).link();
  expect(seen.most).toBe(2);
  const start = Date.now();
  const { stats } = await (await opened(url, { requestsPerSecond: 2, entities: [':r'] })).link();
  expect(Date.now() - start).toBeGreaterThanOrEqual(490 * (stats.requests - 1));
});

test('a failure is not remembered: the next call asks again', async () => {
  let isUp = false;
  const { url } = await server((request, response) =>
    isUp ? answering(REMOTE)(request, response) : response.writeHead(503).end(),
  );
  const samewise = await opened(url);
  expect(await samewise.ask(':l1', ':r1')).toMatchObject({ verdict: 'unknown', complete: false });
  isUp = true;
  expect(await samewise.ask(':l1', ':r1')).toMatchObject({ verdict: 'same', complete: true });
  expect((await samewise.ask(':l1', ':r1')).stats.requests).toBe(0);
});

test("one endpoint's failure leaves another's proof standing", async () => {
  const [good, bad] = [
    await server(answering(REMOTE)),
    await server((_, response) => response.writeHead(404).end()),
  ];
  const answer = await (
    await openWith(LOCAL, RULE, { endpoints: { bad: bad.url, good: good.url } })
  ).ask(':l1', ':r1');
  expect(answer).toMatchObject({
    verdict: 'same',
    complete: false,
    warnings: ['bad: HTTP 404; check the URL'],
  });
});

test.each([
  [{ requests: 0 }, 'budget.requests'],
  [{ importedFacts: 5 }, 'budget.importedFacts'],
])('the budget %o is kept, and named', async (budget, name) => {
  const { complete, warnings, stats } = await (
    await opened((await server(answering(REMOTE))).url)
  ).link({ budget });
  expect([complete, warnings.join()]).toEqual([false, expect.stringContaining(name)]);
  for (const [kind, most] of Object.entries(budget)) expect(stats[kind]).toBeLessThanOrEqual(most);
});

test('the time budget and a signal each end a request that hangs', async () => {
  const samewise = await opened((await server(() => undefined)).url);
  expect((await samewise.ask(':l1', ':r1', { budget: { seconds: 0.2 } })).warnings.join()).toContain(
    'budget.seconds',
  );
  await expect(samewise.ask(':l1', ':r1', { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('a download is sent within its budget, and else refused by the name of the rule', async () => {
  const similar =
    '# @name similar\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :label ?m FILTER(sw:levenshtein(?n, ?m) > 0.99) }';
  const endpoints = { remote: (await server(answering(REMOTE))).url };
  expect((await (await openWith(LOCAL, similar, { endpoints })).link()).links).toHaveLength(30);
  const refused = await (await openWith(LOCAL, similar, { endpoints, budget: { downloadRows: 29 } })).link();
  expect(refused).toMatchObject({
    complete: false,
    warnings: [expect.stringMatching(/^rule similar at remote: .*29 rows/)],
  });
});

test('an IRI that SPARQL cannot write is skipped with a warning, and the rest of its batch is answered', async () => {
  const { url, requests } = await server(answering(REMOTE));
  const { answers } = await (
    await opened(url)
  ).askAll([
    [`${EX}a> } DROP ALL #`, ':r1'],
    [':l2', ':r2'],
  ]);
  expect(answers.map(({ verdict }) => verdict)).toEqual(['unknown', 'same']);
  const alone = await (await opened(url)).ask(`${EX}a> } DROP ALL #`, ':r1');
  expect(alone).toMatchObject({
    complete: false,
    warnings: [expect.stringContaining('SPARQL cannot write')],
  });
  expect(requests.filter(({ query }) => query.includes('DROP'))).toEqual([]);
});

test('a join through a blank node that needs a second query is incomplete', async () => {
  const { url } = await server(answering(oxigraph(turtle(':r :address [ :road "Quai" ] .'))));
  const rules =
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :street ?s . ?y :address ?a . ?a :place ?s } RULE { ?a :place ?s } WHERE { ?a :road ?s }';
  const answer = await (
    await openWith(':l :street "Quai" .', rules, { endpoints: { remote: url } })
  ).ask(':l', ':r');
  expect(answer).toMatchObject({
    verdict: 'unknown',
    complete: false,
    warnings: [expect.stringContaining('blank nodes')],
  });
});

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
