import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { levenshtein } from '../../../src/rules/measures/edits.js';
import { grouped } from '../../../src/wording.js';
import { ROOT, shared, workFolder } from '../../folders.js';
import { pythonWith } from '../../install.js';
import { Random } from '../../random.js';
import { linesOf, measure, measureOurs, peer, SEED } from '../measure.js';
import { agree, comparison, fasterBy, seconds, target, times } from '../report.js';

const GOLD = 'DBLP-ACM_perfectMapping.csv';
const NAMES = 100_000;
const SAMPLE = 100;

/** Splink gets the likeliest partner of each record, and the threshold that suits the whole gold best. */
function splinkF1(predictions: readonly string[], gold: ReadonlySet<string>): number {
  const pairs = predictions
    .map((line) => line.split(','))
    .sort((one, other) => Number(other[2]) - Number(one[2]));
  const taken = new Set<string | undefined>();
  let [found, correct, best] = [0, 0, 0];
  for (const [left, right] of pairs) {
    if (taken.has(left) || taken.has(right)) continue;
    taken.add(left).add(right);
    correct += Number(gold.has(`${left},${right}`));
    best = Math.max(best, (2 * correct) / (++found + gold.size));
  }
  return best;
}

function besideSplink(): void {
  if (!existsSync(shared('data/dblp-acm')))
    return console.log('\nDBLP-ACM is not in ../shared/data, and is left out.');
  const folder = workFolder('bench', 'dblp-acm');
  for (const source of [join(ROOT, 'configs/dblp-acm'), shared('data/dblp-acm')])
    cpSync(source, folder, { recursive: true });
  const ours = measureOurs(folder, 'learn', '--gold', GOLD);
  const python = pythonWith('splink==4.0.12', 'sqlglot<27');
  const splink = python
    ? measure([python, peer('splink_dblp_acm.py'), 'DBLP2.csv', 'ACM.csv'], folder)
    : 'not installed';
  comparison('DBLP-ACM: fitting and linking', [
    ['samewise', ours],
    ['Splink', splink],
  ]);
  fasterBy(1, ours, 'Splink', splink);
  console.log(`- samewise, ${/held out.*/.exec(ours.stderr)![0]}`);
  if (typeof splink === 'string' || splink.failure) return;
  const gold = new Set(
    linesOf(join(folder, GOLD))
      .slice(1)
      .map((line) => line.replace(/["\r]/g, '')),
  );
  console.log(`- Splink, F1 ${splinkF1(linesOf(splink.output), gold).toFixed(3)}`);
}

/** First and last names repeat, as real ones do. Half of the second list is the first, with a typo. */
function similarityJoin(): void {
  const random = new Random(SEED);
  const [firstNames, lastNames] = [2000, 30_000].map((length) =>
    Array.from({ length }, () => random.word(random.between(2, 5))),
  );
  const name = (): string => `${random.pick(firstNames!)} ${random.pick(lastNames!)}`;
  const left = Array.from({ length: NAMES }, name);
  const right = left.map((text, position) =>
    position % 2 ? name() : [...text].with(random.between(0, text.length - 1), 'x').join(''),
  );
  const folder = workFolder('bench', 'names');
  const facts = [left, right].flatMap((names, side) =>
    names.map((text, position) => `<urn:${side}:${position}> <urn:name${side}> "${text}" .\n`),
  );
  writeFileSync(join(folder, 'names.nt'), facts.join(''));
  writeFileSync(
    join(folder, 'near.srl'),
    'RULE { ?x <urn:near> ?y } WHERE { ?x <urn:name0> ?a . ?y <urn:name1> ?b FILTER(sw:levenshtein(?a, ?b) >= 0.9) }',
  );
  const ours = measureOurs(folder, 'saturate', '--new', '-d', 'names.nt', '-r', 'near.srl');

  const start = performance.now();
  const sampled = left
    .slice(0, SAMPLE)
    .flatMap((text, one) =>
      right.flatMap((other, position) =>
        levenshtein(text, other) >= 0.9 ? [`<urn:0:${one}> <urn:near> <urn:1:${position}> .`] : [],
      ),
    );
  const allPairs = ((performance.now() - start) / 1000) * (NAMES / SAMPLE);
  const found = linesOf(ours.output);
  agree(
    'all pairs',
    found.filter((line) => parseInt(line.slice('<urn:0:'.length), 10) < SAMPLE),
    sampled,
  );
  console.log(
    `\n### Similarity join\n\n${grouped(found.length)} pairs in ${seconds(ours.seconds)}; all pairs would take ${seconds(allPairs)}`,
  );
  target(
    'at least 100× as fast as all pairs',
    times(allPairs / ours.seconds),
    allPairs >= 100 * ours.seconds,
  );
}

export function run(): void {
  besideSplink();
  similarityJoin();
}
