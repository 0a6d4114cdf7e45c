import { existsSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX } from '../support/library.js';
import { server } from '../support/servers.js';
import { catalogue, pair, REMOTE_PEOPLE, serving } from '../support/serving.js';

async function reviewing(cwd: string) {
  const served = await serving(cwd);
  return {
    ...served,
    read: (path: string, parameters = {}) => served.json(`/api/review${path}`, parameters),
    send: async (path: string, body = {}) => (await served.post(`/api/review${path}`, body)).json(),
    async agreesWithLink(format: string) {
      const exported = await (await served.get('/api/review/export', { format })).arrayBuffer();
      expect(Buffer.from(exported).toString()).toBe(
        (await samewise(['link', '--format', format], { cwd })).stdout,
      );
    },
  };
}

test('rows are reviewed with no request, and each decision counts at once', async () => {
  const upstream = answering(oxigraph(REMOTE_PEOPLE));
  let requests = 0;
  const { url } = await server((request, response) => (requests++, upstream(request, response)));
  const path = catalogue({ url });
  const { read, send, json, post, agreesWithLink } = await reviewing(path());
  expect(await read('')).toMatchObject({ state: 'idle' });
  const { rows, total } = await read('/rows');
  const before = requests;
  expect([total, ...rows.map(({ short }) => short)]).toEqual([3, ':bohr', ':meitner', ':script']);
  expect(rows[0].candidates[0].objection).toContain('provably different');
  expect(rows[1].candidates).toMatchObject([
    {
      short: 'r:meitner',
      probability: 0.4,
      rule: 'name',
      fields: [{ field: 'name', left: 'Lise Meitner', right: 'Lise Meitner', agreement: 'same' }],
    },
  ]);
  expect((await read('/rows', { status: 'all', rule: 'name' })).total).toBe(2);
  expect(await send('/decide', { row: ':bohr', action: 'accept', candidate: 'r:bohr' })).toMatchObject({
    row: { status: 'linked', isDecided: true },
    overview: { summary: { open: 2, decided: 1, statuses: { linked: 2, conflict: 0 } } },
  });
  expect((await send('/decide', { row: ':curie', action: 'none' })).row).toMatchObject({
    status: 'none',
    candidates: [{ state: 'rejected' }],
  });
  expect((await send('/decide-all', { action: 'accept', status: 'review' })).rows).toBe(2);
  expect((await send('/decide-all', { action: 'undo', status: 'linked' })).rows).toBe(3);
  expect((await send('/threshold', { threshold: 0.3 })).summary.statuses).toMatchObject({
    linked: 2,
    review: 0,
  });
  expect(requests).toBe(before);
  expect((await json('/api/ask', pair('meitner'))).verdict).toBe('same');
  await agreesWithLink('csv');

  const [found] = (await read('/search', { row: ':script', text: 'Niels Bohr' })).candidates;
  const { row } = await send('/decide', { row: ':script', action: 'accept', candidate: found.iri });
  expect(row.candidates.map(({ short, state }) => `${short} ${state}`)).toEqual([
    'r:bohr linked',
    'r:script rejected',
  ]);
  for (const [route, body, message] of [
    ['decide', { row: ':nobody', action: 'none' }, 'there is no row'],
    ['decide', { row: ':curie', action: 'accept' }, '"candidate" is missing'],
    ['decide', { row: ':curie', action: 'take-out' }, 'in no cluster'],
    ['threshold', { threshold: 2 }, 'from 0 to 1'],
  ] as const) {
    const response = await post(`/api/review/${route}`, body);
    expect([response.status, (await response.json()).error.message]).toEqual([
      400,
      expect.stringContaining(message),
    ]);
  }
});

const MODEL = `# @model people prior 0.2
# @compare :name by jaroWinkler | 1: +4 | 0.8: +1 | else: -5
# @compare :town by exact | 1: +2 | else: -2

# @name born
# @scoredBy people
RULE { ?x owl:sameAs ?y } WHERE { ?x :born ?b . ?y :born ?b }`;

test('a table is deduplicated by a model, which is refitted, and link follows until the rules change', async () => {
  const path = folder({
    'people.csv':
      'name,born,town\nIlse Marr,1871,Ulm\nIlse Marr,1871,\nIlse Mar,1871,Ulm\nOdo Venn,1885,Rye\nOdo Ven,1885,\nTark,1900,Ely\n',
    'rules.srl': MODEL,
    'samewise.yaml': JSON.stringify({
      prefixes: { '': EX },
      data: [{ file: 'people.csv', base: ':', vocabulary: ':' }],
      rules: ['rules.srl'],
      clusters: 'split',
      reviewThreshold: 0.1,
    }),
  });
  const { read, send, json, agreesWithLink } = await reviewing(path());
  const [{ iri, cells, candidates }] = (await read('/rows')).rows;
  const [{ prior, fields, probability }] = candidates;
  const { components } = await json('/api/openapi.json');
  const fits = (name: string) =>
    new Ajv2020({ strict: false }).compile({ components, $ref: `#/components/schemas/${name}` });
  expect([fits('RowPage')(await read('/rows', { status: 'all' })), fits('Overview')(await read(''))]).toEqual(
    [true, true],
  );
  expect(cells[0]).toEqual({ column: 'name', value: 'Odo Venn' });
  expect(fields).toMatchObject([
    { left: 'Odo Venn', right: 'Odo Ven', agreement: 'similar', weight: 1 },
    { left: 'Rye', agreement: 'missing', weight: 0 },
  ]);
  expect(1 / (1 + 2 ** -fields.reduce((sum, { weight }) => sum + weight, prior))).toBeCloseTo(probability);
  await send('/decide', { row: iri, action: 'accept', candidate: candidates[0].iri });
  expect((await read('/row', { iri: `<${EX}row=1>` })).cluster.size).toBe(3);
  expect((await send('/decide', { row: `<${EX}row=3>`, action: 'take-out' })).row.cluster.size).toBe(1);
  expect((await read('/row', { iri: `<${EX}row=1>` })).cluster.size).toBe(2);
  await agreesWithLink('table');

  expect((await send('/refit')).message).toContain('Refitted on 3 decisions');
  expect((await read('/row', { iri })).cluster.members[0].prior).not.toBe(prior);
  await agreesWithLink('table');
  expect(existsSync(path('samewise.tuning.json'))).toBe(true);
  path('rules.srl', MODEL.replace('+4', '+5'));
  expect((await samewise(['link'], { cwd: path() })).stderr).toContain('samewise.tuning.json: set aside');
  path('samewise.tuning.json', '{');
  expect((await samewise(['link'], { cwd: path() })).stderr).toContain('it is damaged');
});
