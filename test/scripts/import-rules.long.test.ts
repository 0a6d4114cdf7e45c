import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({
  overrideConfig: ts.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId.startsWith('imports/') || ruleId === 'no-restricted-imports',
});

test.each([
  ['store/new', "import type { Rule } from '../rules/rule.js';", ['imports/layers']],
  ['store/new', "await import('../rules/rule.js');", ['imports/layers']],
  ['store/new', "type Rule = import('../rules/rule.js').Rule;", ['imports/layers']],
  ['store/new', "export * from '../index.js';", ['imports/layers']],
  ['linking/new', "import '../reconciling/index.js';", ['imports/layers']],
  ['unlisted/new', "import '../errors.js';", ['imports/layers']],
  ['cli/new', "import '../linking/inside.js';", ['imports/entries']],
  ['index', "export * from './library/inside.js';", ['imports/entries']],
  ['cli/new', "import '../linking/index.js';", []],
  ['linking/new', "import './inside.js';", []],
  ['cli/new', "import type { Key } from '../engine/remote.js';", ['imports/hidden']],
  ['server/workers/new', "import '../../rules/rule.js';", ['imports/hidden']],
  ['server/workers/relay', "import type { Key } from '../../engine/remote.js';", []],
  ['engine/qesq/call-graph', "import type { GoalTable } from './goal-table.js';", ['imports/no-circle']],
  ['engine/meter', "await import('./worklist.js');", ['imports/no-circle']],
  ['engine/new', "import 'node:fs';", ['no-restricted-imports']],
])('in %s, %s breaks %j', async (file, code, broken) => {
  const [result] = await eslint.lintText(code, { filePath: `src/${file}.ts` });
  expect(result!.messages.map(({ ruleId }) => ruleId)).toEqual(broken);
});
