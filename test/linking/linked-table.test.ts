import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { open } from '../../src/index.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { server } from '../support/servers.js';

const REMOTE = `@prefix t: <http://target.example/> . @prefix : <urn:v:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
  t:a rdfs:label "Ilse" ; :year "1871" ; :place t:town, t:hill ; <http://www.w3.org/2002/07/owl#sameAs> <http://alias.example/a> .
  t:town rdfs:label "=Town()" . t:b rdfs:label "Odo" . t:c rdfs:label "Tark" ; :year "1900" ; :dead "yes" .`;
const RULES = `PREFIX : <urn:v:>
  # @name name-and-year
  RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?b . ?y rdfs:label ?n ; :year ?b }
  # @name name
  # @probability 0.4
  RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y rdfs:label ?n }
  RULE { ?x owl:differentFrom ?y } WHERE { ?x :note "alive" . ?y :dead "yes" }`;
const PEOPLE =
  'A title;;;\nid;name;born;note\n007; Ilse ;1871;=1+1\n2;Odo;;-5\n3;Tark;1900;alive\n4;Nobody;;"two\nlines"\n';
const table = (file: string, base = 'urn:my:') => ({ file, base, vocabulary: 'urn:v:' });

function job(config = {}, files = {}) {
  const whole = {
    data: [table('people.csv')],
    rules: ['r.srl'],
    endpoints: { t: 't.ttl' },
    reviewThreshold: 0.1,
    ...config,
  };
  const path = folder({
    'people.csv': PEOPLE,
    't.ttl': REMOTE,
    'r.srl': RULES,
    'samewise.json': JSON.stringify(whole),
    ...files,
  });
  const link = async (...args: string[]) => {
    const ran = await samewise(['link', '--format', 'table', ...args], { cwd: path() });
    return { ...ran, rows: parse(ran.stdout) };
  };
  return { path, link };
}

test('the rows come back unchanged, each with what link decided', async () => {
  const { rows, stderr, status } = await job().link('--add', 'urn:v:place');
  expect(rows).toEqual([
    [
      'id',
      'name',
      'born',
      'note',
      'match_status',
      'match_id',
      'match_label',
      'match_probability',
      'match_rule',
      'urn:v:place',
    ],
    [
      '007',
      ' Ilse ',
      '1871',
      "'=1+1",
      'linked',
      'http://target.example/a',
      'Ilse',
      '1',
      'name-and-year',
      "'=Town() | http://target.example/hill",
    ],
    ['2', 'Odo', '', '-5', 'review', 'http://target.example/b', 'Odo', '0.4', 'name', ''],
    ['3', 'Tark', '1900', 'alive', 'conflict', 'http://target.example/c', 'Tark', '1', 'name-and-year', ''],
    ['4', 'Nobody', '', 'two\nlines', 'none', '', '', '', '', ''],
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('4 rows: 1 linked, 1 review, 1 conflict, 1 none.'),
  ]);
});

test('thresholds and decisions are applied', async () => {
  const decision = (left, right, kind) =>
    JSON.stringify({ left: `urn:my:${left}`, right: `http://target.example/${right}`, decision: kind });
  const lines = [
    '{"format":"samewise-decisions","version":1}',
    decision(2, 'b', 'accept'),
    decision('007', 'a', 'reject'),
  ];
  const decided = await job({}, { 'samewise.decisions.jsonl': lines.join('\n') }).link('--to', 't');
  expect(decided.rows.slice(1, 3).map((row) => [row[4], row[8]])).toEqual([
    ['none', ''],
    ['linked', 'accepted in review'],
  ]);
  expect((await job().link('--threshold', '0.3')).rows[2][4]).toBe('linked');
});

test('only the rows whose lookups failed are incomplete', async () => {
  const upstream = answering(oxigraph(REMOTE));
  const { url } = await server((request, response) =>
    request.query.includes('Nobody') ? response.writeHead(400).end() : upstream(request, response),
  );
  const endpoints = { t: { url, retries: 0, entities: ['http://target.example/'] } };
  const { rows, status } = await job({ endpoints }, { 'people.csv': `${PEOPLE}5;Other;;\n` }).link();
  expect([status, ...rows.slice(1).map((row) => row[4])]).toEqual([
    3,
    'linked',
    'review',
    'conflict',
    'incomplete',
    'none',
  ]);
});

test('a target table is shown by its bare ids, and its columns can be added', async () => {
  const files = {
    'b.csv': 'id,called,Town\nx/1,Odo,Ulm\n',
    'r.srl': 'RULE { ?x owl:sameAs ?y } WHERE { ?x <urn:v:name> ?n . ?y <urn:v:called> ?n }',
  };
  const { link } = job({ data: [table('people.csv'), table('b.csv', 'urn:b:')], endpoints: {} }, files);
  expect((await link('--add', 'town')).rows[2].slice(4)).toEqual([
    'linked',
    'x/1',
    'Odo',
    '1',
    'r.srl:1',
    'Ulm',
  ]);
  expect((await link('--add', 'twon')).stderr).toContain('there is no column "twon"');
});

test('links within the table give clusters, and our columns get new names where they are taken', async () => {
  const files = {
    'people.csv': 'name,match_status\nA,old\nB,old\nA,old\n',
    'r.srl': 'RULE { ?x owl:sameAs ?y } WHERE { ?x <urn:v:name> ?n . ?y <urn:v:name> ?n }',
  };
  const { rows } = await job({ endpoints: {} }, files).link();
  expect(rows.map((row) => row.slice(1, 4).join())).toEqual([
    'match_status,match_status_2,cluster_id',
    'old,linked,1',
    'old,none,2',
    'old,linked,1',
  ]);
});

test('the workbook holds the same cells, as text, and never replaces an input', async () => {
  const { path } = job();
  const opened = await open({ config: path('samewise.json'), onWarning: () => undefined });
  expect((await opened.linkTable(path('out.xlsx'))).statuses).toEqual({
    linked: 1,
    review: 1,
    conflict: 1,
    none: 1,
    incomplete: 0,
  });
  const again = await samewise([
    'query',
    '-d',
    path('out.xlsx'),
    '--format',
    'json',
    'SELECT ?v { ?row ?p "linked" ; ?q ?v }',
  ]);
  expect(JSON.parse(again.stdout).results.bindings.map(({ v }) => v.value)).toEqual(
    expect.arrayContaining(['=1+1', 'http://target.example/a']),
  );
  await expect(opened.linkTable(path('people.csv'))).rejects.toMatchObject({ code: 'file-unwritable' });
  expect(readFileSync(path('people.csv'), 'utf8')).toBe(PEOPLE);
});

test('a failed run leaves the earlier table, and says why it failed', async () => {
  const { path, link } = job({ data: ['t.ttl'] }, { 'out.csv': 'earlier' });
  expect((await link('-o', 'out.csv')).stderr).toContain('the data holds no table');
  expect(readFileSync(path('out.csv'), 'utf8')).toBe('earlier');

  const changed = job();
  const opened = await open({ config: changed.path('samewise.json'), onWarning: () => undefined });
  changed.path('people.csv', 'id,name\n1,Another\n');
  await expect(opened.linkTable(changed.path('out.csv'))).rejects.toThrow('has changed since it was read');
});
