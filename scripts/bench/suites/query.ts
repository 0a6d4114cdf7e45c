/** LUBM's queries under OWL 2 RL, beside Comunica on data that is already saturated. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shared, workFolder } from '../../folders.js';
import { linesOf, measure, measureOurs, peer } from '../measure.js';
import { agree, fasterBy, seconds, table, times } from '../report.js';

/** As many as LUBM's first university has. */
const DEPARTMENTS = 15;

export function run(): void {
  if (!existsSync(shared('data/lubm'))) return console.log('Skipped: it needs ../shared.');
  const folder = workFolder('bench', 'query');
  const data = join(folder, 'university.nt');
  const one = linesOf(measureOurs(folder, 'saturate', '-d', shared('data/lubm/University0_0.owl')).output);
  const copies = Array.from({ length: DEPARTMENTS }, (_, number) =>
    one.map((line) => `${line.replaceAll('Department0', `Department${number}`)}\n`),
  );
  writeFileSync(data, [...new Set(copies.flat())].join(''));
  const sources = ['-d', data, '-d', shared('data/lubm/univ-bench.owl'), '-r', 'owl-rl'];
  const closure = measureOurs(folder, 'saturate', ...sources).output;
  const rows = Array.from({ length: 14 }, (_, index) => {
    const query = shared('suites/lubm-answers/queries', `q${index + 1}.rq`);
    const ours = measureOurs(folder, 'query', query, ...sources, '--format', 'csv');
    const theirs = measure([process.execPath, peer('comunica.js'), query, closure], folder);
    const answers = readFileSync(ours.output, 'utf8').replaceAll(',', '\t').split('\r\n').slice(1, -1);
    if (!theirs.failure) agree('Comunica', answers, linesOf(theirs.output));
    fasterBy(1, ours, `Comunica on query ${index + 1}`, theirs);
    const time = theirs.failure ?? `${seconds(theirs.seconds)} (${times(theirs.seconds / ours.seconds)})`;
    return [index + 1, answers.length, seconds(ours.seconds), time];
  });
  const title = `${linesOf(data).length} facts, and ${linesOf(closure).length} when saturated`;
  table(title, ['Query', 'Rows', 'samewise', 'Comunica'], rows);
}
