import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, samewise, spawned, start } from './support/command.js';
import { openWith } from './support/library.js';
import { ROOT } from './support/needs.js';
import { folder } from './support/folder.js';
import { serving } from './support/serving.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const blocksIn = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
const allBlocks = (language: string) =>
  PAGES.flatMap((page) => blocksIn(page, language).map((code) => [page, code]));

test.each([...blocksIn('README.md', 'sh').entries()])(
  "the README's command %i prints what it shows",
  async (position, code) => {
    const args = /^npm start -s -- (.*)/.exec(code)[1].split(' ');
    expect((await spawned(args)).stdout).toContain(blocksIn('README.md', 'text')[position].trimEnd());
  },
);

test.each(allBlocks('js'))('a program in %s prints what its comments say', async (_, code) => {
  const { stdout, stderr } = await start(process.execPath, ['--input-type=module'], { input: code }).ended;
  expect(stdout, stderr).toBe(
    [...code.matchAll(/console\.log.* \/\/ (.*\n)/g)].map(([, printed]) => printed).join(''),
  );
});

test.each(allBlocks('sparql'))('the rules in %s are valid', async (_, code) => {
  expect((await (await openWith('', code)).check()).rules).not.toEqual([]);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  for (const [, target, anchor] of textOf(page).matchAll(/\]\(([\w./-]+\.md)(?:#([\w-]+))?\)/g)) {
    const headings = textOf(join(page, '..', target))
      .match(/(?<=^#+ ).*/gm)
      .map((heading) => heading.toLowerCase().replaceAll(' ', '-'));
    expect([undefined, ...headings]).toContain(anchor);
  }
});

test.each(PAGES.filter((page) => page !== 'README.md' && blocksIn(page, 'sh').length > 0))(
  'the commands in %s run, and print what it shows',
  async (page) => {
    const cwd = page.endsWith('tutorial.md') ? folder()() : ROOT;
    let printed = '';
    for (const [, language, code] of textOf(page).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      if (language === 'text') expect(printed).toContain(code);
      else if (language === 'csv') expect(readFileSync(join(cwd, 'people.csv'), 'utf8')).toBe(code);
      else if (language === 'sparql' && cwd !== ROOT) appendFileSync(join(cwd, 'rules.srl'), code);
      else if (code.startsWith('samewise serve')) {
        const { get, json, decide } = await serving(cwd, code.trim().split(' ').slice(2));
        await get('/api/links');
        const { open } = await json('/api/workbench/queue');
        expect(open).toHaveLength(2);
        for (const { left, right } of open) await decide(left.iri, right.iri, 'accept');
      } else if (language === 'sh') {
        const { status, stdout, stderr } = await start(
          'sh',
          ['-c', `samewise() { "$NODE" "$MAIN" "$@"; }; ${code}`],
          { cwd, env: { NODE: process.execPath, MAIN } },
        ).ended;
        expect(status, stderr).toBe(0);
        printed = stdout;
      }
    }
  },
);

test('each command has an example in its help, and each of its options is in the docs', async () => {
  const manual = PAGES.map(textOf).join('');
  const names = (await samewise(['--help'])).stdout
    .split('Commands:')[1]
    .split('Example:')[0]
    .match(/(?<=^ {2})(?!help)[a-z]+/gm);
  expect(names).toContain('serve');
  for (const name of names) {
    const { stdout } = await samewise([name, '--help']);
    expect(stdout).toContain(`Example:\n  samewise ${name} `);
    expect(
      stdout.match(/--(?!help)[a-z][a-z-]+/g)?.filter((option) => !manual.includes(option)) ?? [],
    ).toEqual([]);
  }
});
