import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { spawned } from '../support/command.js';
import { folder } from '../support/folder.js';
import { have, ROOT, shared } from '../support/needs.js';

const rowsOf = (text: string) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(/[,|]/));
const idOf = (iri: string) => iri.split('/').at(-1);

function pairsWithin([, ...rows]: string[][]) {
  const clusters = new Map<string, string[]>();
  for (const [id, cluster] of rows) clusters.set(cluster, [...(clusters.get(cluster) ?? []), id]);
  return [...clusters.values()].flatMap((ids) =>
    ids.flatMap((id, at) => ids.slice(0, at).map((other) => [id, other])),
  );
}

const afterHeader = (rows: string[][]) => rows.slice(1);

describe.runIf(have('shared'))('the models in configs, fitted with no gold', () => {
  test.each([
    { name: 'historical-50k', least: 0.85, gold: 'clusters.csv', pairsIn: pairsWithin, isOneTable: true },
    { name: 'cora', least: 0.87, gold: 'cora_gt.csv', pairsIn: (rows: string[][]) => rows, isOneTable: true },
    { name: 'abt-buy', least: 0.95, gold: 'gt.csv', pairsIn: afterHeader, isOneTable: false },
    { name: 'artists', least: 0.99, gold: 'gold.csv', pairsIn: afterHeader, isOneTable: false },
  ])(
    '$name reaches an F1 of $least, and its sure links are right',
    async ({ name, least, gold, pairsIn, isOneTable }) => {
      const path = folder();
      for (const source of [join(ROOT, 'configs', name), shared('data', name)])
        cpSync(source, path(), { recursive: true });
      await spawned(['learn', '-o', 'fitted.srl'], { cwd: path() });
      cpSync(path('fitted.srl'), path('rules.srl'));
      await spawned(['link', '-o', 'links.csv'], { cwd: path() });

      const read = (file: string) => rowsOf(readFileSync(path(file), 'utf8'));
      const keyOf = (ids: string[]) => (isOneTable ? ids.toSorted() : ids).join();
      const wanted = new Set(pairsIn(read(gold)).map(keyOf));
      const links = afterHeader(read('links.csv'));
      const sure = links.filter(([, , probability]) => Number(probability) >= 0.95);
      const rightIn = (some: string[][]) =>
        some.filter(([left, right]) => wanted.has(keyOf([idOf(left), idOf(right)]))).length;
      expect((2 * rightIn(links)) / (links.length + wanted.size)).toBeGreaterThanOrEqual(least);
      expect(rightIn(sure) / sure.length).toBeGreaterThanOrEqual(0.95);
    },
  );
});
