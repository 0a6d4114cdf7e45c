import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { isRight, kinds, sourcesOf } from './generated.js';

type Name = 'restaurants' | 'people' | 'products' | 'names';

async function linked(name: Name, sizes: number[], shared: number, isReversed = false) {
  const made = kinds(11, name === 'names' ? 0.01 : 0.1);
  const measures = Object.entries(made[name].measures);
  const tables = made.tables(made[name], sizes, shared);
  const sources = sourcesOf(tables, Object.fromEntries(isReversed ? measures.toReversed() : measures));
  const oneToOne = sizes.length > 1;
  const { rules } = await (await open(sources)).learn({ oneToOne });
  const { links } = await (await open({ ...sources, rules: [{ text: rules }] })).link({ oneToOne });
  const rightIn = (some: typeof links) =>
    some.filter(({ left, right }) => isRight(left.value, right.value)).length;
  const sure = links.filter(({ probability }) => probability >= 0.95);
  return {
    links,
    f1: (2 * rightIn(links)) / (links.length + shared),
    sure: sure.length,
    sureAndRight: rightIn(sure),
  };
}

describe('a model that is fitted to generated tables without labels', () => {
  test.each<[Name, number[], number, number]>([
    ['restaurants', [533, 331], 110, 0.95],
    ['restaurants', [500, 500], 15, 0.9],
    ['restaurants', [10, 10], 7, 0.85],
    ['restaurants', [600], 10, 0.85],
    ['people', [533, 331], 110, 0.95],
    ['people', [30, 50], 15, 0.9],
    ['people', [600], 150, 0.9],
    ['products', [533, 331], 110, 0.9],
    ['products', [400, 400], 350, 0.95],
    ['names', [400, 400], 350, 0.9],
    ['names', [10, 10], 7, 0.85],
  ])('links %s in %j rows, of which %i match, with an F1 of %f', async (name, sizes, shared, least) => {
    const { f1, sure, sureAndRight } = await linked(name, sizes, shared);
    expect(f1).toBeGreaterThanOrEqual(least);
    expect(sureAndRight).toBeGreaterThanOrEqual(0.95 * sure);
  });

  test.each<[Name, number[]]>([
    ['restaurants', [400, 400]],
    ['restaurants', [30, 30]],
    ['restaurants', [600]],
    ['people', [400, 400]],
    ['products', [400, 400]],
    ['products', [30, 30]],
  ])('links none of the %s in %j rows, where none match', async (name, sizes) => {
    expect((await linked(name, sizes, 0)).links).toEqual([]);
  });

  test('does not depend on the order of the fields', async () => {
    const [forth, back] = [
      await linked('products', [533, 331], 110),
      await linked('products', [533, 331], 110, true),
    ];
    expect([back.f1, back.sure]).toEqual([forth.f1, forth.sure]);
  });
});
