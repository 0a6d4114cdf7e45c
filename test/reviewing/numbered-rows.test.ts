import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { folder } from '../support/folder.js';
import { linkTexts } from '../support/nobel.js';
import { serving } from '../support/serving.js';

const CONFIG = JSON.stringify({ data: [{ file: 'people.csv', base: 'urn:my:', vocabulary: 'urn:v:' }] });
const BEFORE = 'name,born\nIlse,1871\nOdo,1885\n';

async function linked(path, table: string) {
  path('people.csv', table);
  const warnings: string[] = [];
  const opened = await open({
    config: path('samewise.json'),
    onWarning: (warning) => warnings.push(warning),
  });
  return [linkTexts(await opened.link()), warnings.join()];
}

test('a decision on a numbered row follows the row, or is set aside', async () => {
  const path = folder({ 'samewise.json': CONFIG, 'people.csv': BEFORE });
  await (await serving(path())).decide('urn:my:row=1', 'urn:t:ilse', 'accept');
  expect(await linked(path, BEFORE)).toEqual([['urn:my:row=1 urn:t:ilse'], '']);
  expect(await linked(path, 'name,born,town\nOdo,1885,A\nIlse,1871,B\n')).toEqual([
    ['urn:my:row=2 urn:t:ilse'],
    expect.stringContaining('1 decision moved'),
  ]);
  for (const table of ['name,born\nIlsa,1871\n', 'name,born\nOdo,1885\nIlse,1871\nIlse,1871\n'])
    expect(await linked(path, table)).toEqual([
      [],
      expect.stringMatching(/1 decision set aside.*"1871, Ilse"/),
    ]);
});

test('one that kept no values stands, with a warning', async () => {
  const lines =
    '{"format":"samewise-decisions","version":1}\n{"left":"urn:my:row=1","right":"urn:t:ilse","decision":"accept"}\n';
  const path = folder({ 'samewise.json': CONFIG, 'samewise.decisions.jsonl': lines });
  expect(await linked(path, BEFORE)).toEqual([
    ['urn:my:row=1 urn:t:ilse'],
    expect.stringContaining('no stable id'),
  ]);
});
