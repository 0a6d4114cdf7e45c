import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { jsonLines, samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, openWith, turtle } from '../support/library.js';
import { MODEL, openTables, pairOf, pairsAmong, POLICIES, stated } from '../support/linked-cases.js';
import { ROOT } from '../support/needs.js';

const SPLIT = { clusters: 'split' } as const;
const reasons = ({ declined }) => declined.map((merge) => `${pairOf(merge)}: ${merge.reason}`);

test('one record of another year costs its own links, and not the cluster', async () => {
  const path = folder({
    'samewise.yaml': `data: [{ file: d.csv, base: '${EX}', vocabulary: 'urn:v:' }]\nrules: [r.srl]`,
    'd.csv': 'id,t,y\n1,x,1990\n2,x,1990\n3,x,1990\n4,x,1991\n',
    'r.srl': `# @probability 0.9
      RULE { ?x owl:sameAs ?y } WHERE { ?x <urn:v:t> ?v . ?y <urn:v:t> ?v }
      # @probability 0.6
      RULE { ?x owl:differentFrom ?y } WHERE { ?x <urn:v:y> ?a . ?y <urn:v:y> ?b FILTER(?a != ?b) }`,
  });
  const link = (...flags: string[]) => samewise(['link', '--json', ...flags], { cwd: path() });
  expect((await link()).stdout).toBe('');
  const { stdout, stderr } = await link('--clusters', 'split', '--declined', 'declined.jsonl');
  expect(jsonLines(stdout).map(({ left, right, probability }) => [left, right, probability])).toEqual(
    pairsAmong(['1', '2', '3']).map(([left, right]) => [EX + left, EX + right, 0.9]),
  );
  expect(stderr).toContain('1 merge declined: different');
  expect(jsonLines(readFileSync(path('declined.jsonl'), 'utf8'))).toMatchObject([
    {
      left: `${EX}1`,
      right: `${EX}4`,
      reason: 'different',
      explanation: `<${EX}1> and <${EX}4> differ, with probability 0.6`,
    },
  ]);
});

test('one link between two tight groups is declined, and ask tells why', async () => {
  const group = (...names: string[]) => pairsAmong(names).map((pair) => `${pair.join(' ')} 0.95`);
  const linker = await openWith(stated(...group('a', 'b', 'c'), ...group('x', 'y', 'z'), 'c x 0.9'), '');
  expect((await linker.link()).links).toHaveLength(15);
  const found = await linker.link(SPLIT);
  expect([found.links.length, reasons(found), found.review.map(pairOf)]).toEqual([
    6,
    ['c x: weak-evidence'],
    ['c x'],
  ]);
  expect(found.declined[0].explanation).toContain('their mean probability is 0.1');
  expect(await linker.ask(':a', ':z', SPLIT)).toMatchObject({
    verdict: 'unknown',
    warnings: [expect.stringContaining(found.declined[0].explanation)],
  });
});

test('a cluster holds a pair that its chain leaves under the threshold', async () => {
  const linker = await openWith(stated('a b 0.6', 'b c 0.6'), '');
  expect((await linker.link(SPLIT)).links.map(pairOf)).toEqual(['a b', 'a c', 'b c']);
  expect(await linker.ask(':a', ':c', SPLIT)).toMatchObject({ verdict: 'same', probability: 0.36 });
});

test('a rejection in review cuts the weakest link between the two', async () => {
  const decisions = folder()(
    'decisions.jsonl',
    [
      { format: 'samewise-decisions', version: 1 },
      { left: `${EX}a`, right: `${EX}c`, decision: 'reject', at: '2020-01-01T00:00:00.000Z' },
    ]
      .map((line) => `${JSON.stringify(line)}\n`)
      .join(''),
  );
  const found = await (await openWith(stated('a b 0.9', 'b c 0.8'), '', { decisions })).link(SPLIT);
  expect([found.links.map(pairOf), reasons(found)]).toEqual([['a b'], ['b c: different']]);
});

/** The a's are in one file, and what they are linked to is in another. */
const twoFiles = (links: string[]) =>
  open({
    prefixes: { '': EX },
    data: [
      stated(...links).replace(/:[w-z] a :Thing \./g, ''),
      links.map((link) => `:${link.split(' ')[1]} a :Thing .`).join('\n'),
    ].map((text, file) => ({ text: turtle(text), format: 'ttl' as const, name: `file${file}` })),
  });

test('under one-to-one, only equal rivals are tied, and a tie spreads no further', async () => {
  const linker = await twoFiles(['a1 x 0.9', 'a1 y 0.9', 'a1 z 0.7', 'a2 z 0.7', 'a2 w 0.6', 'a3 x 0.6']);
  const found = await linker.link({ ...SPLIT, oneToOne: true });
  expect(found.links.map(pairOf)).toEqual(['a2 z']);
  expect(reasons(found)).toEqual([
    'a1 x: tie',
    'a1 y: tie',
    'a1 z: one-to-one',
    'a2 w: one-to-one',
    'a3 x: one-to-one',
  ]);
  expect(found.declined.slice(2, 4).map(({ explanation }) => explanation)).toEqual([
    'one of the two has a likelier link, which is tied',
    ':w and :z are of one data set, and a likelier link is taken',
  ]);
  expect(await linker.ask(':a2', ':w', { oneToOne: true })).toMatchObject({
    verdict: 'unknown',
    warnings: [expect.stringContaining('another link is at least as likely')],
  });
});

test('under one-to-one, a link between two other sources does not join two of your entities', async () => {
  const linker = await openWith(
    `:a :near <http://one.example/x> . :b :near <http://two.example/y> . :note :from <http://one.example/x> ; :to <http://two.example/y> .`,
    `# @probability 0.9
     RULE { ?x owl:sameAs ?y } WHERE { ?x :near ?y }
     # @probability 0.8
     RULE { ?x owl:sameAs ?y } WHERE { ?note :from ?x ; :to ?y }`,
  );
  const { links } = await linker.link({ ...SPLIT, threshold: 0.4, oneToOne: true });
  expect(links.map(pairOf)).toEqual(['a http://one.example/x', 'b http://two.example/y']);
});

test('provenance of version 1 gives the same links under closure and split', async () => {
  const provenance = join(ROOT, 'test/fixtures/version-1/provenance.json');
  const weights = { 'name-and-year': 0.7 };
  for (const policy of POLICIES.filter(({ oneToOne }) => !oneToOne)) {
    const { links } = await (await open()).link({ ...policy, provenance, weights });
    expect(links.map((link) => `${pairOf(link)} ${link.probability}`)).toEqual([
      'urn:a urn:b 1',
      'urn:a urn:remote 0.7',
      'urn:b urn:remote 0.7',
    ]);
  }
});

test('provenance is written in version 2, and a damaged file is refused', async () => {
  const path = folder();
  await (await openWith(stated('a b 0.9'), '')).link({ saveProvenance: path('saved.json') });
  const saved = JSON.parse(readFileSync(path('saved.json'), 'utf8'));
  expect(saved.version).toBe(2);
  const provenance = path('damaged.json', JSON.stringify({ ...saved, events: [] }));
  await expect((await open()).link({ provenance })).rejects.toMatchObject({ code: 'file-format' });
});

const crowd = {
  rows: Array.from({ length: 12 }, (_, id) => ({
    id: `r${id}`,
    file: id % 2,
    name: 'marta',
    town: 'Bern',
    year: '',
  })),
  differences: '',
};

test("a key that only finds a model's candidates is no hub", async () => {
  const linker = await openTables(crowd, MODEL);
  expect(await linker.link(SPLIT)).toMatchObject({ links: { length: 66 }, warnings: [] });
  expect((await linker.ask(':r0', ':r1', SPLIT)).warnings).toEqual([]);
  expect((await linker.link()).warnings).toEqual([
    expect.stringMatching(/1 unusually large cluster, with up to 12 .* --clusters split/),
  ]);
});

test('beside a model, the key of a plain rule is still a hub', async () => {
  const rows = crowd.rows.map((row) => ({ ...row, name: '', town: '', year: 'none given' }));
  const linker = await openTables(
    { ...crowd, rows },
    `${MODEL}\nRULE { ?x owl:sameAs ?y } WHERE { ?x :year ?key . ?y :year ?key }`,
  );
  expect((await linker.link(SPLIT)).warnings).toEqual([expect.stringContaining('"none given" is a hub')]);
});

test('under one-to-one, a redirect is no rival of its target, for ask as for link', async () => {
  const dbpedia = (name: string) => `http://dbpedia.org/resource/${name}`;
  const remote = folder()(
    'remote.ttl',
    `<${dbpedia('Nils_Bohr')}> <http://dbpedia.org/ontology/wikiPageRedirects> <${dbpedia('Niels_Bohr')}> .`,
  );
  const linker = await openWith(`:a owl:sameAs <${dbpedia('Niels_Bohr')}> ; :name "A" .`, '', {
    rules: ['web'],
    endpoints: { remote: { file: remote } },
    oneToOne: true,
  });
  expect((await linker.link()).links.map(pairOf)).toEqual([`a ${dbpedia('Niels_Bohr')}`]);
  expect((await linker.ask(':a', dbpedia('Niels_Bohr'))).verdict).toBe('same');
});
