import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { closureOf } from '../support/library.js';
import { have, ROOT, shared } from '../support/needs.js';

test.runIf(have('shared'))('the Nobel physicists saturate with the DBpedia ontology', async () => {
  const data = [shared('data/nobel-dbpedia/dbpedia.nt'), join(ROOT, 'node_modules/@vocabulary/dbo/dbo.nq')];
  expect(await closureOf(open({ data, rules: ['rdfs'] }), true)).toContain(
    'dbr:Stanford_University a dbo:Organisation',
  );
});
