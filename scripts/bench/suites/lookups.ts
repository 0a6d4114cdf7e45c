/** A lookup should cost by what it finds, and not by the size of the endpoint. */
import { closeSync, existsSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Key, SubqueryPattern } from '../../../src/engine/remote.js';
import { SubqueryLookup } from '../../../src/sources/endpoints/lookups.js';
import { queryText, selection, variable } from '../../../src/sources/endpoints/sparql-text.js';
import { canonicalText } from '../../../src/terms/canonical.js';
import { iriText, literalText } from '../../../src/terms/term-text.js';
import { LABEL, XSD_DATE_TIME, XSD_INTEGER, XSD_YEAR } from '../../../src/terms/vocabulary.js';
import { grouped } from '../../../src/wording.js';
import { shared, workFolder } from '../../folders.js';
import { Random } from '../../random.js';
import { startBlazegraph } from '../../servers/blazegraph.js';
import { linesOf, SEED } from '../measure.js';
import { agree, table, target, times } from '../report.js';

const [ADDED, BATCH, WARM_UPS, TURNS] = [200_000, 100, 2, 5];
const LANGUAGES = ['en', 'mul'];

const direct = (name: string): string => iriText(`http://www.wikidata.org/prop/direct/${name}`);
const [NAME, BORN, CLASS] = [iriText(LABEL), direct('P569'), direct('P31')];
const HUMAN = '<http://www.wikidata.org/entity/Q5>';
/** The data has no year or integer, so each person gets one of each. */
const [YEAR, NUMBER] = ['<urn:generated:year>', '<urn:generated:number>'];

type Person = ReadonlyMap<string, string>;

interface Results {
  readonly results: { readonly bindings: Record<string, { value: string; datatype?: string }>[] };
}

const JOBS: readonly (readonly [name: string, predicates: readonly string[]])[] = [
  ['Name and date', [NAME, BORN]],
  ['Date', [BORN]],
  ['Year', [YEAR]],
  ['Integer', [NUMBER]],
  ['Name and class', [NAME, CLASS]],
  ['Date and class', [BORN, CLASS]],
];

function scientistsIn(file: string): Map<string, Person> {
  const subjects = new Map<string, Map<string, string>>();
  for (const line of linesOf(file)) {
    const [, subject, predicate, object] = /^(\S+) (\S+) (.*) \.$/.exec(line)!;
    subjects.set(subject!, (subjects.get(subject!) ?? new Map<string, string>()).set(predicate!, object!));
  }
  const people = [...subjects].filter(([, facts]) => facts.get(BORN)?.match(/^"\d{4}-/));
  for (const [number, [, facts]] of people.entries()) {
    facts.set(YEAR, literalText(facts.get(BORN)!.slice(1, 5), XSD_YEAR));
    facts.set(NUMBER, literalText(String(number), XSD_INTEGER));
  }
  return new Map(people);
}

/** They are born in the future, so that both servers have the same rows to find. */
function* generatedPeople(random: Random): Generator<[string, Person]> {
  const twoDigits = (most: number): string => String(random.between(1, most)).padStart(2, '0');
  for (let number = 0; number < ADDED; number++) {
    const year = String(random.between(2100, 2500));
    const facts: [string, string][] = [
      [NAME, literalText(`${random.word(2)} ${random.word(3)}`, '', 'en')],
      [BORN, literalText(`${year}-${twoDigits(12)}-${twoDigits(27)}T00:00:00Z`, XSD_DATE_TIME)],
      [CLASS, HUMAN],
      [YEAR, literalText(year, XSD_YEAR)],
      [NUMBER, literalText(String(1e6 + number), XSD_INTEGER)],
    ];
    yield [`<urn:generated:person${number}>`, new Map(facts)];
  }
}

function write(name: string, people: Iterable<[string, Person]>, predicates: readonly string[]): string {
  const file = join(workFolder('bench', 'lookups'), name);
  const descriptor = openSync(file, 'w');
  for (const [subject, facts] of people)
    writeSync(
      descriptor,
      predicates.map((predicate) => `${subject} ${predicate} ${facts.get(predicate)} .\n`).join(''),
    );
  closeSync(descriptor);
  return file;
}

/** What is sent for one batch. It goes straight to the server, so that our own time does not flatter the ratio. */
function queriesFor(predicates: readonly string[], people: readonly Person[]): string[] {
  const keyCount = predicates.length;
  const patterns = predicates.map((predicate, place): SubqueryPattern => [keyCount, predicate, place]);
  const lookup = new SubqueryLookup(
    { patterns, keyCount, variableCount: keyCount + 1, isDownload: false },
    LANGUAGES,
  );
  const keys = people.map((facts): Key =>
    predicates.map((predicate) => canonicalText(facts.get(predicate)!, LANGUAGES)),
  );
  const variables = Array.from({ length: lookup.width }, (_, column) => variable(column));
  return [lookup.where(keys), lookup.whereRespelled(keys)].flatMap((where) =>
    where ? [queryText(selection({ distinct: true, variables, where }))] : [],
  );
}

/** Blazegraph may report a value in any of the spellings that the query has for it. */
const rowText = (row: Results['results']['bindings'][number]): string =>
  Object.keys(row)
    .sort()
    .map((name) => canonicalText(literalText(row[name]!.value, row[name]!.datatype), LANGUAGES))
    .join(' ');

async function timed(url: string, queries: readonly string[]): Promise<{ ms: number; rows: string[] }> {
  const bodies: string[] = [];
  const start = performance.now();
  for (const query of queries)
    bodies.push(await (await fetch(url, { method: 'POST', body: new URLSearchParams({ query }) })).text());
  const ms = performance.now() - start;
  const rows = bodies.flatMap((body) => (JSON.parse(body) as Results).results.bindings);
  return { ms, rows: [...new Set(rows.map(rowText))] };
}

async function compare(name: string, queries: readonly string[], urls: readonly string[]): Promise<string[]> {
  const durations = urls.map((): number[] => []);
  const found: string[][] = [];
  for (let turn = -WARM_UPS; turn < TURNS; turn++) {
    for (const [server, url] of urls.entries()) {
      const { ms, rows } = await timed(url, queries);
      found[server] = rows;
      if (turn >= 0) durations[server]!.push(ms);
    }
  }
  if (found[0]!.length < BATCH / 2) throw new Error(`${name} finds only ${found[0]!.length} rows`);
  agree('the larger server', found[0]!, found[1]!);
  const [small, large] = durations.map((all) => all.sort((one, other) => one - other)[TURNS >> 1]!) as [
    number,
    number,
  ];
  target(`${name}: at most twice as long`, times(large / small), large <= 2 * small);
  return [
    name,
    grouped(found[0]!.length),
    `${Math.round(small)} ms`,
    `${Math.round(large)} ms`,
    times(large / small),
  ];
}

export async function run(): Promise<void> {
  const data = shared('data/wikidata-scientists/wikidata.nt');
  if (!existsSync(data)) return console.log(`\nSkipped: ${data} is missing.`);
  const random = new Random(SEED);
  const scientists = scientistsIn(data);
  const named = [...scientists.values()].filter((facts) => facts.has(NAME) && facts.get(CLASS) === HUMAN);
  const batch = Array.from({ length: BATCH }, () => random.pick(named));
  const files = [data, write('values.nt', scientists, [YEAR, NUMBER])];
  const added = write('added.nt', generatedPeople(random), [NAME, BORN, CLASS, YEAR, NUMBER]);
  const servers = await Promise.all([startBlazegraph(files), startBlazegraph([...files, added])]);
  try {
    const urls = servers.map(({ url }) => url);
    const rows: string[][] = [];
    for (const [name, predicates] of JOBS)
      rows.push(await compare(name, queriesFor(predicates, batch), urls));
    table(
      `${BATCH} keys in Blazegraph`,
      ['Key', 'Rows', 'Scientists', `With ${grouped(ADDED)} more`, 'Ratio'],
      rows,
    );
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
