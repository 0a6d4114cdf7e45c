import { expect, test } from 'vitest';
import { read } from '../../../support/documents.js';
import { EX } from '../../../support/library.js';
import { have, shared } from '../../../support/needs.js';

test.runIf(have('shared'))('DBLP and ACM load as they are, accents intact', async () => {
  const facts = await read(
    ['DBLP2', 'ACM'].map((name) => ({
      file: shared(`data/dblp-acm/${name}.csv`),
      base: `${EX}${name}/`,
      vocabulary: EX,
    })),
  );
  expect(facts.filter((fact) => fact.includes(' :title '))).toHaveLength(2616 + 2294);
  expect(facts.join()).toContain('Özsu');
  expect(facts.join()).not.toContain('\uFFFD');
});
