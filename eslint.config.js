import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import imports from './scripts/import-rules.js';

/** From the bottom up. A folder may import only from earlier layers. */
const LAYERS = [
  ['collections.ts', 'errors.ts', 'graph.ts', 'package.ts', 'wording.ts'],
  ['limits.ts', 'web'],
  ['terms'],
  ['store'],
  ['rules'],
  ['engine'],
  ['sources'],
  ['probability'],
  ['calls'],
  ['entities', 'clustering'],
  ['existential', 'spark'],
  ['asking'],
  ['reviewing', 'checking', 'querying', 'saturating', 'compiling', 'modules'],
  ['linking'],
  ['learning', 'reconciling'],
  ['matching'],
  ['library', 'testing'],
  ['server'],
  ['cli'],
  ['index.ts'],
];

/** The capabilities, and the library that calls them. From outside, only the index.ts of each is seen. */
const BEHIND_AN_ENTRY = [
  'existential',
  'spark',
  'asking',
  'reviewing',
  'checking',
  'querying',
  'saturating',
  'compiling',
  'modules',
  'linking',
  'reconciling',
  'learning',
  'matching',
  'library',
];

const importRules = [
  {
    files: ['src/**/*.ts'],
    plugins: { imports },
    rules: {
      'imports/layers': ['error', LAYERS],
      'imports/entries': ['error', BEHIND_AN_ENTRY],
      'imports/no-circle': 'error',
    },
  },
  {
    files: ['src/{cli,server}/**/*.ts'],
    // These carry the store and the endpoints between threads.
    ignores: ['src/server/workers/{shared-knowledge,relay,messages}.ts'],
    rules: { 'imports/hidden': ['error', ['engine', 'rules', 'probability']] },
  },
  {
    files: ['src/{terms,store,rules,engine}/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^node:(fs|http|https|net|child_process)', message: 'This layer does no I/O.' },
          ],
        },
      ],
    },
  },
];

export default defineConfig(
  { ignores: ['dist', '.work'] },
  js.configs.recommended,
  ts.configs.recommended,
  // Control characters in patterns are how we find them in users' text.
  { rules: { 'no-control-regex': 'off', eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'mocks/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'max-lines': ['error', { max: 300 }],
    },
  },
  importRules,
);
