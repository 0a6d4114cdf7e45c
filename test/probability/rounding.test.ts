import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rounded } from '../../src/probability/diagram.js';
import { runs } from '../support/needs.js';

test('a probability is rounded as its text is, also half way between two digits', () => {
  const any = fc.integer({ min: 0, max: 2 ** 52 }).map((whole) => whole / 2 ** 52);
  const halfWay = fc.integer({ min: 0, max: 1e12 - 1 }).map((whole) => (whole + 0.5) / 1e12);
  fc.assert(
    fc.property(fc.oneof(any, halfWay, fc.constantFrom(0, 0.1, 1 - Number.EPSILON, 1)), (probability) => {
      expect(rounded(probability)).toBe(Number(probability.toPrecision(12)));
    }),
    runs(5000),
  );
});
