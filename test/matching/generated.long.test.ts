import { expect, test } from 'vitest';
import { match } from '../../src/index.js';
import { isRight, kinds } from '../learning/generated.js';
import { folder } from '../support/folder.js';
import { csvOf } from '../support/sheets.js';

async function scored(kind: string, sizes: number[], shared: number, seed: number) {
  const made = kinds(seed);
  const path = folder();
  const [file, to] = made
    .tables(made[kind], sizes, shared)
    .map((rows, side) => path(`${side}.csv`, csvOf([Object.keys(rows[0]), ...rows.map(Object.values)])));
  const { links } = await match(file, { to, onWarning: () => undefined });
  const right = links.filter(({ left, right }) => isRight(left.value, right.value)).length;
  return { right, wrong: links.length - right };
}

test.each([
  ['restaurants', [533, 331], 112, 0.97],
  ['restaurants', [864], 112, 0.97],
  ['people', [533, 331], 112, 0.95],
  ['people', [40, 500], 25, 0.95],
  ['products', [533, 331], 112, 0.9],
  ['products', [864], 112, 0.9],
])('generated %s in tables of %j, %i of them twice', async (kind, sizes, shared, least) => {
  const { right, wrong } = await scored(kind, sizes, shared, 1);
  expect((2 * right) / (right + wrong + shared)).toBeGreaterThanOrEqual(least);
});

test.each([[[300, 300]], [[500]]])(
  'restaurants that share an address are not one, in tables of %j',
  async (sizes) => {
    expect(await scored('restaurants', sizes, 0, 2)).toEqual({ right: 0, wrong: 0 });
  },
);
