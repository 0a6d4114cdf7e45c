import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { folder } from '../support/folder.js';

test.each([
  ['languages: [en]\nendpionts: {}', 2, 'unknown key "endpionts"', 'Did you mean "endpoints"?'],
  ['endpoints:\n  a:\n    url: http://127.0.0.1:1/\n    maxrows: 5', 4, 'unknown key "maxrows"', '"maxRows"'],
  ['data:\n  - a.ttl\n  - { id: id }', 3, '"file" is missing', 'docs/'],
  ['\nbudget:\n  requests: many', 3, 'budget.requests: expected a number', 'docs/'],
  ['endpoints:\n  a: { preset: dbpdia }', 2, 'unknown preset', '"dbpedia"'],
  [
    'endpoints:\n  a: { url: "http://me:secret@127.0.0.1/" }',
    2,
    'holds credentials',
    'environment variables',
  ],
  ['endpoints:\n  a: { preset: dbpedia, entities: ["dbx:"] }', 2, 'unknown prefix "dbx:"', 'prefixes'],
  ['rules: a\nrules: b', 2, 'unique', 'Indent'],
])('%j is refused with its line and a remedy', async (text, line, problem, hint) => {
  const config = folder()('samewise.yaml', text);
  await expect(open({ config })).rejects.toMatchObject({
    location: { file: config, line },
    problem: expect.stringContaining(problem),
    hint: expect.stringContaining(hint),
  });
});

test('JSON works too, paths are relative to the file, and an empty key counts as absent', async () => {
  const path = folder({ 'in/a.nt': '<urn:a> <http://www.w3.org/2002/07/owl#sameAs> <urn:b> .' });
  const config = path(
    'in/c.json',
    JSON.stringify({ data: null, endpoints: { a: { url: 'file:a.nt' } } }, null, '\t'),
  );
  expect((await (await open({ config })).ask('urn:a', 'urn:b')).proofs.same).toMatchObject({ source: 'a' });
});
