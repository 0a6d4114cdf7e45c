import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareLinks, sortedLinks } from '../../src/entities/link.js';
import { factory } from '../../src/terms/term-text.js';
import { runs } from '../support/needs.js';

test('links are sorted as by comparing each two', () => {
  const end = fc
    .string({ unit: fc.constantFrom(...'aB1/'), maxLength: 2 })
    .map((name) => factory.namedNode(`x:${name}`));
  fc.assert(
    fc.property(fc.array(fc.array(fc.record({ left: end, right: end }))), (lists) => {
      expect(sortedLinks(lists)).toEqual(lists.flat().sort(compareLinks));
    }),
    runs(300),
  );
});
