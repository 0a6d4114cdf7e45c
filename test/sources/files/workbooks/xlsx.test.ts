import { expect, test } from 'vitest';
import { readSheet, written, xlsx, xlsxParts, zip } from './workbooks.js';

const text = (name: string, value: string) =>
  `<x:c r="${name}" t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`;
const row = (line: number, ...cells: string[]) => `<x:row r="${line}">${cells.join('')}</x:row>`;
const number = (value: string) => `<row><c s="0"><v>${value}</v></c></row>`;

test.each([
  ['0.30000000000000004', 0, '0.3'],
  ['1.5E-7', 0, '0.00000015'],
  ['1.2E+21', 11, '1200000000000000000000'],
  ['1234.5', '#,##0.00', '1234.5'],
  ['0.25', 9, '0.25'],
  ['42', '00000', '00042'],
  ['280836', '0000\\-0000', '0028-0836'],
  ['3', '0 "days"', '3'],
  ['45000', 14, '2023-03-15'],
  ['45000.75', 'dd/mm/yyyy', '2023-03-15'],
  ['45000.7499999999', 22, '2023-03-15T18:00:00'],
  ['45000', 17, '2023-03'],
  ['45000', 'yyyy', '2023'],
  ['45000', 31, '2023-03-15'],
  ['45000', '[$-F800]dddd\\, mmmm dd\\, yyyy', '2023-03-15'],
  ['0.5', 'h:mm', '12:00:00'],
  ['1', 14, '1900-01-01'],
  ['59', 14, '1900-02-28'],
  ['60', 14, '1900-02-29'],
  ['61', 14, '1900-03-01'],
  ['-11741', 14, '1867-11-07'],
  ['20230315', 14, '20230315'],
])('the number %s in the format %s means %s', async (value, format, meaning) => {
  expect((await readSheet(xlsx(number(value), { formats: [format] }))).cells).toEqual([[meaning]]);
});

test.each([
  ['<workbookPr date1904="1"/>', '1904-01-03', { value: 1464, format: 'mm-dd-yy', text: '1904-01-03' }],
  ['<fileVersion appName="Calc"/>', '1900-01-01', '1900-01-01'],
])('day 2 under %s is %s', async (book, day, cell) => {
  const { rows } = await readSheet(xlsx(number('2'), { formats: [14], book }));
  expect([rows[0].cells, rows[0].written ?? rows[0].cells]).toEqual([[day], [cell]]);
});

test('cells of every type are read, and those without a value are reported', async () => {
  const strings = '<si><r><t>東</t></r><r><t>京 </t></r><rPh><t>とうきょう</t></rPh></si>';
  const cells = [
    '<c t="s"><v>0</v></c><c t="b"><v>1</v></c><c t="d"><v>1867-11-07T00:00:00Z</v></c>',
    '<c t="str"><f>A1</f><v>Zoe\u0308</v></c><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v/></c>',
    '<c t="e"><v>#N/A</v></c><c><f>1+1</f><v/></c>',
  ];
  const read = await readSheet(xlsx(row(1, ...cells), { strings }));
  expect(read.cells).toEqual([['東京', 'TRUE', '1867-11-07', 'Zoë', '2', '', '', '']]);
  expect(read.warnings).toEqual([
    expect.stringContaining('cell G1 holds the error #N/A'),
    expect.stringContaining('cell H1 has a formula with no stored value'),
  ]);
});

test('a value merged down belongs to each row, and a merged title stays one cell', async () => {
  const { rows } = await readSheet(
    xlsx(
      row(1, text('A1', 'Title')) +
        row(2, '<c r="A2"/>') +
        row(4, text('A4', 'Curie'), text('C4', 'Marie')) +
        row(5, text('C5', 'Pierre')) +
        row(9, text('B9', 'x')),
      { after: '<x:mergeCells><x:mergeCell ref="A1:C2"/><x:mergeCell ref="A4:A5"/></x:mergeCells>' },
    ),
  );
  expect(rows).toEqual([
    { line: 1, cells: ['Title', '', ''] },
    { line: 4, cells: ['Curie', '', 'Marie'] },
    { line: 5, cells: ['Curie', '', 'Pierre'], written: ['', '', 'Pierre'] },
    { line: 9, cells: ['', 'x', ''] },
  ]);
});

test('a sheet is chosen by name or number, or else is the first with data', async () => {
  const book = await written(
    { name: 'Empty', rows: [] },
    { name: 'People', rows: [['a']] },
    { name: '2', rows: [['b']] },
  );
  expect(await readSheet(book)).toMatchObject({
    cells: [['a']],
    warnings: [expect.stringContaining('read the sheet "People", and not "2"')],
  });
  for (const [sheet, cell] of [
    ['people', 'a'],
    [2, 'a'],
    ['2', 'b'],
    ['3', 'b'],
  ])
    expect(await readSheet(book, sheet)).toMatchObject({ cells: [[cell]], warnings: [] });
  await expect(readSheet(book, 'Peeple')).rejects.toMatchObject({
    hint: 'Did you mean "People"? The sheets are "Empty", "People", "2".',
  });
});

async function withStatedSize(size: number) {
  const bytes = await xlsx(number('1').repeat(100));
  bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/a.xml') - 22);
  return bytes;
}

test.each([
  ['is cut short', async () => (await xlsx(number('1'))).subarray(0, 300), /is damaged/],
  [
    'has a changed byte',
    async () =>
      Buffer.from(
        (await zip(xlsxParts(number('111')), false)).toString('latin1').replace('>111<', '>112<'),
        'latin1',
      ),
    /checksum/,
  ],
  ['is too large unpacked', () => withStatedSize(2 ** 31), /unpacked workbook exceeds/],
  ['understates its size', () => withStatedSize(100), /too many bytes/],
  ['has too many rows', () => xlsx(row(1_048_577, text('A1', 'a'))), /1,048,576 rows/],
  [
    'uses an entity',
    () => zip({ ...xlsxParts(''), 'xl/s.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>' }),
    /undefined entity/,
  ],
  ['nests without end', () => xlsx('<a>'.repeat(200)), /nesting/],
  ['is another archive', () => zip({ 'a.csv': 'a,b' }), /not an .xlsx or .ods workbook/],
])('a file that %s is refused', async (_, bytes, message) => {
  await expect(readSheet(bytes())).rejects.toThrow(message);
});
