import fc from 'fast-check';
import { expect, test } from 'vitest';
import { piecesOf } from '../../src/web/review/differences.js';
import { runs } from '../support/needs.js';

const marked = (value: string, other: string) =>
  piecesOf(value, other)
    .map(({ text, differs }) => (differs ? `[${text}]` : text))
    .join('');

test.each([
  ['Spence, [A]. Michael', 'michael Spence'],
  ['R[ö]ntgen', 'Rontgen'],
  ['[Pierre] Curie', 'Marie Curie'],
  ['1878-11-[17]', '1878-11-07'],
  ['1878-[07]-[11]', '1878-11-07'],
  ['[31]/03/1890', '1890-03-13'],
  ['1943-[11]-[07]', '1943'],
  ['Jan [Jan]', 'Jan'],
])('%s is marked so against %s', (expected, other) => {
  expect(marked(expected.replace(/[[\]]/g, ''), other)).toBe(expected);
});

test('marking loses no text, and marks none of an equal value', () => {
  const value = fc.string({ unit: fc.constantFrom(...'abAB1 -\u0301𝒜') });
  fc.assert(
    fc.property(value, value, (one, other) => {
      expect(marked(one, other).replace(/[[\]]/g, '')).toBe(one);
      expect(marked(one, one)).toBe(one);
    }),
    runs(1000),
  );
});
