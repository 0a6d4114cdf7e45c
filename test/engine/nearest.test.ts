import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { BestFew } from '../../src/engine/similarity/best-few.js';
import { open } from '../../src/index.js';
import { setUp } from '../../src/library/index.js';
import { Cosine } from '../../src/rules/measures/cosine.js';
import { derived, EX, openWith, turtle } from '../support/library.js';
import { runs } from '../support/needs.js';

const texts = fc.array(fc.string({ unit: fc.constantFrom(...'abc'), minLength: 1, maxLength: 6 }), {
  maxLength: 45,
  size: 'max',
});
const facts = (property: string, values: string[]) =>
  values.map((each, place) => `:${property}${place} :${property} "${each}" .`).join('\n');

test.each(['b', 'a'])('the nearest among :%s are those that sorting all pairs gives', async (other) => {
  await fc.assert(
    fc.asyncProperty(texts, texts, fc.integer({ min: 1, max: 3 }), async (left, more, count) => {
      const right = other === 'a' ? left : more;
      const cosine = new Cosine('gramCosine', () => (other === 'a' ? left : [...left, ...right]));
      const best = (text: string, among: string[]) =>
        [...new Set(among)]
          .sort()
          .map((each) => ({ each, score: cosine.compare(cosine.prepare(text)!, cosine.prepare(each)!) }))
          .filter(({ each, score }) => score > 0 && (other !== 'a' || each !== text))
          .sort((one, two) => two.score - one.score)
          .slice(0, count)
          .map(({ each }) => each);
      const bests = (some: string[], among: string[]) =>
        some.map((text) => (new Set(some).size > 10 * new Set(among).size ? [] : best(text, among)));
      const [forth, back] = [bests(left, right), bests(right, left)];
      const expected = left.flatMap((a, x) =>
        right.flatMap((b, y) =>
          a === b || forth[x].includes(b) || back[y].includes(a) ? `:a${x} :near :${other}${y}` : [],
        ),
      );
      const rule = `RULE { ?x :near ?y } WHERE { ?x :a ?a . ?y :${other} ?b FILTER(sw:nearest(?a, ?b, ${count})) }`;
      expect(await derived(facts('a', left) + facts('b', more), rule)).toEqual(expected.sort());
    }),
    runs(25),
  );
});

test.each(['b', 'a'])(
  'an added value gets its nearest among :%s, and the other pairs stay',
  async (other) => {
    const added = fc.string({ unit: fc.constantFrom(...'abcd'), minLength: 1, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(
        texts,
        texts,
        fc.array(added, { minLength: 2, maxLength: 2 }),
        async (left, more, news) => {
          const right = other === 'a' ? left : more;
          const rule = `RULE { ?x :near ?y } WHERE { ?x :a ?a . ?y :${other} ?b FILTER(sw:nearest(?a, ?b, 2)) }`;
          const data = turtle(facts('a', left) + facts('b', more));
          const { workspace } = await setUp({
            data: [{ text: data, format: 'ttl' }],
            prefixes: { '': EX },
            rules: [{ text: rule }],
          });
          const pairsIn = ({ store: { tables, terms } }: typeof workspace) =>
            [...tables.values()].flatMap((table) =>
              Array.from({ length: table.size }, (_, row) =>
                [0, 1].map((end) => terms.term(table.at(row, end)).value).join(),
              ),
            );
          const cosine = new Cosine('gramCosine', () => (other === 'a' ? left : [...left, ...right]));
          for (const text of news) {
            const best = [...new Set(right)]
              .sort()
              .map((each) => ({ each, score: cosine.compare(cosine.prepare(text)!, cosine.prepare(each)!) }))
              .filter(({ score }) => score > 0)
              .sort((one, two) => two.score - one.score)
              .slice(0, 2)
              .map(({ each }) => each);
            const gained = [...best, ...right.filter((each) => each === text)].flatMap((each) =>
              other === 'a' ? [`${text},${each}`, `${each},${text}`] : `${text},${each}`,
            );
            const extended = workspace.withFacts('more', [[`<${EX}new>`, `<${EX}a>`, `"${text}"`]]);
            expect(new Set(pairsIn(extended))).toEqual(new Set([...pairsIn(workspace), ...gained]));
          }
        },
      ),
      runs(25),
    );
  },
);

test('a search that leaves out common words still finds by rare ones, and by common ones alone', () => {
  const all = [...Array.from({ length: 60 }, (_, place) => `the w${place}`), 'the rare bird', 'the'];
  const cosine = new Cosine('tokenCosine', () => all);
  const vectors = all.map((text) => cosine.prepare(text)!);
  const index = new BestFew(vectors, cosine.featureCount, 1, 10);
  const nearest = (text: string) => all[index.search(cosine.prepare(text)!)[0]];
  expect([nearest('the bird'), nearest('the the')]).toEqual(['the rare bird', 'the']);
});

const DATA = `:a :name "Sony Turntable PS-LX350H" . :b :title "sony pslx350h turntable" .
  :c :name "Sony Radio ICF-38" . :d :title "Sony ICF38 portable radio" .`;
const rule = (test: string, head = 'owl:sameAs') =>
  `RULE { ?x ${head} ?y } WHERE { ?x :name ?a . ?y :title ?b FILTER(${test}) }`;
const NEAREST = rule('sw:nearest(?a, ?b, 1)');

function scratchFile(name: string) {
  const folder = mkdtempSync(join(tmpdir(), 'nearest-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

test('ask and link agree, with a proof, also from a snapshot', async () => {
  const snapshot = scratchFile('snapshot');
  await (await openWith(DATA, NEAREST)).compile(snapshot);
  for (const samewise of [await openWith(DATA, NEAREST), await open({ snapshot })]) {
    const answer = await samewise.ask(':a', ':b');
    expect(answer.verdict).toBe('same');
    expect(JSON.stringify(answer)).toContain('1, sw:gramCosine, :name, :title)');
    const miss = await samewise.ask(':a', ':d');
    expect(miss.verdict).toBe('unknown');
    expect((await samewise.link()).links).toHaveLength(2);
  }
});

test('it can be negated', async () => {
  expect(await derived(DATA, rule('!sw:nearest(?a, ?b, 1, sw:tokenCosine)', ':far'))).toEqual([
    ':a :far :d',
    ':c :far :b',
  ]);
});

test('values that it cannot search make an answer incomplete', async () => {
  const file = scratchFile('remote.ttl');
  writeFileSync(file, turtle(':e :title "Sony Turntable" .'));
  const remote = await openWith(DATA, NEAREST, { endpoints: { remote: { file } } });
  expect((await remote.ask(':a', ':e')).warnings.join()).toContain('searches only local values');
  const deriving = await openWith(DATA, `${NEAREST} RULE { ?x :title ?t } WHERE { ?x :label ?t }`);
  expect((await deriving.ask(':a', ':d')).warnings.join()).toContain('searches only the stated values');
});

test("a cosine's frequencies are those of the properties that it compares", async () => {
  const scores = (data: string, more = '') =>
    derived(
      `:a :name "x y" . :b :title "x z" . ${data}`,
      `RULE { :a :is ?v } WHERE { :a :name ?a . :b :title ?b SET(?v := sw:tokenCosine(?a, ?b${more})) }`,
    );
  expect(await scores(':c :note "y" .')).toEqual(await scores(''));
  expect(await scores(':c :name "y" .')).not.toEqual(await scores(''));
  expect(await scores(':c :note "y" .', ', :name, :title, :note')).toEqual(await scores(':c :name "y" .'));
});

test.each([
  ['sw:nearest(?a, ?b, 0)', 'needs a count'],
  ['sw:nearest(sw:fold(?a), ?b, 1)', 'folds them itself'],
  ['sw:nearest(?x, ?y, 1)', 'values of two properties'],
  ['sw:nearest(?a, ?b, 1, sw:code)', 'ranks by'],
  ['sw:gramCosine(?a, ?b, 3) > 0', 'takes only properties'],
])('%s is refused', async (call, message) => {
  await expect(openWith(DATA, rule(call))).rejects.toThrow(message);
});

test('a near miss names the conditions that fail, and no fact that is there', async () => {
  const samewise = await openWith(DATA, rule('sw:nearest(?a, ?b, 1)) FILTER(sw:gramCosine(?a, ?b) > 0.4'));
  const answer = JSON.stringify(await samewise.ask(':a', ':d'));
  expect(answer).toContain('sw:nearest(');
  expect(answer).toContain('> 0.4');
});
