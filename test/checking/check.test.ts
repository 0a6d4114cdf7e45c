import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { problemLines } from '../../src/checking/index.js';
import { Prefixes } from '../../src/terms/prefixes.js';
import { folder } from '../support/folder.js';
import { openWith, turtle } from '../support/library.js';
import { have, ROOT, shared } from '../support/needs.js';
import { nobel, nobelOptions } from '../support/nobel.js';

const sameIf = (body) => `RULE { ?x owl:sameAs ?y } WHERE { ${body} }`;
const BY_KEY = '?x :ours ?v . ?y :theirs ?v';
const BY_BOTH = '?x :ours ?v ; :born ?b . ?y :theirs ?v ; :birth ?b';
const repeated = (length, fact) => Array.from({ length }, (_, index) => fact(index)).join('\n');

function setUp(local, remote, rules, { entities, ...options }: Record<string, unknown> = {}) {
  const file = folder()('remote.ttl', turtle(remote));
  return openWith(local, rules, { endpoints: { remote: { file, entities } }, ...options });
}

const checked = async (...args: Parameters<typeof setUp>) => (await (await setUp(...args)).check()).rules[0];

/** The rule with the remedy that a problem gives. */
function remedied(problem) {
  const [, set] = /(SET\(.*\))$/.exec(problem) ?? [];
  const [, filter] = /(FILTER\(.*\))$/.exec(problem) ?? [];
  return sameIf(set ? `?x :ours ?v . ${set} ?y :theirs ?key` : `?x :ours ?a . ?y :theirs ?b ${filter}`);
}

test.each([
  ['case', '"MARIE CURIE"', '"Marie Curie"', '"Person #"'],
  ['accents', '"Erwin Schrödinger"', '"Erwin Schrodinger"', '"Person #"'],
  ['punctuation', '"Marie  Curie"', '"Marie Curie"', '"Person #"'],
  ['name order', '"Curie, Marie"', '"Marie Curie"', '"Person #"'],
  ['name order', '"Marie Curie"', '"Curie, Marie"', '"Person #"'],
  ['datatype', '"1867-11-07"', '"1867-11-07"^^xsd:date', '"1#-02-03"^^xsd:date'],
  ['datatype', '"42"', '42', '#'],
  ['datatype', '"http://a.example/p/x"', '<http://a.example/p/x>', '<http://a.example/p/#>'],
  ['datatype', '"Q7"', '<http://a.example/p/Q7>', '<http://a.example/p/Q#>'],
  ['precision', '"1867-11-07"^^xsd:date', '"1867"^^xsd:gYear', '"1#"^^xsd:gYear'],
  ['precision', '"1867-11-07"^^xsd:date', '"1867-01-01T00:00:00Z"^^xsd:dateTime', '"1#-01-01"^^xsd:date'],
  ['address form', '<https://a.example/p/x>', '<http://a.example/p/x>', '<http://a.example/p/#>'],
  [
    'address form',
    '<https://www.wikidata.org/wiki/Q7>',
    '<http://www.wikidata.org/entity/Q7>',
    '<http://www.wikidata.org/entity/Q#>',
  ],
])('%s: %s against %s is confirmed, and the remedy links', async (cause, ours, theirs, filler) => {
  // The counterpart comes last among so many that no sample has it.
  const others = repeated(500, (index) => `:o${index} :theirs ${filler.replace('#', 100 + index)} .`);
  const sources = [`:a :ours ${ours} .`, `${others} :b :theirs ${theirs} .`] as const;
  const { joins, problems } = await checked(...sources, sameIf(BY_KEY));
  expect(joins).toMatchObject([{ tried: 1, met: 0, causes: [cause] }]);
  expect(problems).toHaveLength(1);
  const { links } = await (await setUp(...sources, remedied(problems[0]))).link();
  expect(links.map(({ right }) => right.value)).toEqual(['http://example.org/b']);
});

test('several causes are named together', async () => {
  const { joins, problems } = await checked(
    ':a :ours "Curie, Marie" .',
    ':b :theirs "Marie Curie"@fr .',
    sameIf(BY_KEY),
  );
  expect(joins[0].causes).toEqual(['language', 'name order']);
  expect(problems[0]).toContain('languages: [fr]');
});

test('another join reveals a spelling that cannot be guessed', async () => {
  const others = repeated(500, (index) => `:o${index} :theirs "Person ${index}" .`);
  const { joins } = await checked(
    ':a :ours "Schrodinger" ; :born "1887-08-12" .',
    `${others} :b :theirs "Schrödinger" ; :birth "1887-08-12" .`,
    sameIf(BY_BOTH),
  );
  expect(joins[0]).toMatchObject({ causes: ['accents'], examples: [['"Schrodinger"', '"Schrödinger"']] });
});

test.each([
  ['?x :ours ?a . ?y :theirs ?b FILTER(?a = ?b)', 0],
  ['?x :ours ?a . ?y :theirs ?b FILTER(sw:fold(?a) = sw:fold(?b))', 1],
  ['?x :ours ?a . SET(?v := LCASE(?a)) ?y :theirs ?v', 1],
  ['?x :ours ?a . SET(?v := UCASE(?a)) ?y :theirs ?v', 0],
])('%s is tried', async (body, met) => {
  const { joins, problems } = await checked(':a :ours "Ada" .', ':b :theirs "ada" .', sameIf(body));
  expect([joins.map((each) => each.met), problems.length]).toEqual([[met], 1 - met]);
});

test('joins that each meet, but never for one entity', async () => {
  const { problems } = await checked(
    ':a :ours "Ada" ; :born 1 . :b :ours "Bo" ; :born 2 .',
    ':c :theirs "Ada" ; :birth 2 . :d :theirs "Bo" ; :birth 1 .',
    sameIf(BY_BOTH),
  );
  expect(problems).toEqual([expect.stringContaining('never hold for the same entity')]);
});

test('a class that nothing has', async () => {
  const { problems } = await checked(
    ':a :ours 1 .',
    ':b :theirs 1 ; a :Person .',
    sameIf(`${BY_KEY} ; a :Persn`),
  );
  expect(problems).toEqual([expect.stringMatching(/no source has rdf:type :Persn.*:Person/)]);
});

test('subjects outside "entities"', async () => {
  const { problems } = await checked(
    ':a :ours <http://pages.example/Ada> .',
    '<http://pages.example/Ada> :about :b .',
    sameIf('?x :ours ?page . ?page :about ?y'),
    { entities: [':'] },
  );
  expect(problems).toEqual([expect.stringContaining('"entities": http://pages.example/')]);
});

test('padded dates in a rule for differences are a doubt', async () => {
  const rule = 'RULE { ?x owl:differentFrom ?y } WHERE { ?x :born ?a . ?y :birth ?b FILTER(?a != ?b) }';
  expect(
    await checked(':a :born "1871-04-09"^^xsd:date .', ':b :birth "1871-01-01"^^xsd:date .', rule),
  ).toMatchObject({
    problems: [],
    doubts: [expect.stringContaining('1 January')],
  });
});

test('large sources with one entity in common have no problem', async () => {
  const { problems } = await checked(
    repeated(1000, (index) => `:a${index} :ours "Person ${index}" .`),
    repeated(1000, (index) => `:b${index} :theirs "Person ${index === 7 ? 7 : index + 1000}" .`),
    sameIf(BY_KEY),
  );
  expect(problems).toEqual([]);
});

test.each([
  ['names', (index) => `"Person ${index}"`, 5],
  ['countries', (index) => `:country${index}`, 1],
])('an endpoint gets few requests for %s', async (kind, value, mostLookups) => {
  const lookups: string[] = [];
  // Every country has more rows than any limit, and no name has any.
  const fetch = async (input, init) => {
    const request = new Request(input, init);
    const query =
      new URL(request.url).searchParams.get('query') ??
      new URLSearchParams(await request.text()).get('query');
    const isLookup = query.includes('VALUES');
    if (isLookup) lookups.push(query);
    const term = { type: kind === 'names' ? 'literal' : 'uri', value: 'http://example.org/country1' };
    const bindings = isLookup && kind === 'names' ? [] : [{ v0: term, v1: term }];
    const headers = { 'content-type': 'application/sparql-results+json' };
    return new Response(JSON.stringify({ head: { vars: ['v0', 'v1'] }, results: { bindings } }), { headers });
  };
  const local = repeated(1000, (index) => `:a${index} :ours ${value(index)} .`);
  await (
    await openWith(local, sameIf(BY_KEY), { endpoints: { remote: 'http://127.0.0.1:9/sparql' }, fetch })
  ).check();
  expect(lookups.length).toBeGreaterThan(0);
  expect(lookups.length).toBeLessThanOrEqual(mostLookups);
});

const linesFor = async (options) =>
  problemLines(await (await open({ ...options, onWarning: () => undefined })).check(), new Prefixes()).join(
    '\n',
  );

test.runIf(have('shared'))('a misspelt column, and then names in another order', async () => {
  const config = (name) => ({ config: shared('cases/web/check-misleads', name) });
  expect(await linesFor(config('samewise.yaml'))).toContain('did you mean ex:Name?');
  expect(await linesFor(config('fixed.yaml'))).toMatch(/"Curie, Marie" \/ "Marie Curie"[^]*name order/);
});

test.each(['starter', 'jacques-martin'])('configs/%s has no problem', async (name) => {
  const { rules } = await (await open({ config: join(ROOT, 'configs', name, 'samewise.yaml') })).check();
  expect(rules.flatMap(({ problems }) => problems)).toEqual([]);
});

test.runIf(have('shared'))('the laureates, most of whom have no counterpart, raise nothing', async () => {
  expect(await linesFor(nobelOptions({ file: nobel('dbpedia.nt') }))).toBe('');
});
