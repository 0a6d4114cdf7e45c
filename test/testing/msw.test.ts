import { setupServer } from 'msw/node';
import { DataFactory, Parser, Store } from 'n3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { sparqlHandler } from '../../src/testing/index.js';
import { EX, turtle } from '../support/library.js';

const URL = 'http://127.0.0.1:1/sparql';
const mock = setupServer();
beforeAll(() => mock.listen({ onUnhandledRequest: 'error' }));
afterAll(() => mock.close());

test('the handler evaluates any query', async () => {
  mock.resetHandlers(sparqlHandler(URL, turtle(':a :n 1, 2 .')));
  const response = await fetch(URL, {
    method: 'POST',
    headers: { 'content-type': 'application/sparql-query' },
    body: 'SELECT (SUM(?n) AS ?t) { ?s ?p ?n }',
  });
  expect((await response.json()).results.bindings[0].t.value).toBe('3');
  expect((await fetch(`${URL}?query=nonsense`)).status).toBe(400);
});

test('RDF/JS goes in and comes out, language tags intact, through an injected fetch', async () => {
  mock.resetHandlers(sparqlHandler(URL, new Parser().parse(turtle(':r :label "Ada"@en .'))));
  let calls = 0;
  const samewise = await open({
    prefixes: { '': EX },
    data: [new Store(new Parser().parse(turtle(':l :name "Ada" .')))],
    rules: [{ text: 'RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :label ?n }' }],
    languages: ['en'],
    endpoints: { remote: URL },
    fetch: (...args) => (calls++, fetch(...args)),
  });
  const { proofs, stats } = await samewise.ask(DataFactory.namedNode(`${EX}l`), ':r');
  expect(proofs.same.premises[1].fact.object.equals(DataFactory.literal('Ada', 'en'))).toBe(true);
  expect(stats).toEqual({ requests: calls, importedFacts: 1 });
});

test.each([
  ['SELECT ?v { :a :n ?v } ORDER BY DESC(?v) STR(?v) LIMIT 2', ['2', '01']],
  ['SELECT ?v { ?v :n 01 }', [`${EX}a`]],
  ['SELECT ?v { GRAPH ?v { :b :n 1 } }', [`${EX}g`]],
])('the handler answers %s', async (query, expected) => {
  mock.resetHandlers(sparqlHandler(URL, turtle(':a :n 1, 2, 01 . :g { :b :n 1 }')));
  const response = await fetch(`${URL}?query=${encodeURIComponent(`PREFIX : <${EX}> ${query}`)}`);
  expect((await response.json()).results.bindings.map(({ v }) => v.value)).toEqual(expected);
});
