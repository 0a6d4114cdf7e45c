import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { MAIN, samewise, start } from '../support/command.js';
import { folder } from '../support/folder.js';

const rule = (body: string) => `PREFIX : <http://e/> RULE { ?x :n ?z } WHERE { ${body} }`;
const numbers = (size: number) =>
  Array.from({ length: size }, (_, each) => `:a${each} :n ${each} .`).join('\n');
const job = (rules: string, data: string, seconds: number = 0.2) =>
  folder({
    'rules.srl': rules,
    'data.ttl': `@prefix : <http://e/> . ${data}`,
    'samewise.yaml': `{ data: data.ttl, rules: rules.srl, budget: { seconds: ${seconds} } }`,
  });

const ENDLESS = rule('?x :n ?y SET(?z := ?y + 1)');
/** One row of its first pattern takes for ever, so that the join never pauses. */
const PRODUCT = rule(
  '?x :n ?z . ?a :n ?b . ?c :n ?d . ?e :n ?f . ?g :n ?h FILTER(?z + ?b + ?d + ?f + ?h < 0)',
);

test.each([ENDLESS, PRODUCT])('saturate stops at its budget, with the facts so far', async (rules) => {
  const path = job(rules, numbers(rules === ENDLESS ? 1 : 500));
  const { status, stderr } = await samewise(['saturate', '-o', 'out.nt'], { cwd: path() });
  expect([status, stderr]).toEqual([3, expect.stringContaining('budget.seconds is 0.2')]);
  expect(readFileSync(path('out.nt'), 'utf8')).toMatch(/^(<.* \.\n)*$/);
});

test('compile stops at its budget, and leaves the earlier snapshot', async () => {
  const chain = Array.from({ length: 3000 }, (_, each) => `:a${each} :n :a${each + 1} .`).join('');
  const path = job(rule('?x :n ?y . ?y :n ?z'), chain);
  const { status, stderr } = await samewise(['compile', '-o', path('snapshot', 'earlier')], { cwd: path() });
  expect([status, stderr]).toEqual([1, expect.stringContaining('budget.seconds is 0.2')]);
  expect(readFileSync(path('snapshot'), 'utf8')).toBe('earlier');
});

test('a pattern with nested repeats gives its answer', async () => {
  const path = job(rule('?x :p ?z FILTER(REGEX(?z, "^(a+)+$"))'), `:a :p "${'a'.repeat(40)}!", "aaa" .`, 60);
  expect(await samewise(['saturate', '--new'], { cwd: path() })).toMatchObject({
    status: 0,
    stdout: '<http://e/a> <http://e/n> "aaa" .\n',
  });
});

test('Ctrl-C ends a join that never pauses', async () => {
  const path = job(PRODUCT, numbers(500), 3600);
  const args = [MAIN, 'saturate', '-e', 'data.ttl', '-o', path('out.nt', 'earlier')];
  const { child, output, ended } = start(process.execPath, args, { cwd: path() });
  await vi.waitUntil(() => output.stderr.includes('asks no endpoint'), 30_000);
  const pressing = setInterval(() => child.kill('SIGINT'), 400);
  await ended.finally(() => clearInterval(pressing));
  expect(child.signalCode ?? child.exitCode).toBeOneOf(['SIGINT', 130]);
  expect(readFileSync(path('out.nt'), 'utf8')).toBe('earlier');
});
