import fc from 'fast-check';
import { distance } from 'fastest-levenshtein';
import { expect, test } from 'vitest';
import { levenshtein } from '../../src/rules/measures/edits.js';
import { runs } from '../support/needs.js';

test('leaving out what two texts share at their ends does not change their distance', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab'), minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(text, text, (left, right) => {
      const longest = Math.max(left.length, right.length);
      expect(levenshtein(left, right)).toBe((longest - distance(left, right)) / longest);
    }),
    runs(2000),
  );
});
