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
