import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { safeName } from '../../src/server/uploads/work-folder.js';
import { folder } from '../support/folder.js';
import { server } from '../support/servers.js';
import { serving } from '../support/serving.js';

const WORKS = '/api/workbench/works';
const PEOPLE = [
  'Marie Curie,1867-11-07',
  'Lise Meitner,1878-11-07',
  'Niels Bohr,1885-10-07',
  'Enrico Fermi,1901-09-29',
  'Paul Dirac,1902-08-08',
  'Otto Hahn,1879-03-08',
  'Max Planck,1858-04-23',
  'Emmy Noether,1882-03-23',
];
const sheet = (name: string) =>
  new File([`id,name,born\n${PEOPLE.map((line, at) => `${at + 1},${line}\n`).join('')}`], name);

async function uploading(cwd: string, args: string[] = []) {
  const started = await serving(cwd, args);
  const send = (fields: Record<string, string | File>, headers = {}) => {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    return started.get(WORKS, {}, { method: 'POST', body, headers });
  };
  const when = (id: string, state: string) =>
    vi.waitFor(
      async () => {
        const work = await started.json(`${WORKS}/${id}`);
        expect(work, JSON.stringify(work)).toMatchObject({ state });
        return work;
      },
      { timeout: 30_000, interval: 100 },
    );
  const act = (id: string, action: string) => started.get(`${WORKS}/${id}/${action}`, {}, { method: 'POST' });
  return { ...started, send, when, act };
}

describe('serve, with no configuration', () => {
  test('matches two uploads, and keeps each work and its decisions over a restart', async () => {
    const path = folder();
    const first = await uploading(path());
    expect([await first.json(WORKS), readdirSync(path())]).toMatchObject([
      { hasSources: false, works: [] },
      [],
    ]);
    const { id } = await (
      await first.send({ file: sheet('../../people.csv'), targetFile: sheet('people.csv') })
    ).json();
    expect(await first.when(id, 'done')).toMatchObject({
      id: '1-people',
      file: 'people.csv',
      result: { complete: true, links: PEOPLE.length },
      findings: expect.arrayContaining([expect.stringContaining('Candidates have')]),
    });
    expect(readdirSync(path())).toEqual(['samewise-work']);
    expect(existsSync(path('samewise-work/1-people/input/people.csv'))).toBe(true);
    const rejection = JSON.stringify({ left: 'row:1', right: 'target:1', decision: 'reject' });
    const headers = { 'content-type': 'application/json' };
    await first.get('/api/decisions', { work: id }, { method: 'POST', headers, body: rejection });

    await first.send({ file: new File(['<html></html>'], 'people.csv') });
    expect((await first.when('2-people', 'failed')).error).toMatchObject({
      message: 'people.csv: it is a web page',
      hint: expect.stringContaining('raw file'),
    });
    await first.kill();

    const second = await uploading(path());
    expect((await second.json(WORKS)).works.map(({ state }) => state)).toEqual(['failed', 'done']);
    const links = await second.get('/api/links', { work: id });
    expect((await links.text()).trim().split('\n')).toHaveLength(PEOPLE.length - 1);
    expect(links.headers.get('cache-control')).toBe('no-store');
    const statuses = ['2-people', '../samewise-work/1-people'].map(
      async (work) => (await second.get('/api/links', { work })).status,
    );
    expect(await Promise.all(statuses)).toEqual([409, 404]);
  });

  test('takes no path, address or large file from the page, and none from another site', async () => {
    const path = folder();
    writeFileSync(path('secret.csv'), 'id,name\n1,Marie Curie\n');
    const other = await server((_, response) => response.writeHead(404).end());
    const { send } = await uploading(path(), ['--max-upload', '2000']);
    const file = sheet('people.csv');
    const refusals = [
      send({ file, endpoint: other.url }),
      send({ file, endpoint: 'secret.csv' }),
      send({ file, endpoint: 'constructor' }),
      send({ file, targetFile: 'secret.csv' }),
      send({ file: 'secret.csv' }),
      send({ file, corrections: '[' }),
      send({ file: new File(['x'.repeat(2000)], 'large.csv') }),
      send({ file }, { origin: 'https://elsewhere.example' }),
    ];
    expect((await Promise.all(refusals)).map(({ status }) => status)).toEqual([
      400, 400, 400, 400, 400, 400, 413, 403,
    ]);
    expect(readdirSync(path())).toEqual(['secret.csv']);

    await send({ file, corrections: JSON.stringify({ to: other.url, output: 'out.csv', id: 'id' }) });
    expect(JSON.parse(readFileSync(path('samewise-work/1-people/work.json'), 'utf8')).corrections).toEqual({
      id: 'id',
    });
  });
});

test('a run can be stopped and started, and one that a crash ended can be resumed', async () => {
  const path = folder();
  const stalling = await server(() => undefined);
  const args = ['-e', stalling.url];
  const first = await uploading(path(), args);
  const [{ name: endpoint }] = (await first.json(WORKS)).endpoints;
  const { id } = await (await first.send({ file: sheet('people.csv'), endpoint })).json();
  await vi.waitFor(() => expect(stalling.requests).not.toHaveLength(0), 30_000);
  await first.act(id, 'stop');
  await first.when(id, 'stopped');
  await first.act(id, 'start');
  await first.when(id, 'running');
  await first.kill();
  const second = await uploading(path(), args);
  await second.when(id, 'stopped');
  await second.act(id, 'start');
  await second.when(id, 'running');
});

test.each([
  ['laureates.xlsx', 'laureates.xlsx'],
  ['Städte (alt).csv.gz', 'Städte (alt).csv.gz'],
  ['..\\..\\samewise.yaml', 'samewise.yaml'],
  ['/etc/', 'file'],
  ['..', 'file'],
  ['-', 'file'],
  ['a\0*:b.csv', 'a_b.csv'],
  ['nul.csv', 'nul_.csv'],
  [`${'x'.repeat(300)}.csv`, `${'x'.repeat(50)}.csv`],
])('the upload %j is kept as %s', (given, kept) => {
  expect([safeName(given), safeName(kept)]).toEqual([kept, kept]);
});
