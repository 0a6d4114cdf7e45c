import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../../../src/collections.js';
import { grouped } from '../../../src/wording.js';
import { ROOT, shared, workFolder } from '../../folders.js';
import { pythonWith, SPLINK } from '../../install.js';
import { linesOf, measure, measureOurs, peer, type Run } from '../measure.js';
import { seconds, table, target, times } from '../report.js';
import { nearEqualTitles, people } from '../workloads/duplicates.js';

const GOLD = 'clusters.csv';
/** That of Splink's own example. */
const SPLINK_THRESHOLD = '0.95';
const OTHER_THRESHOLDS = ['0.5', '0.7', '0.8', '0.9', '0.98', '0.99', '0.999'];

const COLUMNS = ['Time', 'CPU time', 'Peak memory'];
const cells = (run: Run): string[] => [
  seconds(run.seconds),
  seconds(run.cpuSeconds),
  `${Math.round(run.megabytes)} MB`,
];

/** Two processes, one after the other. Neither sees the gold. */
function learnAndLink(folder: string): { both: Run; link: Run; f1: string } {
  const learn = measureOurs(folder, 'learn', '-o', 'fitted.srl');
  const configuration = linesOf(join(folder, 'samewise.yaml')).join('\n');
  writeFileSync(join(folder, 'fitted.yaml'), configuration.replace('rules.srl', 'fitted.srl'));
  const link = measureOurs(folder, 'link', '--config', 'fitted.yaml');
  const { stderr } = measureOurs(folder, 'link', '--config', 'fitted.yaml', '--gold', GOLD);
  const both = {
    ...link,
    seconds: learn.seconds + link.seconds,
    cpuSeconds: learn.cpuSeconds + link.cpuSeconds,
    megabytes: Math.max(learn.megabytes, link.megabytes),
  };
  return { both, link, f1: /F1 ([\d.]+)/.exec(stderr)![1]! };
}

/** Over the pairs within clusters, from rows of a threshold, a record and its cluster. */
function splinkF1(rows: readonly string[][], folder: string): number {
  const truth = new Map(
    linesOf(join(folder, GOLD)).map((line) => line.trim().split(',') as [string, string]),
  );
  const pairsWithin = (keyOf: (row: string[]) => unknown): number =>
    [...groupBy(rows, keyOf).values()].reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0);
  const correct = pairsWithin(([, id, cluster]) => `${cluster} ${truth.get(id!)}`);
  return (2 * correct) / (pairsWithin(([, , cluster]) => cluster) + pairsWithin(([, id]) => truth.get(id!)));
}

function besideSplink(): void {
  if (!existsSync(shared('data/historical-50k')))
    return console.log('\nhistorical-50k is not in ../shared/data, and is left out.');
  const python = pythonWith(...SPLINK);
  if (!python) return console.log('\nSplink is not installed, so historical-50k is left out.');
  const folder = workFolder('bench', 'historical-50k');
  for (const source of [join(ROOT, 'configs/historical-50k'), shared('data/historical-50k')])
    cpSync(source, folder, { recursive: true });
  const { both, link, f1 } = learnAndLink(folder);
  const splink = (mode: string): string[] => [
    peer('splink_historical.py'),
    mode,
    'people.csv',
    'model.json',
    SPLINK_THRESHOLD,
  ];
  const [trained, loaded] = ['train', 'load'].map((mode) => {
    const run = measure([python, ...splink(mode)], folder);
    if (run.failure) throw new Error(`Splink: ${run.failure}\n${run.stderr}`);
    return run;
  }) as [Run, Run];
  const { stdout } = spawnSync(python, [...splink('load'), ...OTHER_THRESHOLDS], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const rows = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const byThreshold = groupBy(rows, ([threshold]) => threshold);
  const best = Math.max(...Array.from(byThreshold.values(), (each) => splinkF1(each, folder)));
  const theirs = `${splinkF1(byThreshold.get(SPLINK_THRESHOLD)!, folder).toFixed(3)}; ${best.toFixed(3)} at its best threshold`;
  table(
    'historical-50k',
    ['', ...COLUMNS, 'F1'],
    [
      ['samewise: `learn`, then `link`', ...cells(both), f1],
      ['Splink: train, predict, cluster', ...cells(trained), theirs],
      ['samewise: `link` alone', ...cells(link), ''],
      ['Splink, from its saved model', ...cells(loaded), ''],
    ],
  );
  const [time, memory] = [both.seconds / trained.seconds, both.megabytes / trained.megabytes];
  target("at most half of Splink's time", time.toFixed(2), time <= 0.5);
  target("at most Splink's memory", memory.toFixed(2), memory <= 1);
}

function growth(
  title: string,
  sizes: readonly [number, number],
  runOf: (size: number) => [Run, string],
  heading: string,
): void {
  const runs = sizes.map(runOf);
  table(
    title,
    ['Records', ...COLUMNS, heading],
    runs.map(([run, result], position) => [grouped(sizes[position]!), ...cells(run), result]),
  );
  const ratio = runs[1]![0].seconds / runs[0]![0].seconds;
  target(`${sizes[1] / sizes[0]} times the records in at most 15× the time`, times(ratio), ratio <= 15);
}

function generatedPeople(records: number): [Run, string] {
  const { both, f1 } = learnAndLink(people(records));
  return [both, f1];
}

function oneCluster(records: number): [Run, string] {
  const run = measureOurs(nearEqualTitles(records), 'link');
  const links = linesOf(run.output).length;
  if (links !== (records * (records - 1)) / 2) throw new Error(`${records} titles gave ${links} links`);
  return [run, grouped(links)];
}

export function run(): void {
  besideSplink();
  growth('Generated people: `learn`, then `link`', [20_000, 200_000], generatedPeople, 'F1');
  growth('One cluster of near-equal titles: `link`', [10, 300], oneCluster, 'Links');
}
