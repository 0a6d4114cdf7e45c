import { expect, test } from 'vitest';
import { samewise } from '../../../support/command.js';
import { read } from '../../../support/documents.js';
import { folder } from '../../../support/folder.js';
import { have, shared } from '../../../support/needs.js';
import { written } from './workbooks.js';

const hasShared = have('shared');

test.runIf(hasShared)('a workbook is linked', async () => {
  const { stdout, status } = await samewise(['link', '--format', 'csv'], { cwd: shared('cases/files/xlsx') });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/person\/1,.*Q901/)]);
});

test.runIf(hasShared)('the laureates give the same facts as a workbook and as CSV', async () => {
  const [workbook, csv] = await Promise.all(
    ['xlsx', 'csv'].map((extension) =>
      read({
        id: 'No.',
        base: ':',
        vocabulary: ':',
        file: shared(`data/nobel-dbpedia/laureates.${extension}`),
      }),
    ),
  );
  expect(csv.length).toBeGreaterThan(2000);
  expect(workbook).toEqual(csv);
});

test('--sheet chooses the sheet of a workbook, whatever the file is called', async () => {
  const sheets = ['A', 'B'].map((name) => ({
    name,
    rows: [
      ['id', 'name'],
      ['1', `in ${name}`],
    ],
  }));
  const file = folder()('export.csv', await written(...sheets));
  const { stdout } = await samewise(['query', '-d', file, '--sheet', 'B', 'SELECT ?o { ?s ?p ?o }']);
  expect(stdout.match(/in \w/g)).toEqual(['in B']);
});

test('an old workbook gets a message that says how to save it', async () => {
  const file = folder()('old.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'));
  expect((await samewise(['saturate', '-d', file])).stderr).toContain('save it as .xlsx');
});
