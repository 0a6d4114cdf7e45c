import { expect, test } from 'vitest';
import { column, tables } from './reading.js';

test.each(
  'NULL null \\N N/A n.a. #N/A #DIV/0! #REF! NaN None nil NA - -- ? unknown s.d. s.n. n.d. 0000-00-00 [none] (null)'.split(
    ' ',
  ),
)('%s states nothing, and is counted', async (cell) => {
  const { values, warnings } = await column(['v1', cell, cell]);
  expect(values).toEqual(['"v1"', undefined, undefined]);
  expect(warnings).toEqual([expect.stringMatching(/:3: read ".*" in "v" as a missing value.*2 rows/)]);
});

test.each([
  ['NA', ['NA', 'FR', 'DE', 'NA']],
  ['Na', ['Na', 'Cl', 'Fe']],
  ['Null', ['Null', 'Brem', 'Varnholt', 'Null']],
  ['Nan', ['Nan', 'Li', 'Zhang']],
  ['Unknown', ['Unknown', 'Night Train', 'The Birds']],
  ['-', ['-', '+', '++', '-']],
])('%s is a value among its like', async (cell, cells) => {
  const { values, warnings } = await column(cells);
  expect(values).toEqual(cells.map((text) => `"${text}"`));
  expect(warnings).toEqual([expect.stringContaining(`kept "${cell}"`)]);
});

test.each([
  [['NULL', 'FR', 'DE']],
  [['NA', 'Odo Brem', 'Ilse Varnholt']],
  [['Unknown', 'Unknown', 'Odo Brem', 'Ilse Varnholt']],
])('the first of %j is missing', async (cells) => {
  expect((await column(cells)).values[0]).toBeUndefined();
});

test('0 is missing as a year, and not as a number', async () => {
  expect((await column(['0'], { datatype: 'gYear' })).values).toEqual([undefined]);
  expect((await column(['0'], { datatype: 'integer' })).values[0]).toContain('0');
});

test("a column's list replaces the table's, which replaces the usual ones", async () => {
  const cells = ['NULL', '999'];
  expect(await column(cells, {}, { missing: ['999'] })).toEqual({
    values: ['"NULL"', undefined],
    warnings: [],
  });
  expect((await column(cells, { missing: [] }, { missing: ['999'] })).values).toEqual(['"NULL"', '"999"']);
});

test('a placeholder is no id, but a country code is', async () => {
  await expect(tables('id,name\n1,A\nNULL,B\n')).rejects.toThrow('only the placeholder "NULL"');
  expect((await tables('id,name\nFR,France\nNA,Namibia\n')).facts).toContain(':NA :name "Namibia"');
});
