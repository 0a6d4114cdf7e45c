import { type Command, Option } from 'commander';
import type { Classes, RuleAnalysis } from '../../existential/report.js';
import { count, printable } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { refuseToOverwrite, withOutput } from '../output.js';
import { type PictureFormat, pictureText } from '../../sources/files/writers/pictures.js';

interface Options extends CommonOptions {
  readonly format: 'text' | 'json' | PictureFormat;
}

const METHODS: Readonly<Record<RuleAnalysis['method'], string>> = {
  chase: 'the chase',
  rewriting: 'rewriting',
  split: 'rewriting with the upper rules, and the chase with the lower',
  tree: 'the blocked tree',
};

export function analyzeCommand(): Command {
  return commandWithSources(
    'analyze',
    'Tell which classes the rules are in, and whether reasoning ends.',
    '-r ontology.dlgp --format dot',
    (command) =>
      command
        .addOption(
          new Option('--format <format>').choices(['text', 'json', 'dot', 'mermaid']).default('text'),
        )
        .action(analyze),
  );
}

function summary({ classes, fes, fus, bts, gbts }: Classes): string {
  const holding = (table: object): string =>
    Object.entries(table)
      .flatMap(([name, holds]) => (holds ? name : []))
      .join(', ');
  return `${holding({ fes, fus, bts, gbts }) || 'no guarantee'} (${holding(classes) || 'in no class as a whole'})`;
}

function reportText({ rules, edges, components, whole, method, halts, leftOut }: RuleAnalysis): string {
  const names = (positions: readonly number[]): string =>
    positions.map((position) => rules[position]!.name).join(', ');
  const failing = ({ witnesses }: Classes, indent: string): string[] =>
    Object.entries(witnesses).map(([name, witness]) => `${indent}not ${name}: ${witness}`);
  const triggered = rules.map((): number[] => []);
  for (const [from, to] of edges) triggered[from]!.push(to);
  const lines = [
    halts
      ? `Reasoning ends, by ${METHODS[method]}.`
      : 'No method is sure to end. The chase runs within a budget.',
    '',
    `All ${count(rules.length, 'rule')}: ${summary(whole)}`,
    ...failing(whole, '  '),
    ...components.flatMap((component, number) => [
      '',
      ...(component.rules.length > 1
        ? [`Component ${number + 1}: ${summary(component)}`, ...failing(component, '  ')]
        : [`Component ${number + 1}:`]),
      ...component.rules.flatMap((position) => [
        `  rule ${names([position])}: ${summary(rules[position]!)}`,
        `    may trigger: ${names(triggered[position]!) || 'none'}`,
      ]),
    ]),
    ...(leftOut.length > 0
      ? [
          '',
          `Left out: ${count(leftOut.length, 'axiom or disjunctive rule', 'axioms and disjunctive rules')}`,
          ...leftOut.map((name) => `  ${name}`),
        ]
      : []),
  ];
  return lines.map((line) => `${printable(line)}\n`).join('');
}

async function analyze(options: Options): Promise<void> {
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output], samewise.setup, options.snapshot);
  const analysis = await samewise.analyze();
  const format = options.json ? 'json' : options.format;
  const picture = {
    nodes: analysis.rules.map(({ name }) => name),
    edges: analysis.edges,
    groups: analysis.components.map(({ rules }) => rules).filter(({ length }) => length > 1),
  };
  const text =
    format === 'json'
      ? `${JSON.stringify(analysis)}\n`
      : format === 'text'
        ? reportText(analysis)
        : pictureText(picture, format);
  await withOutput(options.output, (write) => write(text));
}
