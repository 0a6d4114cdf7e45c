import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Meter } from '../../src/engine/meter.js';
import { fitModel } from '../../src/learning/mixture/fit-model.js';
import { Rivals } from '../../src/learning/mixture/rivals.js';
import { falling } from '../../src/learning/mixture/weights.js';
import { runs } from '../support/needs.js';

const generator = (seed: number) => () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const LEVELS = [{ atLeast: 1 }, { atLeast: 0 }];
const PAIRS = 400_000;

/** Generated pairs whose fields agree independently. The candidates are those that agree in one of the first three. */
function generated(m: number[], u: number[], matches: number, copied?: number) {
  const random = generator(7);
  const all = Array.from({ length: PAIRS }, (_, pair) => {
    const values = (pair < matches ? m : u).map((share) => Number(random() < share));
    return copied === undefined ? values : [...values, values[copied]];
  });
  const isCandidate = (values: number[]) => values.slice(0, 3).includes(1);
  const columns = (rows: number[][]) => ({
    size: rows.length,
    similarities: all[0].map((_, field) => Float64Array.from(rows, (row) => row[field])),
  });
  const found = all.filter(isCandidate);
  const ends = (end: number) => Int32Array.from(found, (_, pair) => 2 * pair + end);
  const sample = {
    candidates: { ...columns(found), left: ends(0), right: ends(1) },
    others: columns(all.filter((values, pair) => pair % 20 === 0 && !isCandidate(values))),
    pairs: PAIRS,
    records: [900, 900] as const,
    oneToOne: false,
  };
  const fields = all[0].map(() => ({
    left: [],
    right: [],
    measure: 'exact',
    byRarity: false,
    isGraded: false,
    levels: LEVELS,
  }));
  return fitModel({ name: 'generated', fields }, sample, new Meter());
}

const spanOf = ({ levels }) => levels[0].weight - levels[1].weight;

describe('expectation maximisation', () => {
  const m = [0.95, 0.9, 0.85, 0.8, 0.3];
  const u = [0.002, 0.01, 0.02, 0.1, 0.3];

  test('recovers m, u and the number of matches, though the keys chose the candidates', async () => {
    const { fields, matches, model, hasMatches } = await generated(m, u, 2000);
    expect(hasMatches).toBe(true);
    expect(Math.abs(matches - 2000)).toBeLessThan(40);
    for (const [at, { levels, goesWith }] of fields.entries()) {
      expect(Math.abs(levels[0].m - m[at])).toBeLessThan(0.03);
      expect(Math.abs(levels[0].u / u[at] - 1)).toBeLessThan(0.1);
      expect(goesWith).toBeUndefined();
      const span = Math.log2(m[at] / u[at]) - Math.log2((1 - m[at]) / (1 - u[at]));
      expect(Math.abs(spanOf(model.fields[at]) - span)).toBeLessThan(0.7);
    }
  });

  test('a field that is compared twice counts once', async () => {
    const [once, twice] = [await generated(m, u, 2000), await generated(m, u, 2000, 1)];
    expect(twice.fields[5].goesWith).toBe(1);
    expect(Math.abs(twice.matches - once.matches)).toBeLessThan(40);
    const shared = spanOf(twice.model.fields[1]) + spanOf(twice.model.fields[5]);
    expect(Math.abs(shared - spanOf(once.model.fields[1]))).toBeLessThan(1);
  });

  test('pairs that agree by chance alone give no matches', async () => {
    expect(await generated(m, u, 0)).toMatchObject({ hasMatches: false, model: { threshold: 0.999 } });
  });
});

test('rivals share a record as the enumeration of matchings does, where the candidates form no circle', () => {
  const edge = fc.record({ parent: fc.nat(), odds: fc.double({ min: 0.01, max: 100, noNaN: true }) });
  fc.assert(
    fc.property(fc.array(edge, { minLength: 1, maxLength: 8 }), (edges) => {
      const depths = [0];
      const ends = edges.map(({ parent }, at) => {
        const above = parent % (at + 1);
        return depths.push(depths[above] + 1) && depths[above] % 2 === 0 ? [above, at + 1] : [at + 1, above];
      });
      const worlds = Array.from({ length: 2 ** edges.length }, (_, bits) =>
        [...edges.keys()].filter((at) => bits & (1 << at)),
      ).filter((taken) => new Set(taken.flatMap((at) => ends[at])).size === 2 * taken.length);
      const massOf = (some: number[][]) =>
        some.reduce((total, taken) => total + taken.reduce((product, at) => product * edges[at].odds, 1), 0);
      const [left, right] = [0, 1].map((end) => Int32Array.from(ends, (pair) => pair[end]));
      const rivals = new Rivals({ size: edges.length, similarities: [], left, right });
      for (const [at, share] of rivals.share(Float64Array.from(edges, ({ odds }) => odds)).entries())
        expect(share).toBeCloseTo(massOf(worlds.filter((taken) => taken.includes(at))) / massOf(worlds), 6);
    }),
    runs(300),
  );
});

test('weights that rise as similarity falls are pooled', () => {
  expect(falling([5, 1, 4, 0], [1, 2, 1, 1])).toEqual([5, 2, 2, 0]);
  expect(falling([1, 2, 6], [1, 1, 1])).toEqual([3, 3, 3]);
});
