import { expect, test } from 'vitest';
import { Random } from '../../scripts/random.js';
import { groupBy } from '../../src/collections.js';
import { open } from '../../src/index.js';
import { folder } from '../support/folder.js';
import { EX } from '../support/library.js';

const RULES = `PREFIX : <${EX}>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
# @model people
# @compare :name by levenshtein
# @compare :code by exact
# @compare :town by exact

# @scoredBy people
RULE { ?x owl:sameAs ?y } WHERE { ?x :town ?key . ?y :town ?key }
`;

/** Generated, with so few towns that the key finds far more candidates than a fit needs. */
function records(people: number, copiesOf: (person: number) => number): string[] {
  const random = new Random(1);
  return Array.from({ length: people }, (_, person) => {
    const [name, code, town] = [random.word(6), random.word(4), `town ${random.between(1, 40)}`];
    return Array.from({ length: copiesOf(person) }, () =>
      [name + random.pick([...'abcdefghiklmnoprstu']), code, town].join(),
    );
  }).flat();
}

const pairsWithinTowns = (rows: readonly string[]): number =>
  [...groupBy(rows, (row) => row.split(',')[2]).values()].reduce(
    (sum, { length }) => sum + (length * (length - 1)) / 2,
    0,
  );

async function learned(rows: readonly string[]) {
  const path = folder({
    'people.csv': ['id,name,code,town', ...rows.map((row, id) => `${id},${row}`)].join('\n'),
    'rules.srl': RULES,
    'samewise.yaml': `data: [{ file: people.csv, vocabulary: '${EX}' }]\nrules: [rules.srl]`,
  });
  return (await open({ config: path('samewise.yaml') })).learn();
}

test('a fit on a sample estimates all the candidates, and does not depend on the order of the rows', async () => {
  const rows = records(200, () => 20);
  const { models, rules } = await learned(rows);
  expect(models[0].candidates / pairsWithinTowns(rows)).toBeCloseTo(1, 0.7);
  expect(models[0].matches / (200 * 190)).toBeCloseTo(1, 0.7);
  expect((await learned(rows.toReversed())).rules).toBe(rules);
});

test('few matches among many candidates are all seen', async () => {
  const rows = records(4000, (person) => (person < 60 ? 2 : 1));
  const { models } = await learned(rows);
  expect(models[0].candidates).toBe(pairsWithinTowns(rows));
  // So few matches could be lookalikes, and are trusted at 0.85.
  expect(Math.abs(models[0].matches - 0.85 * 60)).toBeLessThan(6);
});
