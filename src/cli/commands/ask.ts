import { type Command, Option } from 'commander';
import type { Instance } from '../../library/instance.js';
import { answerJson } from '../../asking/answer-json.js';
import type { Answer, Goal } from '../../asking/answer.js';
import { preferredAddress } from '../../terms/addresses.js';
import { Prefixes } from '../../terms/prefixes.js';
import { count, grouped } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { withOptions } from '../shared-options.js';
import { importLines, refuseToOverwrite, withOutputs } from '../output.js';
import { conclude, costText, note, showSubquery, warn } from '../terminal.js';
import { moduleSaver } from '../../modules/saved-module.js';

interface Options extends CommonOptions {
  readonly pairs?: string;
  readonly goal?: Goal;
  readonly saveImports?: string;
  readonly saveModule?: string;
  readonly trace?: boolean;
}

export function askCommand(): Command {
  return commandWithSources(
    'ask',
    'Say whether two entities are the same, and prove it.',
    'ina:per1 ina:per2 -c configs/jacques-martin/samewise.yaml',
    (command) =>
      withOptions(command, 'web', 'threshold', 'saveImports', 'saveModule', 'trace', 'maxBranches')
        .argument('[left]', 'a full IRI or a prefixed name')
        .argument('[right]', 'another')
        .option('--pairs <file>', 'ask about each row of a CSV file')
        .addOption(
          new Option('--goal <goal>', 'ask only this, which imports less').choices(['same', 'different']),
        )
        .action(ask),
  );
}

async function readPairs(file: string, { workspace }: Instance): Promise<[string, string][]> {
  const { pairsIn, readRows } = await import('../../sources/files/tables/pairs.js');
  const pairs = pairsIn(await readRows(file, warn), file, (cell) => `<${workspace.prefixes.expand(cell)}>`);
  if (pairs.length === 0) warn(`${file} holds no pairs`);
  return pairs;
}

function tally(answers: readonly Answer[]): string {
  const verdicts = ['same', 'different', 'conflict', 'unknown'].map(
    (name) => [name, answers.filter(({ verdict }) => verdict === name).length] as const,
  );
  return `${count(answers.length, 'question')}: ${verdicts.map(([name, amount]) => `${grouped(amount)} ${name}`).join(', ')}`;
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
  const saveModule = moduleSaver(options.saveModule, samewise.setup, options.snapshot);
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
