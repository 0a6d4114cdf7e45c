import { type Command, Option } from 'commander';
import { unique } from '../../collections.js';
import type { BoundedModuleOptions, PrismModuleOptions } from '../../library/api.js';
import type { Instance } from '../../library/instance.js';
import { factJson } from '../../asking/answer-json.js';
import { readText } from '../../sources/files/text/lines.js';
import { count, grouped } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { positiveWholeNumber, wholeNumber } from '../option-values.js';
import { withOptions } from '../shared-options.js';
import { importLines, refuseToOverwrite, withOutputs } from '../output.js';
import { type PictureFormat, pictureText } from '../../sources/files/writers/pictures.js';
import { conclude, costText, note, showSubquery, warn } from '../terminal.js';

interface Options
  extends
    CommonOptions,
    Pick<BoundedModuleOptions, 'direction' | 'labels' | 'restrictions' | 'maxUnfoldings'> {
  readonly root?: string[];
  readonly roots?: string;
  readonly property?: string[];
  readonly depth?: number;
  readonly rulesOut?: string;
  readonly signature?: string[];
  readonly preserve?: PrismModuleOptions['preserve'];
  readonly format?: PictureFormat;
  readonly trace?: boolean;
}

export function moduleCommand(): Command {
  return commandWithSources(
    'module',
    'Extract a small, self-contained part of the data or rules.',
    '--root ex:eye --property ex:partOf --depth 2 --direction in',
    (command) =>
      withOptions(command, 'trace')
        .addOption(new Option('--format <format>', 'draw the module').choices(['dot', 'mermaid']))
        .optionsGroup('A bounded-level module:')
        .option('--root <entity...>', 'where the paths start')
        .option('--roots <file>', 'more roots, one on a line')
        .option('--property <property...>', 'what they follow')
        .option('--depth <steps>', 'how far', positiveWholeNumber)
        .addOption(new Option('--direction <direction>', '(default: out)').choices(['out', 'in', 'both']))
        .option('--labels', 'keep labels')
        .option('--restrictions', 'take subClassOf [ someValuesFrom ] as an edge')
        .option('--rules-out <file>', "write the module's rules here")
        .option('--max-unfoldings <number>', 'the budget for those (default: 100000)', wholeNumber)
        .optionsGroup('A PrisM module:')
        .option('--signature <term...>', 'classes and properties')
        .addOption(
          new Option('--preserve <kind>', 'what must still follow').choices([
            'implication',
            'classification',
            'fact',
            'query',
            'model',
            'locality',
          ]),
        )
        .action(extract),
  );
}

function picture(edges: readonly (readonly [string, string, string?])[], format: PictureFormat): string {
  const numbers = new Map(
    unique(edges.flatMap(([from, to]) => [from, to])).map((node, number) => [node, number]),
  );
  return pictureText(
    {
      nodes: [...numbers.keys()],
      edges: edges.map(([from, to, label]) => [numbers.get(from)!, numbers.get(to)!, label]),
    },
    format,
  );
}

async function extract(options: Options, command: Command): Promise<void> {
  const { root, roots, property, depth, signature, preserve } = options;
  const isBounded = Boolean((root ?? roots) && property && depth);
  if (
    isBounded ? (signature ?? preserve) : !(signature && preserve) || (root ?? roots ?? property ?? depth)
  ) {
    command.error('error: give either --root, --property and --depth, or --signature and --preserve');
  }
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output, options.rulesOut], samewise.setup, roots, options.snapshot);
  return isBounded ? bounded(samewise, options) : prism(samewise, options);
}

async function bounded(samewise: Instance, options: Options): Promise<void> {
  const { prefixes } = samewise.workspace;
  const listed =
    options.roots === undefined
      ? []
      : (await readText({ file: options.roots }, warn))
          .split('\n')
          .map((line) => line.trim().replace(/^"(.*)"$/, '$1'));
  const roots = [...(options.root ?? []), ...listed.filter((line) => line !== '' && !line.startsWith('#'))];
  const { facts, rules, before, complete, warnings, stats } = await withOutputs(
    () =>
      samewise.boundedModule({
        ...options,
        roots,
        properties: options.property!,
        depth: options.depth!,
        onSubquery: options.trace ? showSubquery : undefined,
      }),
    [
      options.output ?? '-',
      (found): Iterable<string> => {
        if (options.json)
          return [
            `${JSON.stringify({ ...found, facts: found.facts.map(factJson), text: undefined, imports: undefined })}\n`,
          ];
        if (!options.format) return importLines(found.facts.map((fact) => ({ fact, source: '' })));
        return [
          picture(
            found.facts.map(({ subject, predicate, object }) => [
              prefixes.show(subject),
              prefixes.show(object),
              prefixes.show(predicate),
            ]),
            options.format,
          ),
        ];
      },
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
    [
      output ?? '-',
      ({ text, edges, ...rest }): string[] => [
        json ? `${JSON.stringify(rest)}\n` : format ? picture(edges, format) : text,
      ],
    ],
    [rulesOut, ({ text }): string[] => [text]],
  );
  note(
    `The module has ${grouped(rules.length)} of ${count(before.rules, 'rule or axiom', 'rules and axioms')}.`,
  );
  conclude(true, warnings);
}
