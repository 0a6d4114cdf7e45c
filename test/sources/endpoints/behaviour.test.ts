import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../../mocks/upstreams.js';
import { EX, openWith, turtle } from '../../support/library.js';
import { LOCAL, opened, REMOTE, RULE } from '../../support/people.js';
import { server } from '../../support/servers.js';

test('a failure is not remembered: the next call asks again', async () => {
  let isUp = false;
  const { url } = await server((request, response) =>
    isUp ? answering(REMOTE)(request, response) : response.writeHead(503).end(),
  );
  const samewise = await opened(url);
  expect(await samewise.ask(':l1', ':r1')).toMatchObject({ verdict: 'unknown', complete: false });
  isUp = true;
  expect(await samewise.ask(':l1', ':r1')).toMatchObject({ verdict: 'same', complete: true });
  expect((await samewise.ask(':l1', ':r1')).stats.requests).toBe(0);
});

test("one endpoint's failure leaves another's proof standing", async () => {
  const [good, bad] = [
    await server(answering(REMOTE)),
    await server((_, response) => response.writeHead(404).end()),
  ];
  const answer = await (
    await openWith(LOCAL, RULE, { endpoints: { bad: bad.url, good: good.url } })
  ).ask(':l1', ':r1');
  expect(answer).toMatchObject({
    verdict: 'same',
    complete: false,
    warnings: ['bad: HTTP 404; check the URL'],
  });
});

test('an IRI that SPARQL cannot write is skipped with a warning, and the rest of its batch is answered', async () => {
  const { url, requests } = await server(answering(REMOTE));
  const { answers } = await (
    await opened(url)
  ).askAll([
    [`${EX}a> } DROP ALL #`, ':r1'],
    [':l2', ':r2'],
  ]);
  expect(answers.map(({ verdict }) => verdict)).toEqual(['unknown', 'same']);
  const alone = await (await opened(url)).ask(`${EX}a> } DROP ALL #`, ':r1');
  expect(alone).toMatchObject({
    complete: false,
    warnings: [expect.stringContaining('SPARQL cannot write')],
  });
  expect(requests.filter(({ query }) => query.includes('DROP'))).toEqual([]);
});

test('a join through a blank node that needs a second query is incomplete', async () => {
  const { url } = await server(answering(oxigraph(turtle(':r :address [ :road "Quai" ] .'))));
  const rules =
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :street ?s . ?y :address ?a . ?a :place ?s } RULE { ?a :place ?s } WHERE { ?a :road ?s }';
  const answer = await (
    await openWith(':l :street "Quai" .', rules, { endpoints: { remote: url } })
  ).ask(':l', ':r');
  expect(answer).toMatchObject({
    verdict: 'unknown',
    complete: false,
    warnings: [expect.stringContaining('blank nodes')],
  });
});
