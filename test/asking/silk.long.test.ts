import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { sparqlHandler } from '../../src/testing/index.js';
import { have, ROOT, shared } from '../support/needs.js';
import { pairsIn } from '../support/nobel.js';

const URL = 'http://127.0.0.1:1/sparql';
const mock = setupServer();
beforeAll(() => mock.listen({ onUnhandledRequest: 'error' }));
afterAll(() => mock.close());

test.runIf(have('shared'))("Silk's films link as the docs say", async () => {
  const file = (name: string) => shared('data/silk-movies', name);
  mock.resetHandlers(sparqlHandler(URL, readFileSync(file('dbpedia.nt'), 'utf8')));
  const options = {
    config: join(ROOT, 'configs/silk-movies/samewise.yaml'),
    data: [file('linkedmdb.nt')],
    endpoints: { dbpedia: { url: URL, entities: ['dbr:'] } },
  };
  const samewise = await open(options);
  const sameAmong = async (name: string) =>
    (await samewise.askAll(pairsIn(file(name)), { goal: 'same' })).answers.filter(
      ({ verdict }) => verdict === 'same',
    ).length;
  expect([await sameAmong('gold.nt'), await sameAmong('gold-different.nt')]).toEqual([109, 0]);
});
