import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serve } from '../../mocks/loopback.js';
import { answering, forwardTo } from '../../mocks/upstreams.js';
import { withWikidataSearch } from '../../mocks/wikidata-search.js';
import { startBlazegraph } from '../../scripts/servers/blazegraph.js';
import { startVirtuoso } from '../../scripts/servers/virtuoso.js';
import { groupBy } from '../../src/collections.js';
import { match } from '../../src/index.js';
import { folder } from '../support/folder.js';
import { have, shared } from '../support/needs.js';
import { recordsIn, scrambled } from '../support/sheets.js';

const data = (file: string) => shared('data', file);
const cellsIn = (file: string): string[][] =>
  parse(readFileSync(data(file), file.includes('DBLP2') ? 'latin1' : 'utf8'), {
    bom: true,
    relax_column_count: true,
    ...(/^(cora|abt)/.test(file) && { delimiter: '|', quote: false }),
  });
const keyOf = (pair: string[]) => pair.join(' ');
const pairsWithin = (ids: string[]) =>
  ids.flatMap((one, at) => ids.slice(at + 1).map((other) => [one, other].sort()));

interface Job {
  file: string;
  id: string;
  /** Where the input is a workbook, the same as text. */
  text?: string;
  to?: string;
  gold: () => string[][];
  least: number;
}

const LAUREATES = { file: 'nobel-dbpedia/laureates.xlsx', text: 'nobel-dbpedia/laureates.csv', id: 'No.' };
const listed = (file: string) => () => cellsIn(file).slice(1);
const WIKIDATA = { ...LAUREATES, gold: listed('wikidata-scientists/gold.csv'), least: 0.96 };
const DBPEDIA = { ...LAUREATES, gold: listed('nobel-dbpedia/laureates-gold.csv'), least: 0.978 };

const JOBS: Record<string, Job> = {
  wikidata: { ...WIKIDATA, to: 'wikidata-scientists/wikidata.nt' },
  artists: {
    file: 'artists/whitney.csv',
    id: 'id',
    to: 'artists/nga.csv',
    gold: listed('artists/gold.csv'),
    least: 0.985,
  },
  'dblp-acm': {
    file: 'dblp-acm/DBLP2.csv',
    id: 'id',
    to: 'dblp-acm/ACM.csv',
    gold: listed('dblp-acm/DBLP-ACM_perfectMapping.csv'),
    least: 0.98,
  },
  'abt-buy': {
    file: 'abt-buy/abt.csv',
    id: 'id',
    to: 'abt-buy/buy.csv',
    gold: listed('abt-buy/gt.csv'),
    least: 0.93,
  },
  cora: {
    file: 'cora/cora.csv',
    id: 'Entity Id',
    gold: () => cellsIn('cora/cora_gt.csv').map((pair) => pair.sort()),
    least: 0.84,
  },
  'historical-50k': {
    file: 'historical-50k/people.csv',
    id: 'id',
    gold: () =>
      [
        ...groupBy(cellsIn('historical-50k/clusters.csv').slice(1), ([, cluster]) => cluster).values(),
      ].flatMap((rows) => pairsWithin(rows.map(([id]) => id))),
    least: 0.83,
  },
};

/** F1 is of the table. How sure a link is, in a cluster too, is in the links. */
async function scored(job: Job, isScrambled: boolean, url?: string) {
  const path = folder();
  const mixed = (file: string, seed: number) => {
    const rows = cellsIn(file);
    const { text, renamed } = scrambled(rows.slice(rows.findIndex((cells) => cells[1])), seed);
    return { file: path(`${seed}.csv`, text), renamed };
  };
  const own = isScrambled ? mixed(job.text ?? job.file, 11) : { file: data(job.file), renamed: String };
  const to =
    url ?? (job.to && (isScrambled && job.to.endsWith('.csv') ? mixed(job.to, 12).file : data(job.to)));
  const result = await match(own.file, { to, output: path('linked.csv'), onWarning: () => undefined });
  const rows = recordsIn(readFileSync(path('linked.csv'), 'utf8')).filter(
    (row) => row.match_status === 'linked',
  );
  const idOf = (row) => row[own.renamed(job.id)];
  const found = to
    ? rows.map((row) => [idOf(row), row.match_id])
    : [...groupBy(rows, (row) => row.cluster_id).values()].flatMap((cluster) =>
        pairsWithin(cluster.map(idOf)),
      );
  const sure = to
    ? found.filter((_, at) => Number(rows[at].match_probability) >= 0.95)
    : result.links
        .filter(({ probability }) => probability >= 0.95)
        .map(({ left, right }) => [left, right].map(({ value }) => value.split('/').at(-1)).sort());
  const gold = new Set(job.gold().map(keyOf));
  const rightAmong = (pairs: string[][]) => pairs.filter((pair) => gold.has(keyOf(pair))).length;
  const figures = {
    right: rightAmong(found),
    f1: (2 * rightAmong(found)) / (found.length + gold.size),
    sure: rightAmong(sure) / sure.length,
    ...result.stats,
  };
  console.log(job.file, job.to ?? url ?? '', isScrambled ? 'scrambled' : '', JSON.stringify(figures));
  expect(result.complete, result.warnings.join()).toBe(true);
  expect(figures.sure).toBeGreaterThanOrEqual(0.95);
  return figures;
}

async function check(job: Job, url?: string) {
  const [plain, mixed] = [await scored(job, false, url), await scored(job, true, url)];
  expect(plain.f1).toBeGreaterThanOrEqual(job.least);
  expect(Math.abs(plain.f1 - mixed.f1)).toBeLessThanOrEqual(0.01);
  return plain;
}

describe.runIf(have('shared'))('match on real files, as they are and scrambled', () => {
  test.each(Object.keys(JOBS))('%s', async (name) => void (await check(JOBS[name])));

  test('two halves of one table are unrelated', async () => {
    const [header, ...rows] = cellsIn('artists/whitney.csv');
    const path = folder();
    const [own, to] = [0, 1].map((half) =>
      path(`${half}.csv`, scrambled([header, ...rows.filter((_, at) => at % 2 === half)], 1 + half).text),
    );
    expect((await match(own, { to, onWarning: () => undefined })).links).toEqual([]);
  });
});

describe.runIf(have('shared', 'virtuoso-t')).each([false, true])(
  'match to Virtuoso, text index: %s',
  (hasTextIndex) => {
    let virtuoso;
    beforeAll(
      async () => void (virtuoso = await startVirtuoso([data('nobel-dbpedia/dbpedia.nt')], { hasTextIndex })),
    );
    afterAll(() => virtuoso?.stop());

    test('links the laureates with few requests and facts', async () => {
      const { right, f1, requests, importedFacts } = await (hasTextIndex
        ? scored(DBPEDIA, false, virtuoso.url)
        : check(DBPEDIA, virtuoso.url));
      expect(f1).toBeGreaterThanOrEqual(DBPEDIA.least);
      expect(right).toBeGreaterThanOrEqual(220);
      expect(requests).toBeLessThanOrEqual(300);
      expect(importedFacts).toBeLessThan(127_795 / 5);
    });
  },
);

describe.runIf(have('shared', 'java', 'mvn'))('match to Blazegraph, with the search service mocked', () => {
  let blazegraph, wikidata;
  beforeAll(async () => {
    blazegraph = await startBlazegraph([data('wikidata-scientists/wikidata.nt')]);
    wikidata = await serve(answering(withWikidataSearch(forwardTo(blazegraph.url))));
  });
  afterAll(() => Promise.all([wikidata?.stop(), blazegraph?.stop()]));

  test('finds the search, and links most laureates', async () => {
    expect((await scored(WIKIDATA, false, wikidata.url)).f1).toBeGreaterThanOrEqual(0.95);
  });
});
