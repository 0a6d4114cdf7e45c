import fc from 'fast-check';
import { Parser } from 'n3';
import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { plainGraph } from '../../src/querying/index.js';
import { EX, openWith, show, turtle } from '../support/library.js';
import { runs } from '../support/needs.js';
import { server } from '../support/servers.js';

const cell = (term) => (term ? term.value.replace(EX, '') + (term.language ? `@${term.language}` : '') : '');
const lines = ({ rows, variables }) => rows.map((row) => variables.map((name) => cell(row[name])).join());

const node = fc.constantFrom(':a', ':b', ':c', ':d');
/** A step, or an operator and its operands. */
type Path = string | [string, Path, Path?];
const { path } = fc.letrec<{ path: Path }>((tie) => ({
  path: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(':p', ':q', ':p', ':q', '(!(:n|^:q))+'),
    fc.tuple(fc.constantFrom('/', '|'), tie('path'), tie('path')),
    fc.tuple(fc.constantFrom('*', '+', '?', '^'), tie('path')),
  ),
}));

function pathText(path: Path): string {
  if (typeof path === 'string') return `(${path})`;
  const [operator, one, other] = path;
  return operator === '^'
    ? `(^${pathText(one)})`
    : `(${pathText(one)}${operator}${other ? pathText(other) : ''})`;
}

const asPath = (from: string, path: Path, to: string) => `{ ${from} ${pathText(path)} ${to} }`;

/** Oxigraph counts a pair once where the specification counts each branch. So it gets the specification's unions. */
function asUnions(from: string, path: Path, to: string, stop = '?stop'): string {
  const [operator, one, other] = typeof path === 'string' ? [] : path;
  if (operator === '^') return asUnions(to, one, from, stop);
  if (operator === '|')
    return `{ ${asUnions(from, one, to, `${stop}0`)} UNION ${asUnions(from, other, to, `${stop}1`)} }`;
  if (operator === '/')
    return `{ ${asUnions(from, one, stop, `${stop}0`)} ${asUnions(stop, other, to, `${stop}1`)} }`;
  return asPath(from, path, to);
}

const triple = fc.tuple(fc.constantFrom('?x', '?x', ':a'), path, fc.constantFrom('?y', '?y', '?x', ':b'));
const pattern = fc
  .constantFrom(
    '?y :n ?v',
    'OPTIONAL { ?y :n ?v }',
    '?x :n ?v FILTER(?v > 1)',
    '?y :n ?w BIND(?w * 2 - 1 AS ?v)',
    '',
  )
  .map((rest) => `{ PATH ${rest} }`);
const aggregate = fc.constantFrom(
  'COUNT(*)',
  'COUNT(?v)',
  'COUNT(DISTINCT ?y)',
  'SUM(COALESCE(?v, 0))',
  'SUM(DISTINCT COALESCE(?v, 1))',
  'ROUND(AVG(COALESCE(?v, 0)) * 100)',
  'MIN(COALESCE(?v, 9))',
  'MAX(COALESCE(?v, 0))',
  'STRLEN(GROUP_CONCAT(COALESCE(STR(?v), "")))',
);
const body = fc.oneof(
  fc
    .tuple(fc.constantFrom('', 'DISTINCT'), pattern)
    .map(([keyword, where]) => `SELECT ${keyword} ?x ?y ?v ${where}`),
  fc
    .tuple(aggregate, pattern, fc.constantFrom('', 'HAVING (COUNT(*) > 1)'))
    .map(
      ([value, where, having]) => `SELECT ?x (xsd:integer(${value}) AS ?v) ${where} GROUP BY ?x ${having}`,
    ),
  fc.tuple(aggregate, pattern).map(([value, where]) => `SELECT (xsd:integer(${value}) AS ?v) ${where}`),
);
const query = fc
  .tuple(
    body,
    fc.constantFrom('DESC(?v) ?x ?y', '?x DESC(?y) ?v', '?v ?y ?x'),
    fc.constantFrom('', '', 'LIMIT 3', 'OFFSET 1 LIMIT 2'),
  )
  .map(
    ([select, keys, slice]) =>
      `PREFIX : <${EX}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ${select} ORDER BY ${keys} ${slice}`,
  );

test('random queries with paths, aggregates and modifiers agree with Oxigraph', async () => {
  const fact = fc.oneof(
    { weight: 2, arbitrary: fc.tuple(node, fc.constantFrom(':p', ':q'), node) },
    fc.tuple(node, fc.constant(':n'), fc.constantFrom('1', '2', '10')),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fact, { minLength: 4, maxLength: 10 }),
      query,
      triple,
      async (facts, outline, ends) => {
        const [text, spelledOut] = [asPath, asUnions].map((write) => outline.replace('PATH', write(...ends)));
        // Oxigraph finds no path of length zero from a constant that the data lacks.
        const data = `:a :n 3 . :b :n 2 . ${facts.map((each) => `${each.join(' ')} .`).join(' ')}`;
        const peer = new Store();
        peer.load(turtle(data), { format: 'text/turtle' });
        const ours = await (await openWith(data, '')).query(text);
        const expected = lines({
          ...ours,
          rows: peer.query(spelledOut).map((row) => Object.fromEntries(row)),
        });
        expect(lines(ours)).toEqual(expected);
        expect(lines(await (await plainGraph(new Parser().parse(turtle(data)))).query(text))).toEqual(
          expected,
        );
      },
    ),
    runs(1000),
  );
});

const DIAMOND = ':a :p :b, :c ; :q :b . :b :p :d . :c :p :d .';

test.each([
  ['', 'BASE <http://example.org/> SELECT (IRI("x") AS ?i) {}', ['x']],
  [':a :p "plain", "tagged"@en .', 'SELECT ?v { ?s ?p ?v FILTER langMatches(lang(?v), "*") }', ['tagged@en']],
  [':a :t 1 ; :v 2 .', 'SELECT ?t ?v { ?s :t ?t OPTIONAL { { ?s :v ?v FILTER(?t = 1) } } }', ['1,']],
  [
    ':e :n 5 . :c :n 5 . :a :n 5 . :d :n 5 . :b :n 5 .',
    'SELECT ?s { ?s ?p ?v } ORDER BY DESC(?v) ?s LIMIT 3',
    [...'abc'],
  ],
  [':a :p "chat"@en, "chat"@fr .', 'SELECT REDUCED ?v { ?s :p ?v } ORDER BY ?v', ['chat@en', 'chat@fr']],
  [
    ':a :x 1 ; :y 23 . :b :x 12 ; :y 3 .',
    'SELECT REDUCED ?x ?y { ?r :x ?x ; :y ?y } ORDER BY ?x',
    ['1,23', '12,3'],
  ],
  [DIAMOND, 'SELECT ?y { :a (:p/:p)|:r ?y }', ['d', 'd']],
  [DIAMOND, 'SELECT ?y { :b ^(:p|:q) ?y }', ['a', 'a']],
  [DIAMOND, 'SELECT ?y { :a (:p/:p)+ ?y }', ['d']],
  [DIAMOND, 'SELECT ?y { :a !:r ?y } ORDER BY ?y', ['b', 'c']],
  [DIAMOND, 'SELECT ?y { :z :p* ?y }', ['z']],
  [DIAMOND, 'SELECT ?y { VALUES ?x { :z :d } ?x :p* ?y }', ['d']],
  [DIAMOND, 'SELECT ?x { VALUES ?x { :z } FILTER EXISTS { ?x :p* ?y } }', ['z']],
  [DIAMOND, 'SELECT (COUNT(DISTINCT *) AS ?n) { ?x :p/:p ?y }', ['1']],
  [
    DIAMOND,
    'SELECT ?k (COUNT(*) IN (2) AS ?n) { ?x :p ?y } GROUP BY (?x AS ?k) ORDER BY ?k LIMIT 1',
    ['a,true'],
  ],
  [
    DIAMOND,
    'SELECT ?x { ?x :q ?y FILTER EXISTS { FILTER(?y = :b) } FILTER EXISTS { VALUES ?y { UNDEF } } }',
    ['a'],
  ],
  [
    ':a :p 01 .',
    'SELECT (STR(?v) AS ?s) (sameTerm(?v, 1) AS ?t) (?v = 1 AS ?e) { :a :p ?v }',
    ['01,false,true'],
  ],
  [
    '',
    'SELECT ("2020-01-01T00:00:00Z"^^xsd:dateTime = "2020-01-01T00:00:00+05:00"^^xsd:dateTime AS ?e) {}',
    ['false'],
  ],
  ['', 'SELECT ("2020-01-01T00:00:00Z"^^xsd:dateTime < "2020-01-02"^^xsd:date AS ?e) {}', ['true']],
  [
    '',
    'SELECT ("2020-03-01T01:00:00.5Z"^^xsd:dateTime - "2020-02-28T00:00:00Z"^^xsd:dateTime AS ?d) {}',
    ['P2DT1H0.5S'],
  ],
  ['', 'SELECT ("2020-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration AS ?d) {}', ['2020-02-29']],
  [
    '',
    'SELECT (xsd:time("00:30:00") - xsd:dayTimeDuration("PT1H") AS ?t) (HOURS(?t) AS ?h) {}',
    ['23:30:00,23'],
  ],
  ['', 'SELECT (xsd:dayTimeDuration("PT90M") > xsd:dayTimeDuration("PT1H") AS ?e) {}', ['true']],
])('on %j, %s gives %j', async (data, text, expected) => {
  expect(lines(await (await openWith(data, '')).query(text))).toEqual(expected);
});

test.each([
  ['CONSTRUCT { [ :about ?s ] } WHERE { ?s :q ?o }', ['_ :about :a']],
  ['CONSTRUCT { ?s :r ?o . ?o :r ?s } { ?s :p ?o } ORDER BY ?o LIMIT 1', [':a :r :b', ':b :r :a']],
  ['DESCRIBE :b ?x { ?x :p :d } ORDER BY DESC(?x) LIMIT 1', [':b :p :d', ':c :p :d']],
  ['DESCRIBE ?y ?z { :a :q ?y OPTIONAL { ?y :q ?z } }', [':b :p :d']],
  ['DESCRIBE * { :a :q ?y }', [':b :p :d']],
])('%s gives %j from an endpoint', async (text, expected) => {
  const { url } = await server(answering(oxigraph(turtle(DIAMOND))));
  const { quads, complete } = await (await openWith('', '', { endpoints: { remote: url } })).query(text);
  expect([quads.map((quad) => show(quad).replace(/_:\w+/, '_')).sort(), complete]).toEqual([expected, true]);
});

test('a blank node and the steps of a path reach an endpoint', async () => {
  const { url } = await server(answering(oxigraph(turtle(DIAMOND))));
  const opened = await openWith('', '', { endpoints: { remote: url } });
  expect(lines(await opened.query('SELECT * { :a :q/:p ?y . [] :p ?y }'))).toEqual(['d', 'd']);
});

const CHAIN = Array.from({ length: 2000 }, (_, index) => `:n${index} :p :n${index + 1} .`).join('\n');
const ENDLESS = '{ ?a :p [] . ?b :p [] { SELECT * { ?c :p [] . ?d :p [] } } }';

test('a long chain of OPTIONALs and an EXISTS end', async () => {
  const optionals = Array.from({ length: 30 }, (_, step) => `OPTIONAL { ?s :p ?v${step} }`).join(' ');
  const answers = await (
    await openWith(CHAIN, '')
  ).query(`SELECT (COUNT(?v29) AS ?n) { ?s :p ?o ${optionals} FILTER EXISTS { ?o :p [] } }`);
  expect([lines(answers), answers.complete]).toEqual([['1999'], true]);
});

test('endless work ends at a limit, at the budget and on a signal', async () => {
  const opened = await openWith(CHAIN, '');
  expect((await opened.query(`SELECT * ${ENDLESS} LIMIT 2`)).rows).toHaveLength(2);
  const count = `SELECT (COUNT(*) AS ?n) ${ENDLESS}`;
  expect(await opened.query(count, { budget: { seconds: 0.2 } })).toMatchObject({
    rows: [],
    complete: false,
    warnings: [expect.stringContaining('budget.seconds')],
  });
  await expect(
    opened.query(`ASK { FILTER EXISTS { ${count} } }`, { signal: AbortSignal.timeout(300) }),
  ).rejects.toThrow(/abort/i);
});
