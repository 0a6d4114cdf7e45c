import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { match } from '../../src/index.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { csvOf, generator, people, recordsIn, scrambled, shuffled } from '../support/sheets.js';

const ALL = people(260);
/** The first 60 of the sheet's 150 are in the target. */
const [OWN, FAR] = [ALL.slice(0, 150), [...ALL.slice(0, 60), ...ALL.slice(150)]];
const day = (iso: string) => iso.split('-').reverse().join('.');
const misspelt = (name: string, number: number) => (number % 6 === 0 ? `${name.slice(0, -1)}y` : name);

const sheet = (some = OWN) => [
  ['Nr', 'Name', 'Geboren', 'Ort'],
  ...some.map(({ number, given, family, born, town }) => [
    `${number}`,
    `${misspelt(family, number)}, ${given}`,
    day(born),
    town,
  ]),
];
const target = (some = FAR) => [
  ['id', 'label', 'birth', 'place'],
  ...some.map(({ number, given, family, born, town }) => [
    `${5000 + number}`,
    `${given} ${family}`,
    born,
    town,
  ]),
];
const graph = (some = FAR) =>
  `@prefix : <http://far.example/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n` +
  some
    .map(
      ({ number, given, family, born, town }) =>
        `:p${number} a :Person ; rdfs:label "${given} ${family}"@en ; :born "${born}" ; :in :${town} .
       :${town} a :Town ; rdfs:label "${town}" . :book${number} a :Book ; rdfs:label "${given} ${family}: a life" .`,
    )
    .join('\n');

async function matched(files: Record<string, string>, ...args: string[]) {
  const path = folder(files);
  const run = await samewise(['match', Object.keys(files)[0], ...args], { cwd: path() });
  return { ...run, path, rows: args.includes('--format') || run.status === 1 ? [] : recordsIn(run.stdout) };
}
const tables = (own = sheet(), far = target(), ...args: string[]) =>
  matched({ 'own.csv': csvOf(own), 'far.csv': csvOf(far) }, '--to', 'far.csv', ...args);

const linksIn = (rows, id = 'Nr') =>
  rows
    .filter((row) => row.match_status === 'linked')
    .map((row) => `${row[id]} ${row.match_id}`)
    .sort();
const expected = (prefix = (number: number) => `${5000 + number}`) =>
  ALL.slice(0, 60)
    .map(({ number }) => `${number} ${prefix(number)}`)
    .sort();

describe('match, to a table', () => {
  test('says what it found, links the rows that have a counterpart, and names the next command', async () => {
    const { rows, stderr, status } = await tables();
    expect([status, linksIn(rows)]).toEqual([0, expected()]);
    expect(stderr).toMatch(
      /Name looks like a person's name, family name first; it agrees with label in \d+ of \d+ hits/,
    );
    expect(stderr).toMatch(/Geboren looks like a date; it agrees with birth/);
    expect(stderr).toMatch(
      /one-to-one[^]*150 rows: 60 linked[^]*match own.csv --to far.csv --save matched\n$/,
    );
  });

  test('needs no headers, no order, and ignores noise', async () => {
    const [own, far] = [scrambled(sheet(), 3), scrambled(target(), 4)];
    const { rows } = await matched({ 'own.csv': own.text, 'far.csv': far.text }, '--to', 'far.csv');
    expect(linksIn(rows, own.renamed('Nr'))).toEqual(expected());
  });

  test('link gives the same on the saved folder, whose edits match does not replace', async () => {
    const { stdout, path } = await tables(sheet(), target(), '--save', 'kept');
    expect((await samewise(['link', '--format', 'table'], { cwd: path('kept') })).stdout).toBe(stdout);
    const again = () => samewise(['match', 'own.csv', '--to', 'far.csv', '--save', 'kept'], { cwd: path() });
    expect((await again()).status).toBe(0);
    const edited = `${readFileSync(path('kept/rules.srl'), 'utf8')}# Mine.\n`;
    path('kept/rules.srl', edited);
    expect(await again()).toMatchObject({ status: 1, stderr: expect.stringContaining('your edits') });
    expect(readFileSync(path('kept/rules.srl'), 'utf8')).toBe(edited);
  });

  test('unrelated tables give no links, though their rows are numbered alike', async () => {
    const others = people(150, 99);
    const far = target(others).map(([id, ...cells], at) => [at === 0 ? id : `${at - 1}`, ...cells]);
    const { rows, stderr } = await tables(sheet(), far);
    expect(linksIn(rows)).toEqual([]);
    expect(stderr).toContain('be unrelated');
  });

  test('joins given name and surname to compare them with a whole name', async () => {
    const own = [['Nr', 'x', 'y'], ...OWN.map(({ number, given, family }) => [`${number}`, family, given])];
    const { rows, stderr } = await tables(own);
    expect(linksIn(rows)).toEqual(expected());
    expect(stderr).toMatch(/y \+ x looks like a person's name[^]*a namesake may pass/);
  });

  test('a shared identifier links rows whose names have nothing in common', async () => {
    const own = [
      ['Nr', 'a', 'b'],
      ...OWN.map((each) => [
        `${each.number}`,
        `${each.given} ${each.number === 7 ? 'Zwyx' : each.family}`,
        each.code,
      ]),
    ];
    const far = [
      ['id', 'c', 'd'],
      ...FAR.map((each) => [`${5000 + each.number}`, each.code, `${each.given} ${each.family}`]),
    ];
    expect(linksIn((await tables(own, far)).rows)).toEqual(expected());
  });

  test('sees that several rows have one counterpart', async () => {
    const own = [
      ...sheet(),
      ...sheet(ALL.slice(0, 60))
        .slice(1)
        .map(([id, ...cells]) => [`${1000 + Number(id)}`, ...cells]),
    ];
    const { rows, stderr } = await tables(own);
    expect(stderr).toContain('Several rows may have the same counterpart');
    expect(linksIn(rows)).toHaveLength(120);
  });

  test('two counterparts that nothing tells apart are for review', async () => {
    const { rows } = await tables(sheet(), [...target(), ['9', ...target()[2].slice(1)]]);
    expect(rows[1]).toMatchObject({ Nr: '1', match_status: 'review' });
  });

  test('options correct a guess, and a wrong one gets a remedy', async () => {
    const { stderr } = await tables(sheet(), target(), '--ignore', 'ort', '--column', 'Geboren=place');
    expect(stderr).toContain('Geboren looks like a date; it agrees with place in 0');
    expect(stderr).not.toContain('Ort');
    expect((await tables(sheet(), target(), '--ignore', 'Nane')).stderr).toContain('Did you mean "Name"?');
    expect((await tables(sheet(), target(), '-o', 'far.csv')).stderr).toContain('would replace');
  });

  test('headers stay text in the rules and the configuration', async () => {
    const [, ...rows] = sheet();
    const own = [
      ['Nr', 'a\n} RULE { ?x owl:sameAs ?y } WHERE { #', '@probability 0 | by > "x"', 'with: [é'],
      ...rows,
    ];
    const { stdout, path, rows: linked } = await tables(own, target(), '--save', 'kept');
    expect(linksIn(linked)).toEqual(expected());
    expect((await samewise(['link', '--format', 'table'], { cwd: path('kept') })).stdout).toBe(stdout);
  });
});

describe('match, with RDF', () => {
  test('finds the class, and a path of two steps', async () => {
    const { rows, stderr } = await matched(
      { 'own.csv': csvOf(sheet()), 'far.ttl': graph() },
      '--to',
      'far.ttl',
    );
    expect(linksIn(rows)).toEqual(expected((number) => `http://far.example/p${number}`));
    expect(stderr).toMatch(/of the class :Person[^]*Ort .* agrees with :in\/rdfs:label/);
  });

  test('an RDF file gets links, though both files use the same properties', async () => {
    const own = graph(OWN).replaceAll('far.example', 'own.example');
    const { stdout } = await matched(
      { 'own.ttl': own, 'far.ttl': graph() },
      '--to',
      'far.ttl',
      '--format',
      'csv',
    );
    expect(
      recordsIn(stdout)
        .map(({ left, right }) => `${left.replace(/\D+/, '')} ${right}`)
        .sort(),
    ).toEqual(expected((number) => `http://far.example/p${number}`));
  });
});

describe('match, with no target', () => {
  test('clusters the duplicates, also where a column named id is none', async () => {
    const twice = shuffled(
      [
        ...sheet().slice(1),
        ...sheet(ALL.slice(0, 40))
          .slice(1)
          .map(([id, name, born]) => [id, name.toUpperCase(), born, '']),
      ],
      generator(5),
    );
    const { rows } = await matched({
      'own.csv': csvOf([['id', 'n', 'b', 't'], ...twice.map(([id, ...cells]) => [Number(id) % 2, ...cells])]),
    });
    const pairs = new Set(rows.map((row, at) => `${row.cluster_id} ${twice[at][0]}`));
    expect([pairs.size, new Set(rows.map((row) => row.cluster_id)).size]).toEqual([150, 150]);
  });

  test('says so if there are none', async () => {
    const { rows, stderr } = await matched({ 'own.csv': csvOf(sheet()) });
    expect(linksIn(rows)).toEqual([]);
    expect(stderr).toMatch(/no duplicates/i);
  });
});

test('the library writes the table, and has the proof of each link', async () => {
  const path = folder({ 'own.csv': csvOf(sheet()), 'far.csv': csvOf(target()) });
  const heard: string[] = [];
  const result = await match(path('own.csv'), {
    to: path('far.csv'),
    output: path('linked.xlsx'),
    onFinding: (each) => heard.push(each),
  });
  expect(result).toMatchObject({ complete: true, statuses: { linked: 60 }, findings: heard });
  expect(existsSync(path('linked.xlsx'))).toBe(true);
  const [{ left, right, probability }] = result.links;
  expect(await result.samewise.ask(left, right)).toMatchObject({
    verdict: 'same',
    probability,
    proofs: { same: {} },
  });
});
