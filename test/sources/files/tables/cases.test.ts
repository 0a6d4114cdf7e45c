import { expect, test } from 'vitest';
import { lines, samewise } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const BY_NAME = 'RULE { ?x owl:sameAs ?y } WHERE { ?x ex:name ?n . ?y ex:label ?n }';
const BY_BIRTH =
  'RULE { ?x owl:sameAs ?y } WHERE { ?x ex:born ?b . ?y ex:birth ?d FILTER(YEAR(?b) = YEAR(?d)) }';
const BORN = 'columns: { born: { datatype: xsd:date, dateOrder: dmy } }';

async function link(table: string, rules: string, remote = '', keys = '') {
  const path = folder({
    'samewise.yaml': `prefixes: { ex: 'urn:x:' }\nrules: [r.srl]\ndata: [remote.ttl, { file: t.csv, base: 'ex:', vocabulary: 'ex:', ${keys} }]`,
    't.csv': table,
    'r.srl': rules,
    'remote.ttl': `@prefix : <urn:x:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . ${remote}`,
  });
  const { stdout, stderr } = await samewise(['link', '--format', 'csv'], { cwd: path() });
  const links = lines(stdout.replaceAll('urn:x:', '')).slice(1);
  return { links: links.map((pair) => pair.split(',').sort().join()).sort(), stderr };
}

test('placeholders in a key column link nothing', async () => {
  const rows = Array.from(
    { length: 30 },
    (_, row) => `${row},${row > 27 ? 7 : ['NULL', 'N/A', '\\N'][row % 3]}\n`,
  );
  const rule = 'RULE { ?x owl:sameAs ?y } WHERE { ?x ex:viaf ?v . ?y ex:viaf ?v }';
  const { links, stderr } = await link(`id,viaf\n${rows.join('')}`, rule);
  expect(links).toEqual(['28,29']);
  expect(stderr).toMatch(/"NULL" in "viaf" as a missing value.*10 rows/);
});

test('a bare NULL under "missing" asks for quotes', async () => {
  expect((await link('id,v\n1,2\n', BY_NAME, '', 'missing: [NULL]')).stderr).toContain("such as 'NULL'");
});

test('each bad date gets advice that fits it', async () => {
  const { stderr } = await link(
    'id,born\n1,09/04/1971\n2,09/04/71\n3,1971\n4,ca. 1450\n',
    BY_BIRTH,
    '',
    BORN,
  );
  expect(stderr).toMatch(/:3: .*"09\/04\/71".*two digits.*\n.*:5: .*"ca. 1450".*approximate/);
  expect(stderr).not.toContain('dateOrder');
});

test('a bare year and a midnight both link', async () => {
  const remote = ':a :birth "1867-11-07"^^xsd:date . :b :birth "1878-11-07"^^xsd:date .';
  const { links } = await link('id,born\n1,1867\n2,c. 1885\n3,1878-11-07 00:00:00\n', BY_BIRTH, remote, BORN);
  expect(links).toEqual(['1,a', '3,b']);
});

test('two people with one rounded id give both warnings', async () => {
  const { stderr } = await link('id,name\n9.91214E+15,Ilse Varnholt\n9.91214E+15,Odo Brem\n', BY_NAME);
  expect(stderr).toMatch(/looks rounded.*\n.*"9.91214E\+15" also names line 2/);
});

test('a stray quote between tabs swallows no row', async () => {
  const table = 'id\tname\n1\t"Night Train\n2\tOdo Brem\n3\tSingle 12"\n4\t"Lucky" Tark\n';
  const { links } = await link(table, BY_NAME, `:a :label "Odo Brem" . :b :label '"Lucky" Tark' .`);
  expect(links).toEqual(['2,a', '4,b']);
});

test.each([
  ['id#title\n0#one\n1#two\n', `state "delimiter: '#'"`],
  ['Entity Id|t\n0|x\n1|x\n2|y\n', '"Entity Id" looks like their id'],
])('%j gets a warning that names the key', async (table, warning) => {
  expect((await link(table, BY_NAME)).stderr).toContain(warning);
});

test('a cell beyond the limit names the limit', async () => {
  const path = folder({ 't.csv': `id,v\n1,${'a'.repeat(2 ** 24 + 9)}\n` });
  expect((await samewise(['saturate', '-d', path('t.csv')])).stderr).toMatch(/:2: a cell exceeds.*16 MiB/);
}, 60_000);
