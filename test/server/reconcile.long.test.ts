import { describe, expect, test } from 'vitest';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';
import { have, shared } from '../support/needs.js';
import { server } from '../support/servers.js';
import { catalogue, HOSTILE_NAME, serving } from '../support/serving.js';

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
    preview: { url: expect.stringContaining('{{id}}'), width: 430, height: 260 },
    extend: {
      propose_properties: { service_url: `${url}/reconcile`, service_path: '/properties' },
      property_settings: [
        expect.objectContaining({ name: 'limit' }),
        expect.objectContaining({ name: 'content' }),
      ],
    },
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

const [WD, WDT] = ['http://www.wikidata.org/entity/', 'http://www.wikidata.org/prop/direct/'];

/** Each candidate as the end of its id and its score, with a ! if it is a match. */
async function outcomes({ json }, queries: object) {
  const results = await json('/reconcile', { queries: JSON.stringify(queries) });
  const shown = ({ id, score, match }) => `${id.replace(/.*[/#]/, '')} ${score}${match ? '!' : ''}`;
  return Object.fromEntries(
    Object.entries<{ result?: []; error?: object }>(results).map(([key, { result, error }]) => [
      key,
      result?.map(shown) ?? error ?? results,
    ]),
  );
}

describe.runIf(have('shared'))('the cases from review', () => {
  const served = (name: string) => serving(shared('cases/review', name));
  const query = 'Ilse Varnholt';

  test('each spelling of a day matches', async () => {
    const days = ['1871-04-09', '1871-04-09T00:00Z', '1871-04-09T00:00:00Z'];
    const queries = days.map((v) => ({ query, properties: [{ pid: `${WDT}P569`, v }] }));
    const found = await outcomes(await served('reconcile-date'), { ...queries });
    expect(Object.values(found)).toEqual(days.map(() => ['Q901 100!']));
  });

  test('an id and an address find their entity', async () => {
    const ids = ['Q901', 'https://www.wikidata.org/wiki/Q901', `${WD}Q901`];
    const found = await outcomes(await served('reconcile-qid'), { ...ids.map((id) => ({ query: id })) });
    expect(Object.values(found)).toEqual(ids.map(() => ['Q901 100!']));
  });

  test('a ship is no person', async () => {
    const type = 'http://dbpedia.org/ontology/Person';
    const queries = { ship: { query, type, type_strict: 'all' }, person: { query: 'Odo Brem', type } };
    expect(await outcomes(await served('reconcile-type'), queries)).toEqual({
      ship: [],
      person: ['Odo_Brem 100!'],
    });
  });
});

const wikidata = () =>
  folder({
    'remote.ttl': turtle(`
      @prefix wd: <${WD}> . @prefix wdt: <${WDT}> .
      wd:Q1 rdfs:label "Ada Vik"@en, "Ада Вик"@ru ; wdt:P31 wd:Q50 ; wdt:P27 wd:Q20, wd:Q21 ;
        wdt:P569 "1871-04-09T00:00:00Z"^^xsd:dateTime ; :height 1.5 ; :children 3 ; :since "1900"^^xsd:gYear ;
        :number 12345678901234567890 ; :alive false ; owl:sameAs <http://viaf.org/viaf/77> .
      wd:Q2 rdfs:label "Ada Vik"@en ; wdt:P31 wd:Q60 ; owl:sameAs <http://remote.example/hull> .
      wd:Q3 rdfs:label "Bo Lund"@en .
      wd:Q4 rdfs:label "Cy Moe"@en ; :home wd:Q20 ; wdt:P31 wd:Q5 .
      wd:Q6 rdfs:label "Cy Moe"@en ; :home wd:Q21 ; wdt:P31 wd:Q5 .
      <http://www.wikidata.org/a&b+c#d> rdfs:label ${JSON.stringify(HOSTILE_NAME)} ; :home wd:Q20 .
      wd:Q50 wdt:P279 wd:Q51 . wd:Q51 wdt:P279 wd:Q5, wd:Q50 .
      wd:Q5 rdfs:label "human"@en . wd:Q20 rdfs:label "Norway"@en . wd:Q21 rdfs:label "Sweden"@en .
      wd:P27 rdfs:label "<b>citizenship"@en .
      <https://en.wikipedia.org/wiki/Ada_Vik> <http://schema.org/about> wd:Q1 .`),
    'rules.srl': `
      RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :lives ?c . ?y rdfs:label ?n ; :home ?c }
      RULE { ?x owl:sameAs ?y } WHERE { ?x a :Author ; :name ?n . ?y rdfs:label ?n ; :children ?c }
      # @probability 0.8
      RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y rdfs:label ?n }
      RULE { ?x a :Parent } WHERE { ?x :children ?c }`,
    'samewise.yaml': JSON.stringify({
      prefixes: { '': EX },
      rules: ['rules.srl'],
      languages: ['en'],
      to: 'wd:',
      endpoints: { remote: { file: 'remote.ttl' } },
    }),
  })();

test('types filter, ids and matched cells count, and a bad query fails alone', async () => {
  const query = 'Ada Vik';
  const living = (v: unknown, pid = ':lives') => ({ query: 'Cy Moe', properties: [{ pid, v }], limit: 1 });
  const service = await serving(wikidata());
  expect(
    await outcomes(service, {
      untyped: { query },
      subclass: { query, type: 'Q5' },
      either: { query, type: ['Q5', 'Q60'] },
      both: { query, type: ['Q5', 'Q60'], type_strict: 'all' },
      derived: { query, type: ':Parent' },
      ofTheRow: { query, type: ':Author', limit: 1 },
      typeUnknown: { query: 'Bo Lund', type: 'Q5' },
      article: { query: 'https://en.m.wikipedia.org/wiki/Ada_Vik' },
      otherSite: { query: 'https://viaf.org/viaf/77/' },
      idOfOtherType: { query: 'wd:Q2', type: 'Q5' },
      nameWithColon: { query: 'Re:Zero' },
      matched: living({ id: 'Q21', name: 'Sverige' }),
      matchedElsewhere: living({ id: '4042640-3', name: 'Norway' }),
      named: living('Sweden', ':home'),
      header: living('Norway', 'Lives'),
      badProperty: living('Norway', 'nope:lives'),
      badLimit: { query, limit: 0 },
    }),
  ).toEqual({
    untyped: ['Q1 90', 'Q2 90'],
    subclass: ['Q1 90!'],
    either: ['Q1 90', 'Q2 90'],
    both: [],
    derived: ['Q1 90!'],
    ofTheRow: ['Q1 100!'],
    typeUnknown: ['Q3 44.1'],
    article: ['Q1 100!'],
    otherSite: ['Q1 100!'],
    idOfOtherType: [],
    nameWithColon: [],
    matched: ['Q6 100!'],
    matchedElsewhere: ['Q4 100!'],
    named: ['Q6 100!'],
    header: ['Q4 100!'],
    badProperty: expect.objectContaining({ code: 'unknown-prefix' }),
    badLimit: expect.objectContaining({ message: expect.stringContaining('limit') }),
  });

  const suggested = async (kind: string, prefix: string) =>
    (await service.json(`/reconcile/suggest/${kind}`, { prefix })).result.map(({ id }) => id);
  expect(await suggested('type', 'huma')).toEqual([`${WD}Q5`]);
  expect(await suggested('property', 'citizen')).toEqual([`${WDT}P27`]);
  expect(await suggested('property', 'P19')).toEqual([`${WDT}P19`]);
  expect(await suggested('entity', 'Q20')).toEqual([`${WD}Q20`]);
  const proposed = await service.json('/reconcile/properties', { type: `${WD}Q5` });
  expect(proposed.properties).toContainEqual({ id: `${EX}home`, name: ':home' });
  const all = await service.json('/reconcile/properties', { type: '' });
  expect(all.properties).toContainEqual({ id: `${WDT}P27`, name: '‹b›citizenship' });
});

test('data extension gives typed values, and a preview is a page that can be framed, also with a token', async () => {
  const { json, get } = await serving(wikidata(), ['--token', 'secret']);
  const token = { token: 'secret' };
  const ids = ['P27', 'wdt:P569', ':height', ':children', ':since', ':number', ':alive', 'rdfs:label'];
  const extended = (properties: object[]) =>
    json('/reconcile', { ...token, extend: JSON.stringify({ ids: [`${WD}Q1`, 'nobody'], properties }) });
  const { meta, rows } = await extended(ids.map((id) => ({ id })));
  expect(meta.slice(0, 3)).toEqual([
    { id: 'P27', name: '<b>citizenship' },
    { id: 'wdt:P569', name: 'P569' },
    { id: ':height', name: 'height' },
  ]);
  expect(Object.values(rows[`${WD}Q1`])).toEqual([
    [
      { id: `${WD}Q20`, name: 'Norway' },
      { id: `${WD}Q21`, name: 'Sweden' },
    ],
    [{ date: '1871-04-09T00:00:00Z' }],
    [{ float: 1.5 }],
    [{ int: 3 }],
    [{ str: '1900' }],
    [{ str: '12345678901234567890' }],
    [{ bool: false }],
    [{ str: 'Ada Vik' }],
  ]);
  expect(Object.values(rows.nobody)).toEqual(ids.map(() => []));
  expect((await extended([{ id: 'P27', settings: { limit: '1', content: 'id' } }])).rows[`${WD}Q1`]).toEqual({
    P27: [{ str: `${WD}Q20` }],
  });
  expect((await get('/reconcile', { ...token, extend: '{"ids":[]}' })).status).toBe(400);

  expect(
    JSON.stringify(await (await fetch((await get('/reconcile')).url.slice(0, -1))).json()),
  ).not.toContain('secret');
  const { preview, extend } = await json('/reconcile', token);
  const { service_url: base, service_path: path } = extend.propose_properties;
  expect(await (await fetch(`${base}${path}?type=${WD}Q5`)).json()).toMatchObject({ type: `${WD}Q5` });
  // As OpenRefine builds the address, and as the page's script then mends it.
  const address = encodeURI(preview.url.replace('{{id}}', 'http://www.wikidata.org/a&b+c#d')).replace(
    '#',
    '%23',
  );
  const response = await fetch(address);
  expect(response.headers.get('x-frame-options')).toBeNull();
  expect(response.headers.get('content-security-policy')).toContain('frame-ancestors http://127.0.0.1:*');
  const page = await response.text();
  expect(page).toMatch(/<h1>&lt;script&gt;.*Norway/s);
  expect(page).not.toContain(HOSTILE_NAME);
  expect((await fetch(address.replace('secret', 'guess'))).status).toBe(401);
});

test('a query that an endpoint fails marks only itself, and values are never silently missing', async () => {
  const broken = await server((_, response) => response.writeHead(404).end());
  const service = await serving(catalogue({ url: broken.url })());
  expect(await outcomes(service, { lost: { query: 'Nobody' }, known: { query: 'Marie Curie' } })).toEqual({
    lost: expect.objectContaining({ message: expect.stringContaining('HTTP 404') }),
    known: ['curie 70'],
  });
  const extend = JSON.stringify({ ids: [CURIE], properties: [{ id: ':birth' }] });
  expect((await service.get('/reconcile', { extend })).status).toBe(503);
});

test('on a folder from match, a query stands for a row, and has the decisions on that row', async () => {
  const given = ['Ada', 'Boris', 'Clara', 'David', 'Elena', 'Felix', 'Greta', 'Hugo'];
  const family = ['Varnholt', 'Brem', 'Okafor', 'Lindqvist', 'Tanaka', 'Moreau', 'Kowalski'];
  const people = given
    .flatMap((first) => family.map((last) => [first, last]))
    .map(([first, last], n) => ({ first, last, born: `${1850 + n}-0${1 + (n % 9)}-${13 + (n % 15)}` }));
  const path = folder({
    'sheet.csv': [
      'id,Who,When',
      ...people.slice(0, 40).map(({ first, last, born }, n) => `${n},"${last}, ${first}",${born}`),
    ].join('\n'),
    'register.csv': [
      'id,Heading,Birth',
      ...people.map(({ first, last, born }, n) => `r${n},${first} ${last},${born}`),
    ].join('\n'),
  });
  const matching = ['match', 'sheet.csv', '--to', 'register.csv', '--save', 'saved', '-o', 'out.csv'];
  const { status, stderr } = await samewise(matching, { cwd: path() });
  expect(status, stderr).toBe(0);
  const service = await serving(path('saved'));
  const queryFor = (n: number, pid = 'my:When', time = '') => ({
    query: `${people[n].last}, ${people[n].first}`,
    properties: [{ pid, v: people[n].born + time }],
    limit: 1,
  });
  const matchOf = (n: number) => [expect.stringMatching(new RegExp(`^r${n} [\\d.]+!$`))];
  expect(
    await outcomes(service, {
      saved: queryFor(3),
      unseen: queryFor(50, 'their:Birth', 'T00:00Z'),
      misspelt: { ...queryFor(51), query: `${people[51].last}e, ${people[51].first}` },
      stranger: { query: 'Quixote, Zed', properties: [{ pid: 'my:When', v: '1700-05-20' }] },
      bareId: { query: 'r7' },
    }),
  ).toEqual({
    saved: matchOf(3),
    unseen: matchOf(50),
    misspelt: matchOf(51),
    stranger: [],
    bareId: ['r7 50'],
  });
  const { result } = await service.json('/reconcile/suggest/entity', { prefix: 'ada brem' });
  expect(result).toMatchObject([{ name: 'Ada Brem', description: 'target:r1' }]);

  await service.decide('row:3', 'target:r3', 'reject');
  await service.decide('row:4', 'target:r55', 'accept');
  expect(await outcomes(service, { rejected: queryFor(3), accepted: queryFor(4) })).toEqual({
    rejected: [expect.not.stringContaining('!')],
    accepted: ['r55 100!'],
  });
});

test('under one-to-one, a candidate that barely leads is no match', async () => {
  const path = folder({
    'local.ttl': turtle(
      ':a :title "Wall mount" ; :size 1 . :b :title "Wall mount" ; :size 2 . :c :title "Lamp" .',
    ),
    'rules.srl': `
      # @model things  prior 0.5
      # @compare :caption with :title by jaroWinkler | 1: +2 | else: -5
      # @compare :width with :size by exact | 1: +0.1 | else: -0.1

      # @scoredBy things
      RULE { ?x owl:sameAs ?y } WHERE { ?x :caption ?n . ?y :title ?n }`,
    'samewise.yaml': JSON.stringify({
      prefixes: { '': EX },
      data: ['local.ttl'],
      rules: ['rules.srl'],
      oneToOne: true,
    }),
  });
  const queries = {
    close: { query: 'Wall mount', properties: [{ pid: ':width', v: 1 }] },
    alone: { query: 'Lamp' },
  };
  expect(await outcomes(await serving(path()), queries)).toEqual({
    close: ['a 90.54', 'b 89.43'],
    alone: ['c 90!'],
  });
});
