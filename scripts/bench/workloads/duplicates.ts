/** Generated tables that hold duplicates, each with its configuration and rules. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workFolder } from '../../folders.js';
import { Random } from '../../random.js';
import { SEED } from '../measure.js';

const PREFIXES = `PREFIX : <http://example.org/>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX sw: <urn:samewise:>
`;

function written(name: string, rows: readonly string[], rules: string, settings: string = ''): string {
  const folder = workFolder('bench', name);
  const table =
    "{ file: records.csv, base: 'http://example.org/record/', vocabulary: 'http://example.org/' }";
  writeFileSync(join(folder, 'records.csv'), `${rows.join('\n')}\n`);
  writeFileSync(join(folder, 'rules.srl'), PREFIXES + rules);
  writeFileSync(join(folder, 'samewise.yaml'), `data: [${table}]\nrules: [rules.srl]\n${settings}`);
  return folder;
}

const mistyped = (text: string, random: Random): string =>
  [...text].with(random.between(0, text.length - 1), random.pick([...'hkqwxy'])).join('');

const PEOPLE_KEYS = [
  ['given', 'surname'],
  ['surname', 'born'],
  ['given', 'born'],
  ['born', 'town'],
  ['surname', 'town'],
];

const PEOPLE_RULES = `# @model people
# @compare :given by jaroWinkler, by rarity
# @compare :surname by jaroWinkler, by rarity
# @compare :born by date
# @compare :town by exact, by rarity

${PEOPLE_KEYS.map((key) => {
  const values = key.map((column) => `:${column} ?${column}`).join(' ; ');
  return `# @scoredBy people\nRULE { ?x owl:sameAs ?y } WHERE { ?x ${values} . ?y ${values} }\n`;
}).join('\n')}`;

/**
 * Each person has one to five records, and a tenth of the cells are mistyped and a tenth empty. The stock of names
 * is the same at every size, so namesakes grow with the square, as they do in a real catalogue.
 */
export function people(records: number): string {
  const random = new Random(SEED);
  const [givens, surnames, towns] = [2000, 30_000, 5000].map((length) =>
    Array.from({ length }, () => random.word(random.between(2, 4))),
  );
  const [rows, clusters] = [['id,given,surname,born,town'], ['id,cluster']];
  for (let person = 0; rows.length <= records; person++) {
    const born = new Date(Date.UTC(1700, 0, random.between(1, 100_000))).toISOString().slice(0, 10);
    const cells = [random.pick(givens!), random.pick(surnames!), born, random.pick(towns!)];
    for (let copies = random.between(1, 5); copies > 0 && rows.length <= records; copies--) {
      const copy = cells.map((cell) => {
        const luck = random.fraction();
        if (luck >= 0.2) return cell;
        return luck < 0.1 ? '' : cell === born ? born.replace(/\d\d$/, '01') : mistyped(cell, random);
      });
      clusters.push(`${rows.length},${person}`);
      rows.push([rows.length, ...copy].join());
    }
  }
  const folder = written(`people-${records}`, rows, PEOPLE_RULES, 'clusters: split\n');
  writeFileSync(join(folder, 'clusters.csv'), `${clusters.join('\n')}\n`);
  return folder;
}

/** One title, with a different slip in each record. */
export function nearEqualTitles(records: number): string {
  const random = new Random(SEED);
  const title = 'uncertainty-sensitive reasoning for inferring sameAs facts in linked data';
  const titles = new Set<string>();
  while (titles.size < records) titles.add(mistyped(title, random));
  const rule = `# @probability 0.9
RULE { ?x owl:sameAs ?y }
WHERE { ?x :title ?a . ?y :title ?b FILTER(sw:similar(sw:levenshtein(?a, ?b), 0.8)) }
`;
  return written(
    `titles-${records}`,
    ['id,title', ...Array.from(titles, (text, id) => `${id},${text}`)],
    rule,
  );
}
