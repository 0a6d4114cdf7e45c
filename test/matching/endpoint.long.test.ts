import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { match, open } from '../../src/index.js';
import { folder } from '../support/folder.js';
import { server } from '../support/servers.js';
import { csvOf, people } from '../support/sheets.js';

const FAR = 'http://far.example/';
const ALL = people(900);
const [OWN, HELD] = [ALL.slice(0, 90), ALL.slice(50)];

const TRIPLES = HELD.flatMap(({ number, given, family, born, town, code }) => [
  `<${FAR}p${number}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <${FAR}Person> .`,
  `<${FAR}p${number}> <http://www.w3.org/2000/01/rdf-schema#label> "${given} ${family}"@de .`,
  `<${FAR}p${number}> <${FAR}born> "${born}T00:00:00Z"^^<http://www.w3.org/2001/XMLSchema#dateTime> .`,
  `<${FAR}p${number}> <${FAR}town> "${town}" .`,
  `<${FAR}p${number}> <${FAR}code> "${code}" .`,
]);
const upstream = oxigraph(TRIPLES.join('\n'));

const sheet = (cellsOf = ({ given, family, born }) => [`${family}, ${given}`, born], some = OWN) =>
  folder({ 'own.csv': csvOf([['id', 'a', 'b'], ...some.map((each) => [each.number, ...cellsOf(each)])]) });
const numbers = ({ links }) =>
  links.map(({ left, right }) => `${left.value.split('/').at(-1)} ${right.value}`).sort();
const EXPECTED = OWN.slice(50).map(({ number }) => `${number} ${FAR}p${number}`);

test('finds the labels, their language and the class by lookups, and the saved folder needs no request', async () => {
  const [{ url }, path] = [await server(answering(upstream)), sheet()];
  const result = await match(path('own.csv'), { to: url, save: path('kept') });
  expect([numbers(result), result.complete]).toEqual([EXPECTED, true]);
  expect(result.findings.join('\n')).toMatch(/class <http:\/\/far.example\/Person>[^]*no word search/);
  expect(result.stats.importedFacts).toBeLessThan(TRIPLES.length / 5);
  const again = await (await open({ config: path('kept/samewise.yaml'), offline: true })).link();
  expect(again).toMatchObject({ links: result.links, complete: true });
});

test('finds which property holds an identifier', async () => {
  const [{ url }, path] = [
    await server(answering(upstream)),
    sheet(({ code, born }) => [code, born.slice(0, 4)]),
  ];
  expect(numbers(await match(path('own.csv'), { to: url }))).toEqual(EXPECTED);
});

test('an RDF file may use the very properties of the endpoint', async () => {
  const { url } = await server(answering(upstream));
  const own = TRIPLES.slice(0, 200).join('\n').replaceAll(`${FAR}p`, 'http://own.example/');
  const result = await match(folder({ 'own.nt': own })('own.nt'), { to: url, budget: { downloadRows: 100 } });
  expect([numbers(result), result.warnings]).toEqual([EXPECTED, []]);
});

test('rows are none only after each has been looked up', async () => {
  const [{ url }, path] = [await server(answering(upstream)), sheet(undefined, people(130, 77))];
  const { statuses, findings, complete } = await match(path('own.csv'), { to: url });
  expect([statuses.none, complete]).toEqual([130, true]);
  expect(findings.join()).toMatch(/Of 130 that were looked up .* 0 have a hit/);
});

test('a failed lookup is incomplete, and the next run resumes', async () => {
  let [served, most] = [0, 0];
  const healthy = answering(upstream);
  const { url } = await server((request, response) =>
    ++served > most ? void response.writeHead(403).end() : healthy(request, response),
  );
  const path = sheet();
  const run = (limit: number) => {
    [served, most] = [0, limit];
    return match(path('own.csv'), { to: url, output: path('linked.csv') });
  };
  expect(await run(0)).toMatchObject({ complete: false, statuses: { incomplete: 90 } });
  const { requests } = (await run(Infinity)).stats;
  expect(existsSync(path('linked.csv.samewise-cache'))).toBe(false);
  const cut = await run(Math.floor(requests / 2));
  expect([cut.complete, cut.statuses.incomplete > 0]).toEqual([false, true]);
  const resumed = await run(Infinity);
  expect([numbers(resumed), resumed.complete]).toEqual([EXPECTED, true]);
  expect(resumed.stats.requests).toBeLessThan(0.8 * requests);
});
