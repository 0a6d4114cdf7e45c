import { expect, test } from 'vitest';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX } from '../support/library.js';
import { MODEL } from '../support/linked-cases.js';
import { serving } from '../support/serving.js';

test('the workbench and /api/ask judge by a model and by split', async () => {
  const cwd = folder({
    'samewise.yaml': `{ prefixes: { '': '${EX}' }, data: [{ file: d.csv, base: ':', vocabulary: ':' }], rules: [r.srl] }`,
    'd.csv': 'id,name,town,year\na,marta,Bern,1900\nb,marta,Bern,1900\nc,martha,Bern,1901\n',
    'r.srl': `${MODEL}\nRULE { ?x owl:differentFrom ?y } WHERE { ?x :year ?a . ?y :year ?b FILTER(?a != ?b) }`,
  })();
  const flags = ['--clusters', 'split'];
  const { json, get } = await serving(cwd, flags);
  for (const [right, verdict] of [
    [':b', 'same'],
    [':c', 'different'],
  ]) {
    const { stdout } = await samewise(['ask', ':a', right, '--json', ...flags], { cwd });
    expect(await json('/api/ask', { left: ':a', right })).toEqual({ ...JSON.parse(stdout), verdict });
  }
  await get('/api/links');
  expect(await json('/api/workbench/queue')).toMatchObject({
    counts: { links: 1, open: 1 },
    open: [{ left: { short: ':a' }, right: { short: ':c' } }],
  });
  const { warnings, proofs } = await json('/api/workbench/explanation', { left: ':a', right: ':c' });
  expect(warnings).toEqual([expect.stringMatching(/was declined: :a and :c differ/)]);
  expect(proofs[0].steps[0].notes.join()).toMatch(/:name.*:town/);
});
