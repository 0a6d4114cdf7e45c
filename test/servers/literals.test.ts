import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '../../mocks/loopback.js';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { startBlazegraph } from '../../scripts/servers/blazegraph.js';
import { startFuseki } from '../../scripts/servers/fuseki.js';
import { startVirtuoso } from '../../scripts/servers/virtuoso.js';
import { Allowance } from '../../src/engine/remote.js';
import { resolveEndpoint } from '../../src/sources/endpoints/settings.js';
import { SparqlEndpoint } from '../../src/sources/endpoints/sparql-endpoint.js';
import { Prefixes } from '../../src/terms/prefixes.js';
import { EX, openWith, turtle } from '../support/library.js';
import { have } from '../support/needs.js';

/** A local value, and the way in which the endpoint holds it. */
const VALUES = String.raw`
  "plain"                              | "plain"
  "typed"                              | "typed"^^xsd:string
  "tagged"                             | "tagged"@en
  "multiple"@EN                        | "multiple"@mul
  "A B"@fr                             | "A B"@fr
  "colour"@en-gb                       | "colour"@en-GB
  "Schrödinger"                        | "Schro\u0308dinger"@en
  "湯川 秀樹 😀"                        | "湯川 秀樹 😀"
  "quote \" } . ?s ?p ?o # \\"         | "quote \" } . ?s ?p ?o # \\"
  "two\nlines\tand a tab"              | "two\nlines\tand a tab"
  "back\\u0022slash"                   | "back\\\u00750022slash"
  ""                                   | ""
  "042"^^xsd:integer                   | 42
  43                                   | "043"^^xsd:integer
  1.5                                  | 1.50
  1.23456789e3                         | "1234.56789"^^xsd:double
  true                                 | "1"^^xsd:boolean
  "1879-03-14"^^xsd:date               | "1879-3-14"^^xsd:date
  "1901-1-2"^^xsd:date                 | "1901-01-02"^^xsd:date
  "1949-0-0"^^xsd:date                 | "1949-0-0"^^xsd:date
  "1905"^^xsd:gYear                    | "1905"^^xsd:gYear
  "1906-07"^^xsd:gYearMonth            | "1906-07"^^xsd:gYearMonth
  "2001-02-03T04:05:06Z"^^xsd:dateTime | "2001-02-03T04:05:06+00:00"^^xsd:dateTime
  "C:\\Users\\you\\\\up"               | "C:\\\u0055sers\\you\\\\\u0075p"
  44                                   | "44"^^xsd:int
  "45"^^xsd:long                       | "45"^^xsd:nonNegativeInteger
  "46"^^xsd:byte                       | 46
  200                                  | "200"^^xsd:unsignedShort
  -300                                 | "-300"^^xsd:short
  "2.5"^^xsd:float                     | "2.5"^^xsd:float
  "1885-10-07"^^xsd:date               | "1885-10-07T00:00:00Z"^^xsd:dateTime
  "1885-10-09"^^xsd:date               | "1885-10-09T00:00:00+00:00"^^xsd:dateTime
  "1885-10-11-05:00"^^xsd:date         | "1885-10-11T00:00:00"^^xsd:dateTime
  "1885-10-13"^^xsd:date               | "1885-10-13T00:00:00.000Z"^^xsd:dateTime
  "1885-10-15T00:00:00Z"^^xsd:dateTime | "1885-10-15"^^xsd:date
  "1885-10-17"^^xsd:date               | "1885-10-17Z"^^xsd:date
  "-0384-01-02"^^xsd:date              | "-0384-01-02T00:00:00Z"^^xsd:dateTime
  "0980-08-06"^^xsd:date               | "980-8-6"^^xsd:date
  "1900-02-30"^^xsd:date               | "1900-02-30"^^xsd:date
  "1907"^^xsd:gYear                    | "1907Z"^^xsd:gYear
  "1908"^^xsd:gYear                    | "1908-01-01T00:00:00Z"^^xsd:gYear
  "x1"^^:code                          | "x1"^^:code
  <http://example.org/é(1),a>          | <http://example.org/é(1),a>`
  .trim()
  .split('\n')
  .map((line) => line.split(' | ').map((side) => side.trim()));

/** Zones on the day 1950-06-15, the year 1950, or their starts. A key that leads asks for the first four. */
const ZONED = [
  '"1950-06-15+02:00"^^xsd:date',
  '"1950-06-15T00:00:00+01:00"^^xsd:dateTime',
  '"1950+02:00"^^xsd:gYear',
  '"1950-01-01T00:00:00+02:00"^^xsd:gYear',
  '"1950-06-15-09:30"^^xsd:date',
  '"1950-06-15T00:00:00+05:45"^^xsd:dateTime',
  '"1950-07:00"^^xsd:gYear',
];

const LOCAL = `${VALUES.map(([value], number) => `:l${number} :value ${value} ; :name "n${number}" .`).join('\n')}
  :zoned :on "1950-06-15"^^xsd:date, "1950"^^xsd:gYear ; :name "zoned" .
  :endless :size "INF"^^xsd:double .
  :crowd :key "crowd é" .  :lodger :street "Quai" .`;
const REMOTE =
  turtle(`${VALUES.map(([, value], number) => `:r${number} :has ${value} ; :called "n${number}"@en .`).join('\n')}
  ${Array.from({ length: 130 }, (_, number) => `:é${number} :tag "crowd é" ; :label "Müller ${number}" .`).join('\n')}
  ${ZONED.map((value, number) => `:z${number} :at ${value} ; :called "zoned" .`).join('\n')}
  :r0 a :Kind ; :sort :Odd .  :r1 a :Kind .  :vast :measures "INF"^^xsd:double .  :small :measures 1e0 .
  :tenant :address [ :road "Quai" ] .`);

const root = mkdtempSync(join(tmpdir(), 'samewise-test-'));
const file = join(root, 'remote.ttl');
writeFileSync(file, REMOTE);
afterAll(() => rmSync(root, { recursive: true }));

const SERVERS = [
  ['Virtuoso', have('virtuoso-t'), () => startVirtuoso([file], { maxRows: 50 })],
  ['Blazegraph', have('java', 'mvn'), () => startBlazegraph([file])],
  ['Fuseki', have('java', 'mvn'), () => startFuseki(file)],
  ['Oxigraph', true, () => serve(answering(oxigraph(REMOTE)))],
] as const;

for (const [name, isThere, start] of SERVERS) {
  describe.runIf(isThere)(name, () => {
    let endpoint;
    beforeAll(async () => (endpoint = await start()) && undefined);
    afterAll(() => endpoint?.stop());

    async function links(body: string, settings = {}) {
      const endpoints = { remote: { url: endpoint.url, ...settings } };
      const found = await (
        await openWith(LOCAL, `RULE { ?x owl:sameAs ?y } WHERE { ${body} }`, {
          languages: ['en', 'mul'],
          endpoints,
        })
      ).link();
      expect(found.warnings).toEqual([]);
      return found.links.map(({ left, right }) =>
        `${left.value} ${right.value}`.replaceAll('http://example.org/', ''),
      );
    }

    const ALL = VALUES.map((_, number) => `l${number} r${number}`).sort();

    test.each([100, 1])('every spelling of a value is found, %i keys at a time', async (batchSize) => {
      expect(await links('?x :value ?v . ?y :has ?v', { batchSize })).toEqual(ALL);
      expect(await links('?x :value ?v ; :name ?n . ?y :has ?v ; :called ?n', { batchSize })).toEqual(ALL);
    });

    const zoned = (count: number) => ZONED.slice(0, count).map((_, number) => `zoned z${number}`);

    test('a leading date is found in the common zones', async () => {
      expect(await links('?x :on ?d . ?y :at ?d')).toEqual(expect.arrayContaining(zoned(4)));
    });

    // Blazegraph moves a value to UTC as it loads it, and so holds another day.
    test.skipIf(name === 'Blazegraph')('a date beside a name is found in any zone', async () => {
      expect(await links('?x :on ?d ; :name ?n . ?y :at ?d ; :called ?n')).toEqual(zoned(ZONED.length));
    });

    test('a value that no index can look up is found in a download', async () => {
      expect(await links('?x :size ?v . ?y :measures ?v')).toEqual(['endless vast']);
    });

    test('classes narrow a lookup, or are downloaded', async () => {
      expect(await links('?x :name ?n . ?y :called ?n ; a :Kind')).toEqual(['l0 r0', 'l1 r1']);
      expect(await links('?x :street ?any . ?y a :Kind ; :sort :Odd')).toEqual(['lodger r0']);
    });

    test('mentions and samples are answered', async () => {
      const settings = resolveEndpoint('remote', { url: endpoint.url }, new Prefixes());
      const remote = new SparqlEndpoint(settings, { languages: [], warn: expect.unreachable });
      const budget = { requests: 9, importedFacts: 99, downloadRows: 0, inventedNodes: 0, seconds: 60 };
      const [allowance, iri] = [new Allowance(budget), (local: string) => `<${EX}${local}>`];
      expect(await remote.mentions(['r0', 'Odd', 'absent'].map(iri), allowance)).toEqual([true, true, false]);
      expect(await remote.sample(iri('sort'), allowance)).toEqual([iri('Odd')]);
      expect(await remote.sample(undefined, allowance)).toContainEqual(expect.stringMatching(/^<http/));
    });

    test('a key with more rows than the cap is paged', async () => {
      expect(await links('?x :key ?k . ?y :tag ?k ; :label ?any', { maxRows: 50 })).toHaveLength(130);
    });

    test('a join runs through a blank node', async () => {
      expect(await links('?x :street ?s . ?y :address ?a . ?a :road ?s')).toEqual(['lodger tenant']);
    });
  });
}
