import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsOf } from '../../../../src/sources/files/tables/csv.js';
import { QuoteMender } from '../../../../src/sources/files/tables/quotes.js';
import { runs } from '../../../support/needs.js';

/** Each line arrives on its own, so that a quoted cell spans chunks. */
async function rows(text: string, delimiter: string, quoting = {}) {
  async function* chunks() {
    for (const line of text.split(/(?<=\n)/)) yield { bytes: Buffer.from(line), firstLine: 1 };
  }
  const all: unknown[] = [];
  for await (const batch of rowsOf(chunks(), 'f', delimiter, quoting))
    all.push(...batch.map(({ cells, written }) => written ?? cells));
  return all;
}

test('what a strict writer writes is read back exactly', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a ",\t\n'), maxLength: 5 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(table, fc.constantFrom(',', '\t'), async (records, delimiter) => {
      const read = await rows(stringify(records, { delimiter }), delimiter, { quote: true });
      expect(read).toEqual(records.filter((cells) => cells.join('').trim()));
    }),
    runs(300),
  );
});

test('any text whose quotes can be mended is split as csv-parse splits it', async () => {
  const lines = fc
    .string({ unit: fc.constantFrom(...'aa ",,\t\n'), maxLength: 24 })
    .map((text) => `${text}\n`);
  await fc.assert(
    fc.asyncProperty(lines, fc.constantFrom(',', '\t', ',,'), async (text, delimiter) => {
      const read = await rows(text, delimiter).catch(() => undefined);
      fc.pre(read !== undefined);
      const mended = new QuoteMender(delimiter, 'f', {}).mend(text, true);
      const records = parse(mended, { delimiter, relax_column_count: true, relax_quotes: true });
      expect(read).toEqual(records.filter((cells) => cells.join('').trim()));
    }),
    runs(3000),
  );
});

test.each([
  '1\t"Night Train\n2\tOdo\n3\tSingle 12"\n',
  '1\t"Night Train\n2\tOdo\n',
  '1\t"Lucky" Tark\t"a\n2\t"b" c\td\n',
])('a stray quote between tabs is text in %j', async (text) => {
  expect(await rows(text, '\t')).toEqual(
    text
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t')),
  );
});

test('a quoted cell that looks like rows gives a warning, and quoting can be turned off', async () => {
  const text = '1,"Night Train\n2,Odo\n3,Single 12"\n';
  const warnings: string[] = [];
  expect(await rows(text, ',', { warn: (message) => warnings.push(message) })).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('f:1: a quoted cell spans 3 lines')]);
  expect(await rows(text, ',', { quote: false })).toHaveLength(3);
});

test('an open quote between commas is an error at its line', async () => {
  await expect(rows('a,b\n1,"x\n2,"y"\n', ',')).rejects.toThrow(/f:2: a quoted cell/);
});
