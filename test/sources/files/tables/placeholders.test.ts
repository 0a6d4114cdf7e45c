import { expect, test } from 'vitest';
import { isRealAmong } from '../../../../src/sources/files/tables/placeholders.js';

const NAMES = ['thomas', 'mary', 'john', 'ann', 'edith'];
const UPPER = NAMES.map((name) => name.toUpperCase());

test.each([
  ['nat', 8, NAMES, true],
  ['nan', 8, NAMES, true],
  ['BLANK', 8, UPPER, true],
  ['nan', 400, NAMES, false],
  ['NULL', 8, UPPER, false],
  ['NA', 8, NAMES, false],
  ['NaT', 8, NAMES, false],
  ['unknown', 8, NAMES, false],
  ['nat', 8, ['1815-12-10', '1878-11-07'], false],
])('"%s", %i times in 50,000 rows of %j, is a name: %s', (cell, times, others, isReal) => {
  expect(isRealAmong(others, cell, times, 50_000)).toBe(isReal);
});
