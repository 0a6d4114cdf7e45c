import { expect, test } from 'vitest';
import { ods, readSheet, zip } from './workbooks.js';

const cell = (text: string, attributes = 'office:value-type="string"') =>
  `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;
const row = (cells: string, repeats = 1) =>
  `<table:table-row table:number-rows-repeated="${repeats}">${cells}</table:table-row>`;
const table = (rows: string, attributes = 'table:name="A"') =>
  `<table:table ${attributes}>${rows}</table:table>`;
const EMPTY = '<table:table-cell table:number-columns-repeated="16384"/>';

test('cells of every type are read, by their formats', async () => {
  const styles = `<number:number-style style:name="N1"><number:number number:min-integer-digits="5"/></number:number-style>
    <number:date-style style:name="N2"><number:month number:textual="true"/><number:text> </number:text><number:year/></number:date-style>
    <style:style style:name="id" style:family="table-cell" style:data-style-name="N1"/>
    <style:style style:name="month" style:family="table-cell" style:data-style-name="N2"/>`;
  const cells = [
    cell('00042', 'office:value-type="float" office:value="42"'),
    cell('1,5', 'office:value-type="float" office:value="1.5"'),
    cell('07.11.67', 'office:value-type="date" office:date-value="1867-11-07"'),
    cell('Mar 23', 'table:style-name="month" office:value-type="date" office:date-value="2023-03-01"'),
    cell('12:30', 'office:value-type="time" office:time-value="PT12H30M00S"'),
    cell('WAHR', 'office:value-type="boolean" office:boolean-value="true"'),
    cell('a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c'),
    '<table:table-cell><office:annotation><text:p>A comment</text:p></office:annotation></table:table-cell>',
    cell('#N/A', 'office:value-type="string" calcext:value-type="error"'),
  ];
  const columns = '<table:table-column table:default-cell-style-name="id"/>';
  expect((await readSheet(ods(table(columns + row(cells.join(''))), styles))).cells).toEqual([
    ['00042', '1.5', '1867-11-07', '2023-03', '12:30:00', 'TRUE', 'a  b\nc', '', ''],
  ]);
});

test('repeats are spelt out unless they are empty, and merged cells reach down', async () => {
  const rows = [
    row(cell('a', 'table:number-columns-repeated="2"') + EMPTY, 2),
    row(EMPTY, 1_000_000),
    row(cell('b', 'table:number-rows-spanned="2"') + cell('c')),
    row('<table:covered-table-cell/>' + cell('d')),
    row(EMPTY, 1_000_000_000),
  ];
  expect((await readSheet(ods(table(rows.join(''))))).rows).toMatchObject([
    { line: 1, cells: ['a', 'a'] },
    { line: 2, cells: ['a', 'a'] },
    { line: 1_000_003, cells: ['b', 'c'] },
    { line: 1_000_004, cells: ['b', 'd'] },
  ]);
});

test('a hidden sheet is read only if it is asked for', async () => {
  const book = await ods(
    table(row(cell('a')), 'table:name="Lists" table:style-name="h"') + table(row(cell('b'))),
    '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>',
  );
  expect(await readSheet(book)).toMatchObject({ cells: [['b']], warnings: [] });
  expect(await readSheet(book, '1')).toMatchObject({ cells: [['a']], warnings: [] });
});

test.each([
  ['rows', () => ods(table(row(cell('a'), 2_000_000)))],
  ['cells', () => ods(table(row(cell('a', 'table:number-columns-repeated="1000"'), 1_000_000)))],
  ['characters', () => ods(table(row(cell('<text:s text:c="2000000000"/>'))))],
  [
    'password',
    () => zip({ 'META-INF/manifest.xml': '<m><manifest:encryption-data/></m>', 'content.xml': '?' }),
  ],
])('a file is refused for its %s', async (cause, bytes) => {
  await expect(readSheet(bytes())).rejects.toThrow(cause);
});

test.each([
  [
    '<number:number number:min-integer-digits="6"><number:embedded-text number:position="2">-</number:embedded-text></number:number>',
    '0000-00',
    '0000-42',
  ],
  [
    '<number:text>-</number:text><number:number number:decimal-places="1"/><style:map style:condition="value()&gt;=0" style:apply-style-name="P"/>',
    '#.0;-#.0',
    '42',
  ],
])('the number style %s is the format %s', async (style, format, meaning) => {
  const styles = `<number:number-style style:name="P"><number:number number:decimal-places="1"/></number:number-style>
    <number:number-style style:name="N">${style}</number:number-style>
    <style:style style:name="c" style:family="table-cell" style:data-style-name="N"/>`;
  const book = ods(
    table(row(cell('', 'table:style-name="c" office:value-type="float" office:value="42"'))),
    styles,
  );
  expect((await readSheet(book)).rows).toMatchObject([
    { cells: [meaning], written: [{ value: 42, format }] },
  ]);
});
