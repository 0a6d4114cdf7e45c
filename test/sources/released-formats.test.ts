import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { closureOf, EX } from '../support/library.js';
import { ROOT } from '../support/needs.js';
import { linkTexts } from '../support/nobel.js';

const stored = (name: string) => join(ROOT, 'test/fixtures/version-1', name);
const LINKS = ['urn:a urn:b', 'urn:a urn:remote', 'urn:b urn:remote'];

test('a snapshot and a cache of version 1 still answer', async () => {
  const samewise = await open({ snapshot: stored('people.snapshot'), cache: stored('cache'), offline: true });
  const found = await samewise.link();
  // The cache has the integer 1815 in one datatype only. Its rows prove the links, but there may be more.
  expect([found.complete, linkTexts(found)]).toEqual([false, LINKS]);
  expect(found.warnings).toEqual([expect.stringContaining('asked for fewer spellings')]);
  expect(samewise.format(await samewise.ask('urn:b', 'urn:c'))).toContain(
    '"01815"^^xsd:integer  [from people]',
  );
});

test('provenance of version 1 is still weighed', async () => {
  const found = await (
    await open()
  ).link({ provenance: stored('provenance.json'), weights: { 'name-and-year': 0.7 } });
  expect([linkTexts(found), found.links.map(({ probability }) => probability)]).toEqual([
    LINKS,
    [1, 0.7, 0.7],
  ]);
});

// The released build compiled it under `rdfs`. :a, :b and :c share a name and a birthday, written as a date, as a
// midnight under a subproperty, and with a zone. :d was born on 1 January of that year, and :e a year later.
test('a snapshot of version 1 answers by the canonical forms of today', async () => {
  const snapshot = join(ROOT, 'test/fixtures/version-1-values/values.snapshot');
  const samewise = await open({ snapshot, prefixes: { '': EX }, onWarning: () => undefined });
  const verdicts = [];
  for (const other of 'acde') verdicts.push((await samewise.ask(`${EX}b`, EX + other)).verdict);
  expect(verdicts).toEqual(['same', 'same', 'unknown', 'different']);
  const proof = samewise.format(await samewise.ask(`${EX}b`, `${EX}c`));
  expect(proof).toContain(':birthDay "1871-04-09T00:00:00Z"^^xsd:dateTime  [from people.ttl]');
  expect(proof).toContain('"1871-4-9+02:00"^^xsd:date  [from people.ttl]');
  expect(await closureOf(samewise)).toEqual(
    expect.arrayContaining([
      ':a :on :seventh',
      ':d :on :seventh',
      ':a :shelf "07"^^xsd:int',
      ':b :born "1871-04-09T00:00:00Z"^^xsd:dateTime',
    ]),
  );
});
