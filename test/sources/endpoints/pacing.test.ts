import { expect, test } from 'vitest';
import { answering } from '../../../mocks/upstreams.js';
import { opened, REMOTE } from '../../support/people.js';
import { server } from '../../support/servers.js';

test('Retry-After is honoured', async () => {
  const times: number[] = [];
  const { url } = await server((request, response) =>
    times.push(Date.now()) === 1
      ? response.writeHead(429, { 'retry-after': '1' }).end()
      : answering(REMOTE)(request, response),
  );
  expect((await (await opened(url)).ask(':l1', ':r1', { goal: 'same' })).complete).toBe(true);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
});

test('an endpoint that asks for a long pause gets it, and the answer says so', async () => {
  const { url, requests } = await server((_, response) =>
    response.writeHead(429, { 'retry-after': '86400' }).end(),
  );
  const samewise = await opened(url, { concurrency: 1 });
  for (const entity of [':l1', ':l2'])
    expect((await samewise.ask(entity, ':r1')).warnings.join()).toContain('asks for no requests before');
  expect(requests).toHaveLength(1);
});

test('concurrency and rate are limited', async () => {
  const seen = { open: 0, most: 0, times: [] as number[] };
  const { url } = await server(async (request, response) => {
    seen.most = Math.max(seen.most, ++seen.open);
    seen.times.push(Date.now());
    await new Promise((resolve) => setTimeout(resolve, 150));
    seen.open--;
    await answering(REMOTE)(request, response);
  });
  await (await opened(url, { batchSize: 10, concurrency: 2 })).link();
  expect(seen.most).toBe(2);
  const start = Date.now();
  const { stats } = await (await opened(url, { requestsPerSecond: 2, entities: [':r'] })).link();
  expect(Date.now() - start).toBeGreaterThanOrEqual(490 * (stats.requests - 1));
});
