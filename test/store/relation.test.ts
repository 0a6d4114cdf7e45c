import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../scripts/random.js';
import { entryOf } from '../../src/collections.js';
import { InsertBuffer } from '../../src/store/insert-buffer.js';
import { Relation } from '../../src/store/relation.js';
import { runs, someOf } from '../support/needs.js';

test("relations made from each other's images stay apart, as plain lists would", () => {
  const step = fc.record({ target: fc.nat(), forks: fc.nat(9), pair: fc.tuple(fc.nat(6), fc.nat(6)) });
  fc.assert(
    fc.property(fc.array(step, { minLength: 40, maxLength: 120 }), (steps) => {
      const all = [{ relation: new Relation(2), plain: [] }];
      for (const { target, forks, pair } of steps) {
        const { relation, plain } = all[target % all.length];
        if (forks === 0)
          all.push({ relation: new Relation(2, undefined, relation.image()), plain: [...plain] });
        if (!plain.includes(pair.join())) plain.push(pair.join());
        expect(relation.insert(Int32Array.from(pair))).toBe(plain.indexOf(pair.join()));
        expect(relation.rowsWith([0], [pair[0]]).map((row) => relation.tuple(row).join())).toEqual(
          plain.filter((each) => each.startsWith(`${pair[0]},`)),
        );
      }
    }),
    runs(100),
  );
});

/** Ids that follow the rows, lie far apart, or turn from one to the other, make a table change its layout. */
const LAYOUTS = {
  ascending: (row, random) => [row, row + random.between(0, 3)],
  'ascending with gaps': (row, random) => [20 * row, random.between(0, 50)],
  dense: (_, random) => [random.between(0, 600), random.between(0, 600)],
  'scattered, then dense': (row, random) => [random.between(0, 300_000), row % 7],
  'dense, then far apart': (row) => [row < 1000 ? row : 5000 * row, row % 1000],
};

test.each(someOf(Object.keys(LAYOUTS)))(
  'a large relation of %s ids finds what a plain map does',
  (layout) => {
    const [random, relation] = [new Random(1), new Relation(2)];
    const buffer = new InsertBuffer(relation);
    const rows = new Map<string, number>();
    const rowsBy = [new Map<number, number[]>(), new Map<number, number[]>()];
    for (let step = 1; step <= 250_000; step++) {
      const pair = LAYOUTS[layout](step, random);
      buffer.insert(Int32Array.from(pair));
      if (!rows.has(pair.join())) {
        for (const column of [0, 1]) entryOf(rowsBy[column], pair[column], () => []).push(rows.size);
        rows.set(pair.join(), rows.size);
      }
      if (step % 997 !== 0) continue;
      buffer.flush();
      const copy = step % 20 === 0 ? new Relation(2, undefined, relation.image()) : relation;
      for (const sought of [pair, LAYOUTS[layout](random.between(0, 2 * step), random)]) {
        expect(copy.find(Int32Array.from(sought))).toBe(rows.get(sought.join()) ?? -1);
        for (const column of [0, 1])
          expect(copy.rowsAt(column, sought[column]).join()).toBe(
            (rowsBy[column].get(sought[column]) ?? []).join(),
          );
      }
    }
    buffer.flush();
    expect(relation.size).toBe(rows.size);
  },
);
