import { expect, test, vi } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { folder } from '../support/folder.js';
import { server } from '../support/servers.js';
import { catalogue, pair, REMOTE_PEOPLE, serving } from '../support/serving.js';

test('a query that never ends gets 503 and holds up no other, and so does one that takes too much memory', async () => {
  const facts = Array.from(
    { length: 3000 },
    (_, number) => `<urn:s${number}> <urn:p> "${'a'.repeat(40)}${number}" .`,
  );
  const path = folder({ 'data.nt': facts.join('\n') });
  // The last query must start a new worker within the limit, also on a busy machine.
  const { get, json } = await serving(path(), [
    '-d',
    'data.nt',
    '--max-seconds',
    '12',
    '--max-memory',
    '256',
  ]);
  const endless = get('/sparql', {
    query: 'ASK { ?s ?p ?o . ?a ?b ?c . ?d ?e ?f FILTER(CONCAT(?o, ?c, ?f) = "") }',
  });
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
