import { type Command, Option } from 'commander';
import { type Given, pick, type Table, TEXT } from '../../calls/options.js';
import { costText } from '../../calls/totals.js';
import { type Instance, refuseToOverwrite } from '../../library/index.js';
import { BOUNDED_OPTIONS, boundedText, PRISM_OPTIONS, prismText, Roots } from '../../modules/index.js';
import type { PictureFormat } from '../../sources/files/writers/pictures.js';
import { count, grouped } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { IMPORT_FLAGS, type ImportFlags, withOptions } from '../flags.js';
import { withOutputs } from '../output.js';
import { conclude, note, showSubquery, warn } from '../terminal.js';

interface Options
  extends CommonOptions, ImportFlags, Given<typeof BOUNDED_OPTIONS & typeof PRISM_OPTIONS & typeof FILES> {
  readonly format?: PictureFormat;
}

const FILES = {
  rootsFile: { flag: '--roots <file>', help: 'more roots, one on a line', kind: TEXT },
  rulesOut: { flag: '--rules-out <file>', help: "write the module's rules here", kind: TEXT },
} satisfies Table;

export function moduleCommand(): Command {
  return commandWithSources(
    'module',
    'Extract a small, self-contained part of the data or rules.',
    '--root ex:eye --property ex:partOf --depth 2 --direction in',
    (command) => {
      withOptions(command, pick(IMPORT_FLAGS, 'trace')).addOption(
        new Option('--format <format>', 'draw the module').choices(['dot', 'mermaid']),
      );
      withOptions(command.optionsGroup('A bounded-level module:'), BOUNDED_OPTIONS, FILES);
      return withOptions(command.optionsGroup('A PrisM module:'), PRISM_OPTIONS).action(extract);
    },
  );
}

async function extract(options: Options, command: Command): Promise<void> {
  const { roots, rootsFile, properties, depth, signature, preserve } = options;
  const isBounded = Boolean((roots ?? rootsFile) && properties && depth);
  if (
    isBounded
      ? (signature ?? preserve)
      : !(signature && preserve) || (roots ?? rootsFile ?? properties ?? depth)
  ) {
    command.error('error: give either --root, --property and --depth, or --signature and --preserve');
  }
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output, options.rulesOut], samewise.setup, rootsFile, options.snapshot);
  return isBounded ? bounded(samewise, options) : prism(samewise, options);
}

async function bounded(samewise: Instance, options: Options): Promise<void> {
  const { prefixes } = samewise.workspace;
  const roots = await Roots.read(options.roots ?? [], options.rootsFile, prefixes, warn);
  const { facts, rules, before, complete, warnings, stats } = await withOutputs(
    () =>
      roots.extract((iris, isCheck) =>
        samewise.boundedModule({
          ...options,
          roots: iris,
          properties: options.properties!,
          depth: isCheck ? 1 : options.depth!,
          onSubquery: options.trace ? showSubquery : undefined,
        }),
      ),
    [
      options.output ?? '-',
      (found): Iterable<string> => boundedText(found, options.json ? 'json' : options.format, prefixes),
    ],
    [options.rulesOut, ({ text }): string[] => [text]],
  );
  note(
    `The module has ${count(facts.length, 'fact')} and ${count(rules.length, 'rule')}, from ${count(before.facts, 'local fact')} and ${count(before.rules, 'rule')}; ${costText(stats)}.`,
  );
  conclude(complete, warnings);
}

async function prism(
  samewise: Instance,
  { signature, preserve, output, rulesOut, json, format }: Options,
): Promise<void> {
  const { rules, before, warnings } = await withOutputs(
    () => samewise.prismModule({ signature: signature!, preserve: preserve! }),
    [output ?? '-', (found): string[] => prismText(found, json ? 'json' : format)],
    [rulesOut, ({ text }): string[] => [text]],
  );
  note(
    `The module has ${grouped(rules.length)} of ${count(before.rules, 'rule or axiom', 'rules and axioms')}.`,
  );
  conclude(true, warnings);
}
