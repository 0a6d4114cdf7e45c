import { expect, test } from 'vitest';
import { CSV, FACTS, MAPPING, read } from '../../../support/documents.js';

test.each([
  ['semicolons', 'id;name;knows\na;Zoë;b\nb;Émile, fils;\n'],
  ['pipes', 'id|name|knows\na|Zoë|b\nb|Émile, fils|\n'],
  ["Excel's sep line", 'sep=;\nid;name;knows\na;Zoë;b\nb;Émile, fils;\n'],
  ['title and blank rows', `Export of people,,\n\n,,\n${CSV.replace('\na', '\n\n,,\na')}\n\n`],
  ['padded cells', ' ID , name , knows \n a , Zoë , b \n b , "Émile, fils" , \n'],
  ['empty columns at the end', CSV.replaceAll('\n', ',,\n')],
  ['a repeated header', `${CSV}id,name,knows\n`],
])('a table with %s gives the same facts', async (_, text) => {
  expect(await read({ ...MAPPING, text, format: 'csv' })).toEqual(FACTS);
});

test('a column can have its own predicate, datatype, language and separator', async () => {
  const columns = {
    born: { predicate: ':birth', datatype: 'xsd:date' },
    alias: { separator: ';', language: 'fr' },
    note: { skip: true },
  };
  const facts = await read({
    text: 'key,born,alias,note\nx 1,1900-01-02,A; B,no\n',
    id: 'key',
    base: ':',
    vocabulary: ':',
    class: ':P',
    columns,
  });
  expect(facts).toEqual([
    ':x%201 :alias "A"@fr',
    ':x%201 :alias "B"@fr',
    ':x%201 :birth "1900-01-02"^^xsd:date',
    ':x%201 a :P',
  ]);
});

test('a date in a spreadsheet style is read, unless it is ambiguous', async () => {
  const text = 'id;d\na;31.01.2024\nb;2024/1/31\nc;31 Jan 2024\nd;January 31, 2024\ne;01/02/2024\n';
  const warnings: string[] = [];
  const dates = async (dateOrder) => {
    const table = { ...MAPPING, text, columns: { d: { datatype: 'date', dateOrder } } };
    return (await read(table, { onWarning: (message) => warnings.push(message) })).map(
      (fact) => fact.split('"')[1],
    );
  };
  expect(await dates('dmy')).toEqual([...Array(4).fill('2024-01-31'), '2024-02-01']);
  expect(await dates(undefined)).toEqual([...Array(4).fill('2024-01-31'), '01/02/2024']);
  expect(warnings).toEqual([expect.stringMatching(/:6: "d" is not a valid date.*dateOrder/)]);
});
