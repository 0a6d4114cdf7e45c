import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { lines, samewise } from '../support/command.js';
import { catalogue, pair, serving } from '../support/serving.js';

test('decisions count in answers, exports, the command and learn, and can be undone', async () => {
  const path = catalogue();
  const { json, get, decide } = await serving(path());
  const exported = async () =>
    lines(await (await get('/api/links', { format: 'csv' })).text())
      .slice(1)
      .map((line) => /\/(\w+),/.exec(line)[1]);
  expect(await exported()).toEqual(['curie']);
  expect((await json('/api/workbench/queue')).open.map(({ reason }) => reason)).toEqual([
    'conflict',
    'uncertain',
    'uncertain',
  ]);
  await decide(':meitner', 'r:meitner', 'accept');
  await decide('r:script', ':script', 'reject');
  await decide(':bohr', 'r:bohr', 'accept');
  expect(await json('/api/ask', pair('meitner'))).toMatchObject({
    verdict: 'same',
    probability: 1,
    proofs: { same: { source: 'samewise.decisions.jsonl' } },
  });
  expect((await json('/api/ask', pair('script'))).verdict).toBe('different');
  expect(await exported()).toEqual(['bohr', 'curie', 'meitner']);
  expect((await samewise(['link', '--format', 'csv'], { cwd: path() })).stdout).toBe(
    await (await get('/api/links', { format: 'csv' })).text(),
  );
  const learned = JSON.parse((await samewise(['learn', '--train', '1', '--json'], { cwd: path() })).stdout);
  expect(learned.weights.name).toBeCloseTo(0.5, 2);

  await samewise(['compile', '-o', 'all.snapshot'], { cwd: path() });
  await get('/api/workbench/link', {}, { method: 'POST' });
  await exported();
  await decide(':meitner', 'r:meitner', 'undo');
  expect(await exported()).toEqual(['bohr', 'curie']);
  expect(
    (await samewise(['ask', ':meitner', 'r:meitner', '--snapshot', 'all.snapshot'], { cwd: path() })).stdout,
  ).toMatch(/^unknown/);
});

test('decisions of version 1 open, and a later version or a bad line is refused with its place', async () => {
  const path = catalogue();
  const stored = readFileSync(
    new URL('../fixtures/version-1/samewise.decisions.jsonl', import.meta.url),
    'utf8',
  );
  const ask = (text: string) =>
    samewise(['ask', ':meitner', 'r:meitner', '--decisions', path('other.jsonl', text)], { cwd: path() });
  expect((await ask(`\uFEFF${stored.replaceAll('\n', '\r\n')}`)).stdout).toMatch(/^same/);
  expect((await ask(stored.replace('"version":1', '"version":2'))).stderr).toContain(
    'other.jsonl:1: the decisions have version 2',
  );
  expect((await ask(stored.replace('reject', 'refuse'))).stderr).toContain(
    'other.jsonl:2: the line is not a decision',
  );
});

test('a decision that cannot be saved is not acknowledged, and does not count', async () => {
  const { decide, json } = await serving(catalogue()(), ['--decisions', 'missing/decisions.jsonl']);
  expect((await decide(':meitner', 'r:meitner', 'accept')).status).toBe(500);
  expect((await json('/api/ask', pair('meitner'))).verdict).toBe('unknown');
});

test('a tuning of version 1 opens, and gives its weights', async () => {
  const cwd = fileURLToPath(new URL('../fixtures/tuning-1', import.meta.url));
  expect((await samewise(['link', '--format', 'csv'], { cwd })).stdout).toMatch(
    /\/2,0\.5369.*\n.*\/4,0\.7215/,
  );
});
