import { describe, expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { open } from '../../src/index.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX } from '../support/library.js';
import { server } from '../support/servers.js';

const RULES = `PREFIX : <${EX}>
PREFIX owl: <http://www.w3.org/2002/07/owl#>

# Kept as it is.
# @model people
# @compare :name by levenshtein
# @compare :born by exact | 1
# @compare :town by exact, by rarity
# @compare :noise by levenshtein

# @scoredBy people
RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?key . ?y :name ?key }
# @scoredBy people
RULE { ?x owl:sameAs ?y } WHERE { ?x :born ?key . ?y :born ?key }
`;

/** Two generated tables of people, of whom the first `shared` are in both, some with a misspelt name or another town. */
function tables(size: number, shared: number, namesakes = 0) {
  let seed = 1;
  const below = (bound: number) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
  const word = (length: number) => Array.from({ length }, () => 'abcdefghiklmnoprstu'[below(19)]).join('');
  const person = () => ({
    name: `${word(5)} ${word(7)}`,
    born: `${1700 + below(200)}`,
    town: `town ${below(40)}`,
  });
  const left = Array.from({ length: size }, person);
  const right = left.map(({ name, born, town }, at) => {
    if (at >= shared) return at < shared + namesakes ? { ...person(), name } : person();
    return {
      name: at % 5 === 0 ? `z${name.slice(1)}` : name,
      born,
      town: at % 7 === 0 ? person().town : town,
    };
  });
  return [left, right].map((people) =>
    people.map(({ name, born, town }, id) => [id, name, born, town, word(6)]),
  );
}

const csv = (rows: unknown[][]) => ['id,name,born,town,noise', ...rows].join('\n');
const catalogue = ([left, right]: unknown[][][], rules = RULES) =>
  folder({
    'a.csv': csv(left),
    'b.csv': csv(right),
    'rules.srl': rules,
    'samewise.yaml': `data:
  - { file: a.csv, base: 'http://a.example/', vocabulary: '${EX}' }
  - { file: b.csv, base: 'http://b.example/', vocabulary: '${EX}' }
rules: [rules.srl]
oneToOne: true`,
  });

const idOf = ({ value }) => Number(value.split('/').at(-1));
const rightAndWrong = (links, shared: number) => {
  const right = links.filter(({ left, right }) => idOf(left) === idOf(right) && idOf(left) < shared).length;
  return [right, links.length - right];
};

async function learned(path: ReturnType<typeof folder>, options = {}) {
  const opened = () => open({ config: path('samewise.yaml') });
  const result = await (await opened()).learn(options);
  path('rules.srl', result.rules);
  return { ...result, links: (await (await opened()).link()).links };
}

describe('learn, with a model', () => {
  test('needs no gold, and keeps the rest of the file and the levels that it gives', async () => {
    const { rules, links, models, warnings } = await learned(catalogue(tables(300, 100)));
    expect([rightAndWrong(links, 100), warnings]).toEqual([[100, 0], []]);
    expect(models).toMatchObject([{ name: 'people', hasMatches: true }]);
    // It is a sum of probabilities, and a few pairs share a year and a town by chance.
    expect(Math.abs(models[0].matches - 100)).toBeLessThanOrEqual(2);
    expect(rules).toMatch(/^# Kept as it is.\n# @model people {2}prior 0\.\d+ {2}threshold 0\.\d+$/m);
    expect(rules).toMatch(/:born by exact \| 1: \+[\d.]+ \| else: -[\d.]+$/m);
  });

  test('gives the same file whatever the order of the rows, and whatever weights it had', async () => {
    const data = tables(300, 100);
    const { rules } = await learned(catalogue(data));
    const renumbered = data.map((rows) => rows.toReversed().map(([, ...cells], id) => [id, ...cells]));
    expect((await learned(catalogue(renumbered))).rules).toBe(rules);
    const zeroed = rules.replaceAll(/: [+-][\d.]+/g, ': +0');
    const [refitted, afresh] = [
      await learned(catalogue(data, rules)),
      await learned(catalogue(data, zeroed)),
    ];
    expect(zeroed).not.toBe(rules);
    expect(afresh.rules).toBe(refitted.rules);
    expect(rightAndWrong(refitted.links, 100)).toEqual([100, 0]);
  });

  test.each([
    ['a handful of rows', 6, 4, 0],
    ['few rows that have a counterpart', 400, 8, 0],
    ['many namesakes', 400, 100, 80],
  ])('copes with %s', async (_, size, shared, namesakes) => {
    const data = tables(size, shared, namesakes);
    const [right, wrong] = rightAndWrong((await learned(catalogue(data))).links, shared);
    // A namesake who also has the year or the town is a match with one error, for all that the data shows.
    const doubles = data[1]
      .slice(shared, shared + namesakes)
      .filter(([id, , born, town]) => born === data[0][id][2] || town === data[0][id][3]);
    expect(right).toBeGreaterThanOrEqual(0.95 * shared);
    expect(wrong).toBeLessThanOrEqual(doubles.length);
  });

  test('unrelated tables give no links, and a sentence that says so', async () => {
    const path = catalogue(tables(300, 0));
    const { stderr } = await samewise(['learn', '-o', 'fitted.srl'], { cwd: path() });
    expect(stderr).toContain('the model people finds no matches');
    expect(stderr).not.toContain('held out');
    expect((await learned(path)).links).toEqual([]);
  });

  test('gold overrules what the data suggests, and a part of it is held out', async () => {
    const path = catalogue(tables(300, 100, 80));
    const pairs = Array.from({ length: 180 }, (_, id) => `http://a.example/${id},http://b.example/${id}`);
    const gold = path('gold.csv', ['left,right', ...pairs].join('\n'));
    const { links, training, heldOut } = await learned(path, { gold });
    expect(rightAndWrong(links, 180)).toEqual([180, 0]);
    expect([training, heldOut]).toMatchObject([{ correct: 54 }, { correct: 126, wrong: 0 }]);
  });

  test('fits on what an endpoint gives for the keys', async () => {
    const [left, right] = tables(200, 60, 30);
    const triples = right.flatMap(([id, ...cells]) =>
      ['name', 'born', 'town', 'noise'].map(
        (column, at) => `<http://b.example/${id}> <${EX}${column}> "${cells[at]}" .`,
      ),
    );
    const { url } = await server(answering(oxigraph(triples.join('\n'))));
    const path = catalogue([left, []], RULES.replace(/# @scoredBy people\n.*:born.*\n/, ''));
    path(
      'samewise.yaml',
      `data: [{ file: a.csv, base: 'http://a.example/', vocabulary: '${EX}' }]
endpoints: { far: { url: '${url}' } }
rules: [rules.srl]
oneToOne: true`,
    );
    const { links, complete, stats } = await learned(path);
    const [found, wrong] = rightAndWrong(links, 60);
    expect([complete, found]).toEqual([true, 48]);
    expect(wrong).toBeLessThanOrEqual(2);
    expect(stats.importedFacts).toBeLessThan(triples.length / 2);
  });

  test('says so if the rules find nothing to fit on', async () => {
    const path = catalogue([[[1, 'Ada', 1815, 'London', 'x']], [[1, 'Lise', 1878, 'Vienna', 'y']]]);
    const { stderr } = await samewise(['learn'], { cwd: path() });
    expect(stderr).toContain('rules.srl:5: the rules find no candidates to fit the model people on');
  });
});
