import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shared, workFolder } from '../../folders.js';
import { startVirtuoso } from '../../servers/virtuoso.js';
import { measureOurs } from '../measure.js';
import { seconds, table, target, times } from '../report.js';

const data = (file: string): string => shared('data', file);
const LAUREATES = data('nobel-dbpedia/laureates.xlsx');

function jobs(dbpedia: string): Record<string, string[]> {
  return {
    'Laureates to Virtuoso': [LAUREATES, '--to', dbpedia],
    'Laureates to the Wikidata file': [LAUREATES, '--to', data('wikidata-scientists/wikidata.nt')],
    artists: [data('artists/whitney.csv'), '--to', data('artists/nga.csv')],
    'dblp-acm': [data('dblp-acm/DBLP2.csv'), '--to', data('dblp-acm/ACM.csv')],
    'abt-buy': [data('abt-buy/abt.csv'), '--to', data('abt-buy/buy.csv')],
    cora: [data('cora/cora.csv')],
    'historical-50k': [data('historical-50k/people.csv')],
  };
}

/** Neither timed command has a cache, and both write the table. */
function compared(name: string, args: readonly string[]): { cells: string[]; ratio: number } {
  const folder = workFolder('bench', 'match');
  rmSync(join(folder, 'saved'), { recursive: true, force: true });
  measureOurs(folder, 'match', ...args, '--save', 'saved');
  const configuration = join(folder, 'saved/samewise.yaml');
  writeFileSync(configuration, readFileSync(configuration, 'utf8').replace(/^cache:[^]*/m, ''));
  const match = measureOurs(folder, 'match', ...args);
  const link = measureOurs(folder, 'link', '--config', configuration, '--format', 'table');
  if (!readFileSync(match.output).equals(readFileSync(link.output)))
    throw new Error(`${name}: link does not give what match gave`);
  const ratio = match.seconds / link.seconds;
  return {
    ratio,
    cells: [
      name,
      seconds(match.seconds),
      `${Math.round(match.megabytes)} MB`,
      seconds(link.seconds),
      times(ratio),
    ],
  };
}

export async function run(): Promise<void> {
  if (!existsSync(LAUREATES)) return console.log('\nIts data is not in ../shared/data, so it is left out.');
  const virtuoso = await startVirtuoso([data('nobel-dbpedia/dbpedia.nt')], { hasTextIndex: true });
  try {
    const results = Object.entries(jobs(virtuoso.url)).map(([name, args]) => compared(name, args));
    table(
      '`match`, beside `link` on its saved rules',
      ['Job', '`match`', 'Peak memory', '`link`', 'Ratio'],
      results.map(({ cells }) => cells),
    );
    const worst = Math.max(...results.map(({ ratio }) => ratio));
    target('each at most 3× the time of `link`', times(worst), worst <= 3);
  } finally {
    await virtuoso.stop();
  }
}
