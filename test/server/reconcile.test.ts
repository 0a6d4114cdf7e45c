import { expect, test } from 'vitest';
import { EX } from '../support/library.js';
import { catalogue, serving } from '../support/serving.js';

const CURIE = 'http://remote.example/curie';

test('/reconcile gives the fields of the specification, and keeps each query to itself', async () => {
  const { json, get, url } = await serving(catalogue()());
  const text = expect.stringMatching(/./);
  const service = (kind: string) => ({ service_url: `${url}/reconcile`, service_path: `/suggest/${kind}` });
  expect(await json('/reconcile')).toEqual({
    versions: ['0.2'],
    name: text,
    serviceVersion: text,
    identifierSpace: 'http://remote.example/',
    schemaSpace: text,
    defaultTypes: [{ id: text, name: text }],
    view: { url: expect.stringContaining('{{id}}') },
    suggest: { entity: service('entity'), property: service('property'), type: service('type') },
    batchSize: 10,
  });
  expect(await json('/reconcile/suggest/property', { prefix: 'born' })).toEqual({
    result: [{ id: `${EX}born`, name: ':born', description: text }],
  });
  expect((await json('/reconcile/suggest/entity', { prefix: 'meit' })).result).toMatchObject([
    { id: `${EX}meitner`, name: 'Lise Meitner' },
  ]);

  const born = (v: unknown) => [{ pid: `${EX}born`, v }];
  const queries = {
    dated: { query: 'Lise Meitner', properties: born('1878-11-07T00:00:00Z'), limit: 1 },
    bare: { query: 'Lise Meitner', type_strict: 'should' },
    other: { query: 'Lise Meitner', properties: born(['1900-01-01', 7, true]) },
    nobody: { query: 'Nobody" } #' },
    iri: { query: CURIE },
  };
  const post = (batch: string) =>
    get('/reconcile', {}, { method: 'POST', body: new URLSearchParams({ queries: batch }) });
  const results = await (await post(JSON.stringify(queries))).json();
  expect(results.dated).toEqual({
    result: [
      {
        id: 'http://remote.example/meitner',
        name: 'Lise Meitner',
        description: 'r:meitner',
        type: [],
        score: 100,
        match: true,
      },
    ],
  });
  for (const name of ['bare', 'other']) {
    expect(results[name].result[0]).toMatchObject({ id: 'http://remote.example/meitner', score: 70 });
    expect(results[name].result.filter(({ match }) => match)).toEqual([]);
  }
  expect(results.nobody).toEqual({ result: [] });
  expect(results.iri.result).toMatchObject([{ id: CURIE, name: 'Marie Curie', match: true }]);
  expect(await json('/reconcile', { queries: JSON.stringify({ bare: queries.bare }) })).toEqual({
    bare: results.bare,
  });
  expect(
    (await json('/sparql', { query: 'SELECT ?x { ?x :name "Lise Meitner" }' })).results.bindings,
  ).toHaveLength(1);
  for (const batch of ['{', '[]', '{"q":{}}', '{"q":{"query":"x","limit":0}}'])
    expect((await post(batch)).status).toBe(400);
});
