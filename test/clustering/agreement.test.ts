import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { folder } from '../support/folder.js';
import {
  CERTAIN,
  MODEL,
  openTables,
  pairOf,
  pairsAmong,
  POLICIES,
  tables,
  WEIGHTED,
} from '../support/linked-cases.js';
import { runs } from '../support/needs.js';

const figures = (links) =>
  links.map((link) => [pairOf(link), link.probability?.toFixed(9), link.lowerBound, link.reason]);
const outcome = ({ links, review, declined, conflicts }) => ({
  links: figures(links),
  review: figures(review),
  declined: figures(declined),
  withheld: conflicts.flatMap(({ withheld }) => withheld.map(pairOf)).sort(),
});
const unordered = (found) => pairOf(found).split(' ').sort().join(' ');

describe.each(Object.entries({ 'weighted rules': WEIGHTED, 'a model': MODEL, 'a certain rule': CERTAIN }))(
  'with %s',
  (_, rules) => {
    test.each(POLICIES)('the order of rows changes nothing under %o', (policy) => {
      const shuffled = tables.chain((sample) =>
        fc.tuple(fc.constant(sample), fc.shuffledSubarray(sample.rows, { minLength: sample.rows.length })),
      );
      return fc.assert(
        fc.asyncProperty(shuffled, async ([sample, rows]) => {
          const linked = async (each) =>
            outcome(await (await openTables(each, rules)).link({ ...policy, reviewThreshold: 0.2 }));
          expect(await linked({ ...sample, rows })).toEqual(await linked(sample));
        }),
        runs(20),
      );
    });

    test.each(POLICIES)('ask says "same" of the pairs that link gives, under %o', (policy) =>
      fc.assert(
        fc.asyncProperty(tables, async (sample) => {
          const { links } = await (await openTables(sample, rules)).link(policy);
          const pairs = pairsAmong(sample.rows.map(({ id }) => `:${id}`));
          const { answers } = await (await openTables(sample, rules)).askAll(pairs, policy);
          const byPair = (found) =>
            Object.fromEntries(found.map((each) => [unordered(each), (each.probability ?? 1).toFixed(9)]));
          expect(byPair(answers.filter(({ verdict }) => verdict === 'same'))).toEqual(byPair(links));
        }),
        runs(20),
      ),
    );

    test('saved provenance gives what reasoning gives, under each policy', () => {
      const provenance = folder()('provenance.json');
      return fc.assert(
        fc.asyncProperty(tables, fc.constantFrom(...POLICIES), async (sample, policy) => {
          const options = { ...policy, reviewThreshold: 0.2 };
          const found = await (
            await openTables(sample, rules)
          ).link({ ...options, saveProvenance: provenance });
          expect(outcome(await (await open()).link({ ...options, provenance }))).toEqual(outcome(found));
        }),
        runs(60),
      );
    });
  },
);
