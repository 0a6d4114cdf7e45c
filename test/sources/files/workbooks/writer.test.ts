import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Archive } from '../../../../src/sources/files/workbooks/archive.js';
import { folder } from '../../../support/folder.js';
import { runs } from '../../../support/needs.js';
import { readSheet, written } from './workbooks.js';

async function elements(bytes: Buffer, part: string, element: string) {
  const archive = await Archive.open(folder()('a.xlsx', bytes));
  const found: object[] = [];
  await archive.read(`xl/${part}`, {
    open: (name, attributes) => name === element && found.push({ ...attributes }),
  });
  archive.close();
  return found;
}

test('any cell is read back as it was written', async () => {
  const unit = fc.constantFrom(...'=+ \t\r\n\0\x1f<&"_0é😀\ud800\uffff', '_x000D_', '_x0041', 'x005F_');
  const cell = fc.oneof(
    fc.string({ unit }),
    fc.boolean(),
    fc.constantFrom(
      { value: 42, format: '00000', text: '00042' },
      { value: 45000, format: 'mm-dd-yy', text: '2023-03-15' },
      { value: 1.5, format: '0.00 "<€>"', text: '1.50 <€>' },
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constant('id'), cell, cell, fc.constant('end')), { size: 'medium' }),
      async (rows) => {
        const read = await readSheet(written({ name: 'A', rows }));
        expect(read.rows.map((row) => row.written ?? row.cells)).toEqual(rows);
      },
    ),
    runs(20),
  );
});

test('the header is frozen, only web addresses are links, and nothing is a formula', async () => {
  const links = ['https://example.org/é?a&b', 'file:///a', `http://example.org/${'a'.repeat(3000)}`];
  const book = await written({
    name: 'A',
    hasHeader: true,
    rows: [['=1+1'], links.map((link) => ({ text: 'a', link }))],
  });
  expect(await elements(book, 'worksheets/sheet1.xml', 'pane')).toMatchObject([
    { ySplit: '1', state: 'frozen' },
  ]);
  expect(await elements(book, 'worksheets/sheet1.xml', 'f')).toEqual([]);
  expect(await elements(book, 'worksheets/_rels/sheet1.xml.rels', 'Relationship')).toMatchObject([
    { Target: 'https://example.org/%C3%A9?a&b' },
  ]);
});

test('sheets get names that Excel takes', async () => {
  const book = await written(...['a/b', 'A B', '', 'x'.repeat(40)].map((name) => ({ name, rows: [] })));
  expect(await elements(book, 'workbook.xml', 'sheet')).toMatchObject(
    ['a b', 'A B (2)', 'Sheet', 'x'.repeat(31)].map((name) => ({ name })),
  );
});

test('a cell that Excel cannot hold is refused', async () => {
  await expect(written({ name: 'A', rows: [['a', 'a'.repeat(32_768)]] })).rejects.toThrow('cell B1');
});
