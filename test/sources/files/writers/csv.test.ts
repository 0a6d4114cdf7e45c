import { expect, test } from 'vitest';
import { csvRow } from '../../../../src/sources/files/writers/csv.js';

test('a CSV cell cannot start a formula', () => {
  expect(csvRow(['=1+1', '@x', '-2+3', 'plain'])).toBe("'=1+1,'@x,'-2+3,plain\n");
});
