import { expect, test } from 'vitest';
import { readModels, withModels } from '../../../src/rules/models/model-annotations.js';
import { modelText } from '../../../src/rules/models/print-model.js';
import { Prefixes } from '../../../src/terms/prefixes.js';
import { EX, openWith } from '../../support/library.js';

const prefixes = new Prefixes({ ex: EX });
const read = (text: string) => readModels(text, 'rules', prefixes.configured);
const RULE = '# @scoredBy m\nRULE { ?x owl:sameAs ?y } WHERE { ?x :key ?k . ?y :key ?k }';
const FITTED = `# @model m  prior 0.0000002  threshold 0.6
# @compare ex:a|^ex:b/<urn:c> with ex:d by jaroWinkler, by rarity, graded | 1: +9.5 | 0.92: +6.1 | else: -3.2
# @compare ex:e by exact | 1: +1 | else: +0
`;

test('a model is printed as it was read', () => {
  const [model] = read(FITTED);
  expect(model.fields[0].left[1]).toEqual([
    { property: `${EX}b`, isInverse: true },
    { property: 'urn:c', isInverse: false },
  ]);
  expect(modelText(model, prefixes)).toBe(FITTED);
});

test('fitted numbers go into a file, and all else stays', () => {
  const file = (heading, first, second) =>
    `# Mine.\r\n  #@model ${heading}\r\n# @compare ex:a | ex:z  by ${first}\r\n# # @compare ex:off by exact\r\n# @compare ex:e by ${second}\r\n# @model other\r\n# @compare ex:f  by  exact\r\n${RULE}`;
  expect(withModels(file('m', 'jaroWinkler | 1 | 0.9', 'exact'), read(FITTED))).toBe(
    file(
      'm  prior 0.0000002  threshold 0.6',
      'jaroWinkler, by rarity, graded | 1: +9.5 | 0.92: +6.1 | else: -3.2',
      'exact | 1: +1 | else: +0',
    ),
  );
});

const field = (text: string) => `# @model m\n# @compare ${text}\n${RULE}`;

test.each([
  [field(':a'), 2, 'no "by"'],
  [field(':a by jaroWinkle'), 2, 'unknown measure'],
  [field(':a by exact, by rarety'), 2, 'cannot be "by rarety"'],
  [field('surname by exact'), 2, 'as properties'],
  [field(':a| by exact'), 2, 'as properties'],
  [field(':a/:a/:a/:a/:a by exact'), 2, 'more than 4 steps'],
  [field('nope:a by exact'), 2, 'unknown prefix'],
  [field(':a by exact | 0.5 | 0.9'), 2, 'out of order'],
  [field(':a by exact | 90'), 2, 'above 1'],
  [field(':a by exact | 1: +3'), 2, 'no level "else"'],
  [field(':a by exact | 1: +3 | else'), 2, 'only some'],
  [field(':a by exact | 1: 3,5 | else: 0'), 2, 'cannot read the level'],
  [`# @compare :a by exact\n${RULE}`, 1, 'before any @model'],
  [`# @model m\n${RULE}`, 1, 'compares nothing'],
  [`# @model m prior 0\n${RULE}`, 1, 'prior of 0'],
  [`# @model m prior often\n${RULE}`, 1, 'not a number'],
  [`# @model m treshold 0.5\n${RULE}`, 1, 'no setting'],
  [RULE, 1, 'declares no model'],
  [`# @model m\n# @compare :b by exact\n${field(':a by exact')}`, 3, 'two models'],
  [field(':a by exact').replace('# @scoredBy m', ''), 1, 'no rule is scored'],
  [field(':a by exact').replace('sameAs', 'differentFrom'), 3, 'not of owl:differentFrom'],
  [field(':a by exact').replace('?y }', '[] }'), 3, 'one fact about two entities'],
  [field('owl:sameAs/:a by exact'), 4, 'through a field of its model'],
])('%j is refused at line %i', async (rules, line, problem) => {
  await expect(openWith('', rules)).rejects.toMatchObject({
    location: { line },
    problem: expect.stringContaining(problem),
  });
});

test('a model without weights says what to run', async () => {
  const samewise = await openWith(':a :key 1 . :b :key 1 .', field(':a by exact | 1'));
  await expect(samewise.link()).rejects.toMatchObject({
    location: { line: 1 },
    hint: expect.stringContaining('samewise learn'),
  });
});

test('a field that no entity has is warned of', async () => {
  const warnings: string[] = [];
  await openWith(':a :key 1 ; :name "A" .', field(':name by exact\n# @compare :name with :nmae by exact'), {
    onWarning: (warning) => warnings.push(warning),
  });
  expect(warnings).toEqual([expect.stringContaining('compares :name with :nmae')]);
});
