import { QueryEngine } from '@comunica/query-sparql';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { EX, openWith } from '../support/library.js';
import { server } from '../support/servers.js';
import { catalogue, serving } from '../support/serving.js';

const query = 'SELECT ?y { :curie owl:sameAs ?y }';
const CURIE = 'http://remote.example/curie';

test('Comunica and a second samewise use it as an endpoint', async () => {
  const url = `${(await serving(catalogue()())).url}/sparql`;
  const stream = await new QueryEngine().queryBindings(
    `SELECT ?y { <${EX}curie> <http://www.w3.org/2002/07/owl#sameAs> ?y }`,
    { sources: [url] },
  );
  expect((await stream.toArray()).map((row) => row.get('y').value)).toEqual([CURIE]);
  const second = await openWith(
    ':mine :called "Marie Curie" ; :day "1867-11-7"^^xsd:date .',
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :called ?n ; :day ?b . ?y :name ?n ; :born ?b }',
    { endpoints: { first: url } },
  );
  expect(await second.ask(':mine', CURIE, { goal: 'same' })).toMatchObject({
    verdict: 'same',
    complete: true,
  });
});

test('where its own endpoint fails, each protocol says so, and a second samewise passes that on', async () => {
  const broken = await server((_, response) => response.writeHead(404).end());
  const { get, json, url } = await serving(catalogue({ url: broken.url })());
  const response = await get('/sparql', { query });
  expect(response.headers.get('samewise-complete')).toBe('false');
  expect(await response.json()).toMatchObject({
    complete: false,
    warnings: [expect.stringContaining('HTTP 404')],
  });
  expect(await json('/api/ask', { left: ':curie', right: 'r:curie' })).toMatchObject({
    verdict: 'unknown',
    complete: false,
  });
  expect((await get('/reconcile', { queries: '{"q":{"query":"Nobody"}}' })).status).toBe(503);
  const second = await open({
    endpoints: { first: { url: `${url}/sparql`, retries: 0, predicates: ['owl:sameAs'] } },
  });
  expect(await second.ask(`${EX}curie`, CURIE, { goal: 'same' })).toMatchObject({
    verdict: 'unknown',
    complete: false,
  });
});

test('a query that an endpoint never answers costs its batch nothing but time', async () => {
  const empty = JSON.stringify({ head: { vars: [] }, results: { bindings: [] } });
  const slow = await server((request, response) => {
    if (!request.query.includes('Tardy'))
      response.writeHead(200, { 'content-type': 'application/sparql-results+json' }).end(empty);
  });
  const endpoint = { url: slow.url, predicates: ['rdfs:label'], batchSize: 1, concurrency: 16 };
  const { json } = await serving(catalogue(endpoint)(), ['--max-seconds', '6']);
  const queries = JSON.stringify({ slow: { query: 'Tardy' }, quick: { query: 'Nobody' } });
  expect(await json('/reconcile', { queries })).toEqual({
    slow: { error: expect.objectContaining({ message: expect.stringContaining('budget') }) },
    quick: { result: [] },
  });
});
