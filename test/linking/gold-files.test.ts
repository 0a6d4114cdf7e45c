import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { written } from '../sources/files/workbooks/workbooks.js';
import { folder } from '../support/folder.js';
import { EX, openWith } from '../support/library.js';

const SAME_NAME = 'RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :name ?n }';

async function scored(gold: string | Buffer, tables: Record<string, string>, options = {}) {
  const path = folder({ ...tables, 'gold.csv': gold });
  const data = Object.keys(tables).map((name) => ({ file: path(name), vocabulary: EX }));
  const samewise = await open({
    prefixes: { '': EX },
    data,
    rules: [{ text: SAME_NAME }],
    onWarning: () => undefined,
  });
  return (await samewise.link({ gold: path('gold.csv'), ...options })).score;
}

describe('bare ids', () => {
  const TWO = { 'ours.csv': 'id,name\n1,x\n2,y\n3,z\n', 'theirs.csv': 'id,name\n1,z\n2,x\n4,y\n' };

  test.each([
    'a,b\n1,2\n2,4\n3,1\n',
    '1|2\n2|4\n3|1\n',
    'b,a\n2,1\n4,2\n1,3\n',
    'Checked in 2024\n\nleft;right\n1;2\n;\n2;4\nleft;right\n3;1\n',
  ])('find their tables, which have no base and share ids: %j', async (gold) => {
    expect(await scored(gold, TWO)).toMatchObject({ correct: 3, wrong: 0, missed: 0 });
  });

  test('meet however their accents are composed', async () => {
    expect(await scored('Zoe\u0308,b\n', { 'd.csv': 'id,name\nZoë,x\nb,x\n' })).toMatchObject({ correct: 1 });
  });

  test('may be in a workbook', async () => {
    const rows = [['Checked'], ['ours', 'theirs'], ['1', '2']].map((row) => row.map((text) => ({ text })));
    expect(await scored(await written({ name: 'Gold', rows }), TWO)).toMatchObject({ correct: 1, missed: 0 });
  });

  test('follow headings that name the tables', async () => {
    expect(await scored('Theirs_id,ours_id\n2,1\n', TWO)).toMatchObject({ correct: 1, missed: 0 });
  });

  test.each([
    [
      '0|1\n',
      'Entity Id|name\n0|x\n1|x\n2|y\n',
      /gold.csv:1: .*numbered, because no id column is configured/,
    ],
    ['left,right\nA1,A2\n', 'id,name\na1,x\na2,x\n', /gold.csv:2: .*has "a1", which differs in letter case/],
    ['7,8\n', 'id,name\n007,x\n008,x\n', /gold.csv:1: .*has "007", which differs in its zeros/],
    ['8,9\n1,2\n', 'id,name\n1,x\n2,x\n', /gold.csv:1: "8" is not an IRI, nor the id of a row/],
  ])('that match no row get the reason: %j', async (gold, table, message) => {
    await expect(scored(gold, { 'd.csv': table })).rejects.toThrow(message);
  });
});

test.each(['id,cluster\n1,Q1\n2,Q1\n3,Q1\n4,\n5,\n', 'Truth\nCluster ID;record\n1;1\n1;2\n1;3\n2;4\n3;5\n'])(
  'clusters are the pairs that they imply, and judge a record that stands alone: %j',
  async (gold) => {
    const tables = { 'd.csv': 'id,name\n1,x\n2,x\n3,y\n4,z\n5,z\n' };
    expect(await scored(gold, tables, { partialGold: true })).toMatchObject({
      correct: 1,
      wrong: 1,
      missed: 2,
    });
  },
);

test.each([EX, ':'])('an IRI in a gold table is not composed (%s)', async (start) => {
  const gold = folder()('gold.csv', `${start}e\u0301,${start}b\n`);
  const samewise = await openWith(':e\u0301 :name "x" . :b :name "x" .', SAME_NAME);
  expect((await samewise.link({ gold })).score).toMatchObject({ correct: 1, missed: 0 });
});

test('a gold IRI that differs from the data only in how an accent is composed gets a warning', async () => {
  const heard: string[] = [];
  const samewise = await openWith(':é :name "x" .', SAME_NAME, {
    onWarning: (warning) => heard.push(warning),
  });
  await samewise.link({ gold: folder()('gold.csv', `${EX}e\u0301,${EX}b\n`) });
  expect(heard.join()).toContain('composes the accents');
});

describe('SSSOM', () => {
  const DATA = ':a :name "x" . :b :name "x" .';
  const sssom = (...rows: string[]) =>
    [`#curie_map:\n#  my: ${EX}`, 'subject_id predicate_id predicate_modifier object_id', ...rows]
      .map((row, position) => (position === 0 ? row : row.replaceAll(' ', '\t')))
      .join('\n');

  test.each(['owl:sameAs Not', 'skos:exactMatch NOT'])(
    '%s withholds a link as a conflict',
    async (negation) => {
      const rules = [{ text: SAME_NAME }, { text: sssom(`my:a ${negation} my:b`) }];
      const { links, conflicts } = await (await openWith(DATA, '', { rules })).link();
      expect([links.length, conflicts.length]).toEqual([0, 1]);
    },
  );

  test('as gold, a negated row makes a link wrong, and each skipped row is reported', async () => {
    const gold = folder()(
      'gold.tsv',
      sssom(
        'urn:c owl:sameAs  urn:d',
        'my:a owl:sameAs Not my:b',
        'my:a skos:broadMatch Not my:c',
        'my:e skos:exactMatch  sssom:NoTermFound',
        'my:a skos:closeMatch  my:d',
      ),
    );
    const heard: string[] = [];
    const samewise = await openWith(DATA, SAME_NAME, { onWarning: (warning) => heard.push(warning) });
    const { score, warnings } = await samewise.link({ gold });
    expect(score).toMatchObject({ wrong: 1, missed: 1, unjudged: 0 });
    expect([...heard, ...warnings].join('\n')).toMatch(
      /:6: skipped 1 row with Not.*:7: skipped 1 row with sssom:NoTermFound.*closeMatch/s,
    );
  });
});
