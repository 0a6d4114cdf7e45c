import { join } from 'node:path';
import { writeWhole } from '../../../src/sources/files/writers/whole-file.js';
import { type SheetCell, writeWorkbook } from '../../../src/sources/files/writers/workbook.js';
import { workFolder } from '../../folders.js';
import { measureOurs, median, type Run, SEED } from '../measure.js';
import { comparison, target, times } from '../report.js';

const SIZES = [50_000, 500_000];

/** The sizes take turns, so that a slow spell of the machine falls on both. */
const TURNS = 3;

function* people(size: number): Generator<SheetCell[]> {
  yield ['id', 'name', 'born', 'town', 'works'];
  for (let person = 1; person <= size; person++) {
    const mixed = Math.imul(person + SEED, 0x9e3779b1) >>> 0;
    yield [
      { value: person, format: '0000000', text: '' },
      `Person ${mixed.toString(36)}`,
      { value: 100 + (mixed % 36_000), format: 'dd/mm/yyyy', text: '' },
      `Town ${mixed % 997}`,
      { value: mixed % 50, format: 'General', text: '' },
    ];
  }
}

export async function run(): Promise<void> {
  const folder = workFolder('bench', 'workbooks');
  for (const size of SIZES) {
    await writeWhole(join(folder, `${size}.xlsx`), (write) =>
      writeWorkbook([{ name: 'People', rows: people(size) }], write),
    );
  }
  const compile = (size: number): Run =>
    measureOurs(folder, 'compile', '-d', `${size}.xlsx`, '-o', 'people.snapshot');
  const turns = Array.from({ length: TURNS }, () => SIZES.map(compile));
  const [small, large] = [median(turns.map(([run]) => run!)), median(turns.map(([, run]) => run!))];
  comparison('compile a sheet of ten times the size', [
    ['50,000 rows', small],
    ['500,000 rows', large],
  ]);
  const time = large.seconds / small.seconds;
  target('time grows at most 12×', times(time), time <= 12);
  target('memory stays within 1 GB', `${Math.round(large.megabytes)} MB`, large.megabytes <= 1000);
}
