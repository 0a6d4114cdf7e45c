import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { catalogue, serving } from '../support/serving.js';

test('kill -9 loses no acknowledged decision, even with a line cut short', async () => {
  const path = catalogue();
  const acknowledged: string[] = [];
  for (const round of [0, 1, 2]) {
    const { decide, kill } = await serving(path());
    const reviewer = async (number: number) => {
      for (let count = 0; ; count++) {
        const name = `p${round}_${number}_${count}`;
        if (!(await decide(`:${name}`, `r:${name}`, 'accept').catch(() => undefined))?.ok) return;
        if (acknowledged.push(name) === 25 * (round + 1)) void kill();
      }
    };
    await Promise.all([0, 1, 2, 3].map(reviewer));
    appendFileSync(path('samewise.decisions.jsonl'), '{"left":"http://exa');
  }
  const { decided } = await (await serving(path())).json('/api/workbench/queue', { limit: 1000 });
  expect(acknowledged.length).toBeGreaterThanOrEqual(75);
  expect(decided.map(({ left }) => left.short.slice(1))).toEqual(expect.arrayContaining(acknowledged));
});

test('nor does it lose any of an acknowledged bulk, or the threshold', async () => {
  const path = catalogue();
  const first = await serving(path());
  await first.post('/api/review/threshold', { threshold: 0.75 });
  expect(await (await first.post('/api/review/decide-all', { action: 'accept' })).json()).toMatchObject({
    rows: 3,
  });
  await first.kill();
  const { json } = await serving(path());
  expect((await json('/api/review/rows', { status: 'linked' })).total).toBe(4);
  expect((await json('/api/review')).summary).toMatchObject({ decided: 3, open: 0, threshold: 0.75 });
});
