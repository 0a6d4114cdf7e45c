import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pairKey } from '../../src/collections.js';
import type { Link } from '../../src/entities/link.js';
import { Gold } from '../../src/linking/score.js';
import { DIFFERENT_FROM, SAME_AS } from '../../src/terms/vocabulary.js';
import { folder } from '../support/folder.js';
import { EX, openWith } from '../support/library.js';
import { runs } from '../support/needs.js';

const ends = (pair: string) => pair.split(' ').map((name) => EX + name);
const stating = (relation: string, pairs: string[]) =>
  pairs.map(ends).map(([subject, object]) => ({ subject, relation, object }));
const goldOf = (same: string[], different: string[] = []) =>
  new Gold([...stating(SAME_AS, same), ...stating(DIFFERENT_FROM, different)]);
const linksOf = (pairs: string[]) =>
  pairs.map(ends).map(([left, right]) => ({ left: { value: left }, right: { value: right } }) as Link);

test('a link that follows from the gold is right', async () => {
  const samewise = await openWith(
    ':a :k "1" . :b1 :key "1" . :b2 :key "1" .',
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :k ?v . ?y :key ?v }',
  );
  const { score } = await samewise.link({ gold: folder()('gold.csv', ':a,:b1\n:a,:b2\n') });
  expect(score).toMatchObject({ precision: 1, recall: 1, correct: 3, clusters: { f1: 1, exact: 1 } });
});

test('a gold between two catalogues takes a link within one as right, and does not miss it', () => {
  const gold = goldOf(['ours/a theirs/b', 'ours/a theirs/c']);
  const across = ['ours/a theirs/b', 'ours/a theirs/c'];
  expect(gold.score(linksOf(across))).toMatchObject({ correct: 2, missed: 0, f1: 1 });
  expect(gold.score(linksOf([...across, 'theirs/b theirs/c']))).toMatchObject({ correct: 3, f1: 1 });
});

test('a stated difference outweighs what is implied', () => {
  const gold = goldOf(['a b', 'b c'], ['a c', 'c a']);
  expect(gold.score(linksOf(['a b', 'a c']))).toMatchObject({ correct: 1, wrong: 1, missed: 1 });
  expect([...gold.pairs]).toHaveLength(2);
});

test('a gold of clusters wants the pairs within a table as well as those across', async () => {
  const gold = folder()(
    'gold.csv',
    `id,cluster\n${['x/1', 'y/1', 'y/2'].map((id) => `${EX}${id},c\n`).join('')}`,
  );
  const samewise = await openWith('', '', { onWarning: () => undefined });
  expect((await samewise.link({ gold })).score).toMatchObject({ missed: 3 });
});

test('pair and cluster measures equal their definitions', () => {
  const name = fc.constantFrom(...'abcdefgh');
  const pairs = fc.uniqueArray(
    fc.uniqueArray(name, { minLength: 2, maxLength: 2 }).map(([one, other]) => pairKey(one, other)),
    { minLength: 1, maxLength: 7 },
  );
  const clusterIn = (edges: string[], start: string) => {
    const reached = new Set([start]);
    for (const each of reached)
      for (const edge of edges) if (edge.includes(each)) reached.add(edge[0]).add(edge[2]);
    return [...reached].sort();
  };
  fc.assert(
    fc.property(pairs, pairs, (stated, found) => {
      const names = [...new Set([...stated, ...found].flatMap((pair) => pair.split(' ')))];
      const implied = names.flatMap((one) =>
        clusterIn(stated, one).flatMap((other) => (one < other ? `${one} ${other}` : [])),
      );
      const correct = found.filter((pair) => implied.includes(pair)).length;
      const outward = found.filter(
        (pair) => implied.includes(pair) && !found.some(([start]) => start === pair[2]),
      );
      const siblings = outward.flatMap((one) =>
        outward.filter(([start]) => start === one[0]).map((other) => `${one[2]} ${other[2]}`),
      );
      const unlisted = implied.filter((pair) => clusterIn(siblings, pair[0]).includes(pair[2])).length;
      const cubed = (own: string[], other: string[]) =>
        names
          .map((each) => [clusterIn(own, each), clusterIn(other, each)])
          .reduce(
            (sum, [its, theirs]) => sum + its.filter((one) => theirs.includes(one)).length / its.length,
            0,
          ) / names.length;
      const wanted = new Set(stated.map((pair) => clusterIn(stated, pair[0]).join()));
      const gold = goldOf(stated);
      expect([...gold.pairs].sort()).toEqual(implied.map((pair) => ends(pair).join(' ')).sort());
      expect(gold.score(linksOf(found))).toMatchObject({
        correct,
        wrong: found.length - correct,
        missed: implied.length - correct - unlisted,
        clusters: {
          precision: expect.closeTo(cubed(found, stated), 9),
          recall: expect.closeTo(cubed(stated, found), 9),
          wanted: wanted.size,
          exact: [...wanted].filter((cluster) => clusterIn(found, cluster[0]).join() === cluster).length,
        },
      });
    }),
    runs(300),
  );
});

test.each([
  [':A,:b1', {}, /gold.csv: \S+A occurs in no source\. The data has \S+a, which differs in letter case/],
  [':x,:y', {}, /2 IRIs, such as \S+x, occur in no source/],
  [':a,:b1', {}, /^$/],
  [':a,:remote', { rules: ['web'] }, /^$/],
])('a gold IRI that no source can have gets a warning: %s', async (pair, options, warning) => {
  const heard: string[] = [];
  const samewise = await openWith(':a :k "1" . :b1 :k "1" .', '', {
    ...options,
    onWarning: (text) => heard.push(text),
  });
  await samewise.link({ gold: folder()('gold.csv', pair) });
  expect(heard.join()).toMatch(warning);
});
