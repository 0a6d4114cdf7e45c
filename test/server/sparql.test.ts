import { Parser } from 'n3';
import { expect, test } from 'vitest';
import { server } from '../support/servers.js';
import { catalogue, serving } from '../support/serving.js';

const query = 'SELECT ?y { :curie owl:sameAs ?y }';
const CURIE = 'http://remote.example/curie';

test('/sparql follows the protocol', async () => {
  const { get, url } = await serving(catalogue()());
  const post = (type: string, body: string) =>
    get('/sparql', {}, { method: 'POST', headers: { 'content-type': type }, body });
  const responses = [
    await get('/sparql', { query }),
    await post('application/sparql-query', query),
    await post('application/x-www-form-urlencoded', `${new URLSearchParams({ query })}`),
  ];
  for (const response of responses) {
    expect(response.headers.get('samewise-complete')).toBe('true');
    expect(await response.json()).toEqual({
      head: { vars: ['y'] },
      results: { bindings: [{ y: { type: 'uri', value: CURIE } }] },
    });
  }
  const accepting = (accept: string, text = query) =>
    get('/sparql', { query: text }, { headers: { accept } });
  expect(await (await accepting('application/sparql-results+xml;q=0.5, text/csv')).text()).toBe(
    `y\r\n${CURIE}\r\n`,
  );
  expect(await (await accepting('application/sparql-results+xml')).text()).toContain(`<uri>${CURIE}</uri>`);
  expect(
    new Parser().parse(
      await (await accepting('text/turtle', 'CONSTRUCT WHERE { :curie owl:sameAs ?y }')).text(),
    ),
  ).toHaveLength(1);
  const asXml = (text: string) => accepting('application/rdf+xml', text);
  expect(await (await asXml('CONSTRUCT WHERE { :curie owl:sameAs ?y }')).text()).toContain(
    `rdf:resource="${CURIE}"`,
  );
  expect((await asXml('CONSTRUCT { :curie <http://example.org/1> 1 } {}')).status).toBe(406);
  expect((await accepting('image/png')).status).toBe(406);
  expect(await (await get('/sparql')).text()).toContain(`#endpoint> <${url}/sparql>`);
  expect((await post('text/plain', query)).status).toBe(415);

  const outside = await server((_, response) => response.end());
  const refused = [
    post('application/sparql-update', 'CLEAR ALL'),
    get('/sparql', { query: `LOAD <${outside.url}>` }),
    get('/sparql', { query: 'SELECT {' }),
    get('/sparql', { query, 'default-graph-uri': outside.url }),
    get('/sparql', { query: `SELECT * FROM <${outside.url}> { ?s ?p ?o }` }),
    ...[
      '%s',
      'FILTER EXISTS { %s }',
      'BIND(EXISTS { %s } AS ?x)',
      '{ SELECT ?s { ?s :name ?n } ORDER BY (EXISTS { %s }) }',
      '{ SELECT (SUM(IF(EXISTS { %s }, 1, 0)) AS ?c) { ?s :name ?n } }',
      '?s :name ?n OPTIONAL { ?s :born ?b FILTER(!EXISTS { %s }) }',
    ].map((around) =>
      get('/sparql', {
        query: `SELECT * { ${around.replace('%s', `SERVICE SILENT <${outside.url}> { ?s ?p ?o }`)} }`,
      }),
    ),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual(refused.map(() => 400));
  expect(outside.requests).toEqual([]);
});
