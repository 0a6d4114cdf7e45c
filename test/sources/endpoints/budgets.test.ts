import { expect, test } from 'vitest';
import { answering } from '../../../mocks/upstreams.js';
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
