import { expect, onTestFinished, test, vi } from 'vitest';
import { answering } from '../../../mocks/upstreams.js';
import { HttpClient } from '../../../src/sources/endpoints/http.js';
import { resolveEndpoint } from '../../../src/sources/endpoints/settings.js';
import { Prefixes } from '../../../src/terms/prefixes.js';
import { openWith } from '../../support/library.js';
import { LOCAL, opened, REMOTE } from '../../support/people.js';
import { server } from '../../support/servers.js';

test.each([
  [{ requests: 0 }, 'budget.requests'],
  [{ importedFacts: 5 }, 'budget.importedFacts'],
])('the budget %o is kept, and named', async (budget, name) => {
  const { complete, warnings, stats } = await (
    await opened((await server(answering(REMOTE))).url)
  ).link({ budget });
  expect([complete, warnings.join()]).toEqual([false, expect.stringContaining(name)]);
  for (const [kind, most] of Object.entries(budget)) expect(stats[kind]).toBeLessThanOrEqual(most);
});

test('the time budget and a signal each end a request that hangs', async () => {
  const samewise = await opened((await server(() => undefined)).url);
  expect((await samewise.ask(':l1', ':r1', { budget: { seconds: 0.2 } })).warnings.join()).toContain(
    'budget.seconds',
  );
  await expect(samewise.ask(':l1', ':r1', { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('a call that ends while its request is being prepared sends nothing', async () => {
  const { url, requests } = await server(answering(REMOTE));
  const http = new HttpClient(resolveEndpoint('remote', { url }, new Prefixes()), {});
  await expect(http.send('ASK {}', AbortSignal.abort())).rejects.toThrow();
  expect(requests).toEqual([]);
});

test('a slow failure of one endpoint does not hold back the requests to another', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const failsAfterAnHour = await server((_, response) => {
    vi.setSystemTime(Date.now() + 3_600_000);
    response.writeHead(404).end();
  });
  expect((await (await opened(failsAfterAnHour.url)).link()).complete).toBe(false);
  const { url } = await server(answering(REMOTE));
  expect((await (await opened(url)).link()).links).toHaveLength(30);
});

test('a download is sent within its budget, and else refused by the name of the rule', async () => {
  const similar =
    '# @name similar\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :label ?m FILTER(sw:levenshtein(?n, ?m) > 0.99) }';
  const endpoints = { remote: (await server(answering(REMOTE))).url };
  expect((await (await openWith(LOCAL, similar, { endpoints })).link()).links).toHaveLength(30);
  const refused = await (await openWith(LOCAL, similar, { endpoints, budget: { downloadRows: 29 } })).link();
  expect(refused).toMatchObject({
    complete: false,
    warnings: [expect.stringMatching(/^rule similar at remote: .*29 rows/)],
  });
});
