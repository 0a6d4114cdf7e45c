import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser } from 'sparqljs';
import { describe, expect, test } from 'vitest';
import { answering, oxigraph } from '../../../mocks/upstreams.js';
import { fingerprint } from '../../../src/sources/endpoints/endpoint.js';
import { XSD } from '../../../src/terms/vocabulary.js';
import { folder } from '../../support/folder.js';
import { EX, openWith, turtle } from '../../support/library.js';
import { server } from '../../support/servers.js';

const WDT = 'http://www.wikidata.org/prop/direct/';
const serving = (facts: string) => server(answering(oxigraph(turtle(facts))));

async function link(url: string, local: string, body: string, options = {}) {
  const endpoints = { remote: { url, predicates: [':has', ':label', `${WDT}P31`, `${WDT}P21`] } };
  const rule = `RULE { ?x owl:sameAs ?y } WHERE { ${body} }`;
  const found = await (await openWith(local, rule, { endpoints, ...options })).link();
  return { ...found, targets: found.links.map(({ right }) => right.value.replace(EX, '')) };
}

/** The first clause of each query. */
const openings = (requests) => requests.map(({ query }) => (new Parser().parse(query) as never)['where'][0]);

test.each([
  '42',
  '1.5',
  '1.5e0',
  'true',
  '"1905"^^xsd:gYear',
  '"1905-07"^^xsd:gYearMonth',
  '"1905-07-09"^^xsd:date',
  '"1905-07-09T01:02:03Z"^^xsd:dateTime',
  '"1949-0-0"^^xsd:date',
])('%s is looked up, with no filter', async (value) => {
  const { url, requests } = await serving(`:r :has ${value} .`);
  const found = await link(url, `:l :value ${value} .`, '?x :value ?v . ?y :has ?v');
  expect(found).toMatchObject({ targets: ['r'], complete: true });
  expect(new Set(openings(requests).map(({ type }) => type))).toEqual(new Set(['values']));
  expect(requests.filter(({ query }) => query.includes('FILTER'))).toEqual([]);
});

describe('what is not selective', () => {
  const REMOTE = `:r :label "A" ; <${WDT}P31> :Human ; <${WDT}P21> :female ; :has :mark, "x"^^xsd:integer .
    :s :label "B" ; <${WDT}P31> :Human ; <${WDT}P21> :female ; :has :mark, "y"^^xsd:integer .`;
  const LOCAL = ':l :name "A" ; :kind :Human ; :sex :female ; :value "x"^^xsd:integer, "z"^^xsd:integer .';
  const BROAD = [`?y <${WDT}P31> :Human`, `?y <${WDT}P31> ?k`, `?y <${WDT}P21> ?s`, '?y :has :mark'];
  const OWN = '?x :name ?n ; :kind ?k ; :sex ?s ; :value ?v';
  const budget = { downloadRows: 1 };

  test.each([...BROAD, '?y :has ?v'])('%s alone is a download', async (atom) => {
    const { url } = await serving(REMOTE);
    const within = await link(url, LOCAL, `${OWN} . ${atom}`);
    expect(within).toMatchObject({ complete: true, targets: atom.endsWith('?v') ? ['r'] : ['r', 's'] });
    expect((await link(url, LOCAL, `${OWN} . ${atom}`, { budget })).warnings.join()).toContain(
      'downloadRows',
    );
  });

  test('a constant value is downloaded before a whole derived predicate', async () => {
    const { url } = await serving(REMOTE);
    const rule = 'RULE { ?x :marked ?m } WHERE { ?x :has ?m }';
    const samewise = await openWith('', rule, { endpoints: { remote: url }, budget });
    const answer = await samewise.query(`PREFIX : <${EX}> SELECT * { ?y :marked ?m ; :label "A" }`);
    expect(answer).toMatchObject({ complete: true, warnings: [] });
  });

  test.each(BROAD)('%s never leads a name', async (atom) => {
    const { url, requests } = await serving(REMOTE);
    const found = await link(url, LOCAL, `${atom} . ${OWN} . ?y :label ?n`, { budget });
    expect(found).toMatchObject({ complete: true, targets: ['r'] });
    expect(JSON.stringify(openings(requests))).not.toMatch(/Human|female|mark/);
  });
});

describe('a cache entry of an earlier version', () => {
  async function cached(key: string, facts: string) {
    const { url, requests } = await serving(facts);
    const cache = folder()();
    const topic = [[[1, `<${EX}has>`, 0]], 1, ['en']];
    const directory = join(cache, 'v1', fingerprint([url, undefined, undefined, topic], 32));
    const answers = [[key, [[key, `<${EX}old>`]]]];
    mkdirSync(directory, { recursive: true });
    writeFileSync(
      join(directory, `${Date.now()}-0.json`),
      JSON.stringify({ checksum: fingerprint(answers, 16), answers }),
    );
    const run = (offline: boolean) =>
      link(url, `:l :value ${key} .`, '?x :value ?v . ?y :has ?v', { cache, offline, languages: ['en'] });
    return { run, requests };
  }

  test.each([
    [`"1885-10-07"^^<${XSD}date>`, '"1885-10-07T00:00:00Z"^^xsd:dateTime'],
    [`"7"^^<${XSD}integer>`, '"7"^^xsd:int'],
  ])('for %s gives proofs but no complete answer, and is asked again', async (key, other) => {
    const { run } = await cached(key, `:old :has ${key} . :other :has ${other} .`);
    const before = await run(true);
    expect(before).toMatchObject({ targets: ['old'], complete: false });
    expect(before.warnings.join()).toContain('fewer spellings');
    for (const offline of [false, true])
      expect(await run(offline)).toMatchObject({ targets: ['old', 'other'], complete: true });
  });

  test('for a name still serves', async () => {
    const { run, requests } = await cached('"Ada"', ':old :has "Ada" .');
    expect((await run(false)).targets).toEqual(['old']);
    expect(requests.filter(({ query }) => query.includes('Ada'))).toEqual([]);
  });
});
