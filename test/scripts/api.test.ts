import { Command, InvalidArgumentError, Option } from 'commander';
import { Hono } from 'hono';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { commandFacts } from '../../scripts/api/commands.js';
import { configurationFacts } from '../../scripts/api/configuration.js';
import { breaks } from '../../scripts/api/facts.js';
import { libraryFacts } from '../../scripts/api/library.js';
import { routeFacts } from '../../scripts/api/routes.js';
import { folder } from '../support/folder.js';

describe('the library', () => {
  const RELEASED = `
    interface Inner { readonly seconds?: number }
    export interface Options { goal?: 'same' | 'different'; files: readonly string[]; budget?: Inner; on?: (step: { round: number }) => void }
    type Proof = { kind: 'stated' } | { kind: 'derived'; premises: Proof[] };
    export interface Answer { verdict: 'yes' | 'no'; score: number; note?: string; proof: Proof }
    export declare function ask(left: string, options?: Options): Promise<Answer>;
    export declare class Failure { constructor(code: string); }
    export {};`;
  const ADDITIONS = [
    ['an input gains a member', "'different'", "'different' | 'both'"],
    ['an input takes any text', "'same' | 'different'", 'string'],
    ['an optional input', 'goal?', 'to?: string; goal?'],
    ['an input becomes optional', 'files:', 'files?:'],
    ['an optional parameter', 'Options)', 'Options, more?: number)'],
    ['a new output', 'score:', 'rank: number; score:'],
    ['an output gains a code', "'no'", "'no' | 'unknown'"],
    ['an output is always there', 'note?', 'note'],
    ['a callback is told more', 'round:', 'source: string; round:'],
    ['an inner type is exported', 'interface Inner', 'export interface Inner'],
  ];
  const REWRITINGS = [
    ['an inner type is renamed', /Inner/g, 'Budget'],
    ['a parameter is renamed', 'left', 'first'],
    [
      'an interface becomes a mapped type',
      /interface Inner .*/,
      "type Inner = { [K in 'seconds']?: number };",
    ],
    [
      'an exported interface becomes an intersection',
      /interface Options \{(.*?);/,
      'type Options = {$1} & {',
    ],
  ];
  const BREAKS = [
    ['an input loses a member', " | 'different'", '', 'Options.goal'],
    ['a required input', 'goal?', 'to: string; goal?', 'Options: {files}'],
    ['an inner input becomes required', 'seconds?', 'seconds', 'Options.budget: {}'],
    ['an inner input is renamed', 'seconds', 'time', 'Options.budget.seconds'],
    ['an input must be mutable', 'readonly string[]', 'string[]', 'Options.files'],
    ['a parameter becomes required', 'options?', 'options', 'ask(…)'],
    ['an output is gone', 'note?: string;', '', 'Answer.note'],
    ['an output becomes optional', 'score:', 'score?:', 'Answer: {'],
    ['an output may be null', 'score: number', 'score: number | null', 'Answer.score: null'],
    ['an output loses a code', " | 'no'", '', 'Answer.verdict'],
    ['a variant loses a field', 'premises:', 'premises?:', 'Answer.proof: {kind, premises}'],
    ['a callback is told less', 'round:', 'round?:', 'Options.on(0)'],
    ['a result is no promise', 'Promise<Answer>', 'Answer', 'ask()'],
    ['a type is not exported', 'export interface Answer', 'interface Answer', 'p Answer: type'],
    ['a constructor needs more', 'code: string', 'code: string, hint: string', 'Failure.new(…)'],
  ];
  const factsOf = (text, released?) =>
    libraryFacts({ p: folder({ 'index.d.ts': text })('index.d.ts') }, released, {
      lib: ['lib.es5.d.ts'],
      types: [],
    }).sort();
  let released;
  const after = (from, to) => {
    released ??= factsOf(RELEASED);
    expect(RELEASED.replace(from, to)).not.toBe(RELEASED);
    return factsOf(RELEASED.replace(from, to), released);
  };

  test.each(REWRITINGS)('has the same report when %s', (_, from, to) => {
    expect(after(from, to)).toEqual(released);
  });

  test.each(ADDITIONS)('passes: %s', (_, from, to) => {
    const current = after(from, to);
    expect(current).not.toEqual(released);
    expect(breaks(released, current)).toEqual([]);
  });

  test.each(BREAKS)('fails: %s', (_, from, to, named) => {
    const current = after(from, to);
    expect(breaks(released, current).join('\n')).toContain(named);
  });
});

describe('the commands', () => {
  const atLeast = (least) => (text) => {
    if (!(Number(text) >= least)) throw new InvalidArgumentError('');
    return Number(text);
  };
  const factsOf = ({
    name = 'link',
    argument = '[file]',
    flags = '-f, --format <format>',
    choices = ['nt', 'csv'],
    standard = 'nt',
    least = 0,
    extra = new Option('--json'),
  }) =>
    commandFacts(
      new Command('p').addCommand(
        new Command(name)
          .argument(argument)
          .addOption(new Option(flags).choices(choices).default(standard))
          .option('--depth <number>', '', atLeast(least))
          .addOption(extra),
      ),
    );

  test.each([
    { choices: ['nt', 'csv', 'ttl'] },
    { argument: '[files...]' },
    { least: -1 },
    { extra: new Option('-j, --json') },
  ])('pass with %j', (change) => expect(breaks(factsOf({}), factsOf(change))).toEqual([]));

  test.each([
    { name: 'join' },
    { argument: '<file>' },
    { flags: '--format <format>' },
    { choices: ['nt'] },
    { standard: 'csv' },
    { least: 1 },
    { extra: new Option('--yaml') },
    { extra: new Option('--json <style>') },
    { extra: new Option('--json').makeOptionMandatory() },
  ])('fail with change %#', (change) => expect(breaks(factsOf({}), factsOf(change))).not.toEqual([]));
});

test('a configuration may gain optional keys, and lose neither a key nor a value', () => {
  const factsOf = (entries) =>
    configurationFacts(v.strictObject({ data: v.array(v.lazy(() => v.strictObject(entries))) }));
  const size = v.optional(v.number());
  const faultsOf = (entries) => breaks(factsOf({ size }), factsOf(entries)).join('\n');
  expect(faultsOf({ size, name: v.optional(v.string()) })).toBe('');
  expect(faultsOf({ size, name: v.string() })).toContain('config.data[]: {}');
  expect(faultsOf({})).toContain('gone: in config.data[].size');
  expect(faultsOf({ size: v.optional(v.pipe(v.number(), v.integer())) })).toContain('size: 0.5');
});

test('a server may gain routes, and lose neither a route nor a method', () => {
  const factsOf = (methods, path, required = false) =>
    routeFacts(new Hono().on(methods, path, (context) => context.text('')).routes, {
      paths: { '/a': { get: { parameters: [{ name: 'goal', required }] } } },
    });
  const released = factsOf(['GET', 'POST'], '/:kind{a|b}');
  expect(breaks(released, factsOf(['GET', 'POST', 'PUT'], '/:name{a|b|c}'))).toEqual([]);
  expect(breaks(released, factsOf(['GET', 'POST'], '/a'))).toEqual(['gone: in /b: GET', 'gone: in /b: POST']);
  expect(breaks(released, factsOf(['GET'], '/:kind{a|b}'))).toHaveLength(2);
  expect(breaks(released, factsOf(['GET', 'POST'], '/:kind{a|b}', true))).toHaveLength(1);
});
