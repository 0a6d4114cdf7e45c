import type { Command } from 'commander';
import { type Answer, answerJson, ASK_OPTIONS, tally } from '../../asking/index.js';
import type { Given } from '../../calls/options.js';
import { costText, importLines } from '../../calls/totals.js';
import { type Instance, refuseToOverwrite } from '../../library/index.js';
import { preferredAddress } from '../../terms/addresses.js';
import { Prefixes } from '../../terms/prefixes.js';
import { commandWithSources, type CommonOptions, moduleSaverFor, openFrom } from '../common-options.js';
import { IMPORT_FLAGS, type ImportFlags, withOptions } from '../flags.js';
import { withOutputs } from '../output.js';
import { conclude, note, showSubquery, warn } from '../terminal.js';

interface Options extends CommonOptions, ImportFlags, Given<typeof ASK_OPTIONS> {
  readonly pairs?: string;
}

export function askCommand(): Command {
  return commandWithSources(
    'ask',
    'Say whether two entities are the same, and prove it.',
    'ina:per1 ina:per2 -c configs/jacques-martin/samewise.yaml',
    (command) =>
      withOptions(command, ASK_OPTIONS, IMPORT_FLAGS)
        .argument('[left]', 'a full IRI or a prefixed name')
        .argument('[right]', 'another')
        .option('--pairs <file>', 'ask about each row of a table')
        .action(ask),
  );
}

async function readPairs(file: string, { workspace }: Instance): Promise<[string, string][]> {
  const { pairsIn, readRows } = await import('../../sources/files/tables/pairs.js');
  const pairs = pairsIn(await readRows(file, warn), file, (cell) => `<${workspace.prefixes.expand(cell)}>`);
  if (pairs.length === 0) warn(`${file} holds no pairs`);
  return pairs;
}

/** Two spellings of one address need no source. */
function areOneAddress(left: string = '', right: string = ''): boolean {
  const [one, other] = [left, right].map((text) => {
    try {
      return preferredAddress(new Prefixes().expand(text));
    } catch {
      return undefined;
    }
  });
  return one !== undefined && one === other;
}

async function ask(
  left: string | undefined,
  right: string | undefined,
  options: Options,
  command: Command,
): Promise<void> {
  if (options.pairs === undefined ? right === undefined : left !== undefined)
    command.error('error: give either two entities or --pairs');
  const samewise = await openFrom(options, !areOneAddress(left, right));
  const saveModule = moduleSaverFor(samewise, options);
  refuseToOverwrite([options.output, options.saveImports], samewise.setup, options.pairs, options.snapshot);
  const pairs =
    options.pairs === undefined ? [[left!, right!] as const] : await readPairs(options.pairs, samewise);
  const textOf = (answer: Answer, position: number): string =>
    options.json ? `${answerJson(answer)}\n` : (position > 0 ? '\n' : '') + samewise.format(answer);
  const { answers, stats, imports } = await withOutputs(
    () => samewise.askAll(pairs, { ...options, onSubquery: options.trace ? showSubquery : undefined }),
    [options.output ?? '-', (result): string[] => result.answers.map(textOf)],
    [options.saveImports, (result): Iterable<string> => importLines(result.imports)],
  );
  await saveModule(imports);
  note(options.pairs === undefined ? `${costText(stats)}.` : `${tally(answers)}; ${costText(stats)}.`);
  conclude(
    answers.every(({ complete }) => complete),
    [...new Set(answers.flatMap(({ warnings }) => warnings))],
  );
}
