import { expect, test } from 'vitest';
import { readDate } from '../../../../src/terms/written-dates.js';
import { visibleText } from '../../../../src/sources/files/tables/cell-text.js';
import { column, tables } from './reading.js';

test('characters that cannot be seen change no cell, header or id', async () => {
  const text = 'i\u200Bd,na\u00ADme\u200E\n\uFEFFe\u0301\u2060,Odo\u00A0 \u202ABre\u200Dm\n\u200B,\n';
  expect(await tables(text)).toEqual(await tables('id,name\né,Odo Brem\n'));
});

test.each(['می\u200Cخواهم', 'क्\u200Dष', '👩\u200D🔬', 'http://example.org/e\u0301\u00ADx'])(
  '%s stays as written',
  (cell) => expect(visibleText(cell)).toBe(cell),
);

test.each([
  ['1926-08-11', '11th August 1926|Aug. 11, 1926|11. August 1926|11 août 1926|11 de agosto de 1926|19260811'],
  ['1926-08-11', '11 sierpnia 1926|11 августа 1926 г.|11.VIII.1926|1926/8/11|Wednesday, 11-AUG-1926'],
  ['1926-03-01', '1er mars 1926|1. März 1926|1 maart 1926'],
  ['1926-08', 'August 1926|08/1926|1926-08|1926-08-00'],
  ['1926', '1926|1926.0|1926-00-00'],
  ['1926-08-21T14:05:00', '8/21/1926 2:05 PM|1926-08-21 14:05|21.08.1926, 14:05:00'],
  ['1926-08-21T14:05:00+02:00', '1926-08-21 14:05:00+02|1926-08-21T14:05:00 +0200'],
])('%s is read from %s', (lexical, cells) => {
  for (const cell of cells.split('|')) expect(readDate(cell), cell).toMatchObject({ lexical });
});

test.each([
  ['ambiguous', '01/02/2024'],
  ['shortYear', '09/04/71|9-Apr-71|09-04-12'],
  ['approximate', 'ca. 1450|1450?|1920s|[1450]'],
  ['range', '1914-1918|1914–18|1 May 1914 to 2 June 1918'],
  ['serial', '25934'],
  ['impossible', '30 February 2001|2001-02-29|31/31/2001'],
  ['unknown', 'soon|Room 1926'],
])('the problem is "%s" in %s', (problem, cells) => {
  for (const cell of cells.split('|')) expect(readDate(cell), cell).toEqual({ problem });
});

test.each(['date', 'dateTime', 'gYear'])(
  'each date in a column of %s keeps its precision',
  async (datatype) => {
    expect((await column(['1867', 'Nov 1867', '7 Nov 1867'], { datatype })).values).toEqual([
      '"1867"^^xsd:gYear',
      '"1867-11"^^xsd:gYearMonth',
      '"1867-11-07"^^xsd:date',
    ]);
  },
);

test.each([
  ['date', ['01/02/2024', '31/01/2024'], '2024-02-01'],
  ['date', ['01/02/2024', '01/31/2024'], '2024-01-02'],
  ['date', ['01.02.2024', '01/31/2024'], '2024-02-01'],
  ['decimal', ['1,234', '2,5'], '1.234'],
  ['decimal', ['1,234', '2.5'], '1234'],
  ['decimal', ['1.234', '1.000,5'], '1234'],
  ['decimal', ['1.234'], '1.234'],
  ['decimal', ['1\u202F234,5'], '1234.5'],
  ['integer', ['1,234'], '1234'],
  ['integer', ['12.000', '1.234'], '12000'],
  ['integer', ['12.0'], '12'],
  ['integer', ['１２'], '12'],
  ['decimal', ['1.2345E+03'], '1234.5'],
])('in a column of %s, the first of %j is %s', async (datatype, cells, lexical) => {
  const { values, warnings } = await column(cells, { datatype });
  expect(values[0]).toBe((await column([lexical], { datatype })).values[0]);
  expect(warnings).toEqual([]);
});

test.each([
  ['date', ['01/02/2024'], 'dateOrder'],
  ['date', ['01/02/2024', '31/01/2024', '01/31/2024'], 'dateOrder'],
  ['decimal', ['1,234'], 'decimalMark'],
])('in a column of %s, the first of %j is not guessed', async (datatype, cells, key) => {
  const { values, warnings } = await column(cells, { datatype });
  expect(values[0]).toContain(`"${cells[0]}"`);
  expect(warnings).toEqual([expect.stringMatching(`:2: .*"${cells[0]}".*${key}`)]);
});
