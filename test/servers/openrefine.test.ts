import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { expect, onTestFinished, test } from 'vitest';
import { startBrowser } from '../../scripts/servers/browser.js';
import { startOpenRefine } from '../../scripts/servers/openrefine.js';
import { startVirtuoso } from '../../scripts/servers/virtuoso.js';
import { spawned } from '../support/command.js';
import { folder } from '../support/folder.js';
import { turtle } from '../support/library.js';
import { have } from '../support/needs.js';
import { nobel } from '../support/nobel.js';
import { server } from '../support/servers.js';
import { serving } from '../support/serving.js';

const DBO = 'http://dbpedia.org/ontology/';
const ROWS = 200;

async function started<Server extends { stop(): Promise<void> }>(starting: Promise<Server>) {
  const server = await starting;
  onTestFinished(server.stop);
  return server;
}

/** The commands that OpenRefine's own pages send. */
async function projectIn(url: string, csv: string) {
  const command = async (name: string, parameters = {}, body?: FormData | URLSearchParams) => {
    const { token } = await (await fetch(`${url}/command/core/get-csrf-token`)).json();
    const query = new URLSearchParams({ ...parameters, csrf_token: token });
    return fetch(`${url}/command/core/${name}?${query}`, {
      method: body ? 'POST' : 'GET',
      body,
      redirect: 'manual',
    });
  };
  const upload = new FormData();
  upload.set('project-file', new Blob([csv]), 'laureates.csv');
  upload.set('format', 'text/line-based/*sv');
  upload.set('options', JSON.stringify({ separator: ',', encoding: 'UTF-8' }));
  const created = await command('create-project-from-upload', {}, upload);
  const project = new URL(created.headers.get('location')!, url).searchParams.get('project');
  const get = async (name: string, parameters = {}) =>
    (await command(name, { project, ...parameters })).json();
  const post = async (name: string, fields: Record<string, unknown>) => {
    const form = Object.entries({ engine: { mode: 'row-based', facets: [] }, ...fields }).map(
      ([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)],
    );
    const reply = await (await command(name, { project }, new URLSearchParams(form))).json();
    expect(reply.code, JSON.stringify(reply)).not.toBe('error');
    while ((await get('get-processes')).processes.length > 0) await sleep(200);
    return reply;
  };
  const rows = async () => {
    const { columns } = (await get('get-models')).columnModel;
    const { rows: all, pool } = await get('get-rows', { start: 0, limit: 10 * ROWS });
    const cellOf = (cell) => cell && { value: cell.v, type: cell.t, match: pool.recons[cell.r]?.m?.id };
    return all.map(({ cells }) =>
      Object.fromEntries(columns.map(({ name, cellIndex }) => [name, cellOf(cells[cellIndex])])),
    );
  };
  return { post, rows };
}

test.runIf(have('shared', 'openrefine', 'virtuoso-t'))(
  'OpenRefine reconciles the laureates with a type and a date column, and adds columns',
  async () => {
    const gold = new Map<string, string>(parse(readFileSync(nobel('laureates-gold.csv')), { from_line: 2 }));
    const [header, ...laureates]: string[][] = parse(readFileSync(nobel('laureates.csv')), {
      bom: true,
      from_line: 3,
    });
    const sheet = (rows: string[][]) => stringify([header, ...rows]);
    const path = folder({ 'first.csv': sheet(laureates.slice(ROWS, 2 * ROWS)) });
    const [refine, virtuoso] = await Promise.all([
      started(startOpenRefine()),
      started(startVirtuoso([nobel('dbpedia.nt')], { hasTextIndex: true })),
    ]);
    // The rules come from other rows than those that are reconciled.
    const matching = ['match', 'first.csv', '--to', virtuoso.url, '--save', 'saved', '-o', 'out.csv'];
    const { status, stderr } = await spawned(matching, { cwd: path() });
    expect(status, stderr).toBe(0);
    const { url, json } = await serving(path('saved'), ['--max-seconds', '120']);
    const { identifierSpace, schemaSpace } = await json('/reconcile');
    const [service, type] = [`${url}/reconcile`, { id: `${DBO}Person`, name: 'Person' }];

    const { post, rows } = await projectIn(refine.url, sheet(laureates.slice(0, ROWS)));
    await post('text-transform', {
      columnName: 'Born',
      expression: String.raw`if(isNotNull(value.match(/\d{4}-\d\d-\d\d/)), value.toDate("yyyy-MM-dd"), value)`,
      onError: 'keep-original',
      repeat: 'false',
      repeatCount: '0',
    });
    const guessed = await post('guess-types-of-column', { columnName: 'Name', service });
    expect(guessed.types.map(({ id }) => id)).toContain(type.id);
    const [property] = (await json('/reconcile/suggest/property', { prefix: 'born' })).result;
    await post('reconcile', {
      columnName: 'Name',
      config: {
        mode: 'standard-service',
        ...{ service, identifierSpace, schemaSpace, type, autoMatch: true, limit: 0 },
        columnDetails: [{ column: 'Born', property }],
      },
    });
    const reconciled = await rows();
    const matched = reconciled.filter((row) => row.Name.match);
    const right = matched.filter((row) => row.Name.match === gold.get(row['No.'].value));
    const wanted = reconciled.filter((row) => gold.has(row['No.'].value));
    expect(right.length).toBeGreaterThanOrEqual(0.95 * matched.length);
    expect(right.length).toBeGreaterThanOrEqual(0.9 * wanted.length);
    expect(right.filter((row) => row.Born.type === 'date').length).toBeGreaterThan(10);

    const proposed = (await json('/reconcile/properties', { type: type.id, limit: 500 })).properties;
    const properties = ['birthDate', 'birthPlace'].map((name) =>
      proposed.find(({ id }) => id === DBO + name),
    );
    await post('extend-data', {
      baseColumnName: 'Name',
      ...{ endpoint: service, identifierSpace, schemaSpace, columnInsertIndex: '2' },
      extension: { properties: properties.map((each) => ({ ...each, settings: { limit: '1' } })) },
    });
    const extended = await rows();
    expect(extended).toHaveLength(ROWS);
    expect(extended.find((row) => row['No.'].value === '102')).toMatchObject({
      Name: { match: 'http://dbpedia.org/resource/Aage_Bohr' },
      birthDate: { type: 'date', value: '1922-06-19T00:00:00Z' },
      birthPlace: { value: 'Copenhagen, Denmark', match: 'http://dbpedia.org/resource/Copenhagen,_Denmark' },
    });
    expect(extended.filter((row) => row.birthDate).length).toBeGreaterThanOrEqual(0.9 * matched.length);
  },
);

test.runIf(have('chromium'))('a page on another port frames the preview of an id with a #', async () => {
  const id = 'http://example.org/people#ada';
  const path = folder({
    'people.ttl': turtle(
      `<${id}> rdfs:label "Ada Vik" ; :born "1871-04-09"^^xsd:date ; :knows :bo, :cy . :bo rdfs:label "Bo Lund" .`,
    ),
  });
  const { preview } = await (await serving(path(), ['--data', 'people.ttl'])).json('/reconcile');
  const frame = `<iframe width=430 height=260 src="${encodeURI(preview.url.replace('{{id}}', id))}"></iframe>`;
  const host = await server((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(frame),
  );
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(host.url);
  const framed = page.frameLocator('iframe');
  await framed.getByRole('heading', { name: 'Ada Vik' }).waitFor();
  expect(await framed.locator('dl').evaluate((list) => getComputedStyle(list).display)).toBe('grid');
  expect(await framed.locator('dl').innerText()).toMatch(/born\s+1871-04-09/);
});
