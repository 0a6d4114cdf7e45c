import { DlgpPrinter } from '../rules/print-dlgp.js';
import { type PictureFormat, pictureText } from '../sources/files/writers/pictures.js';
import type { Workspace } from '../sources/workspace.js';
import { count, excerpt, printable } from '../wording.js';
import type { Classes, RuleAnalysis } from './report.js';
import type { Rewriting } from './rewrite.js';

const METHODS: Readonly<Record<RuleAnalysis['method'], string>> = {
  chase: 'the chase',
  rewriting: 'rewriting',
  split: 'rewriting with the upper rules, and the chase with the lower',
  tree: 'the blocked tree',
};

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

export function analysisText(analysis: RuleAnalysis, format: 'text' | 'json' | PictureFormat): string {
  if (format === 'json') return `${JSON.stringify(analysis)}\n`;
  if (format === 'text') return reportText(analysis);
  const groups = analysis.components.map(({ rules }) => rules).filter(({ length }) => length > 1);
  return pictureText(
    { nodes: analysis.rules.map(({ name }) => name), edges: analysis.edges, groups },
    format,
  );
}

export function rewritingsText(
  rewritings: readonly Rewriting[],
  format: 'dlgp' | 'sparql',
  asJson: boolean,
  { store, prefixes }: Workspace,
): string[] {
  const texts = rewritings.map(({ sparql, ...rewriting }) => {
    const heading = `${excerpt(rewriting.name, 200)}: ${count(rewriting.size, 'query', 'queries')}`;
    if (asJson) return `${JSON.stringify(format === 'sparql' ? { ...rewriting, sparql } : rewriting)}\n`;
    return format === 'sparql'
      ? `# ${heading}\n${sparql}\n\n`
      : `\n% ${heading}\n${rewriting.queries.join('\n')}\n`;
  });
  return asJson || format === 'sparql'
    ? texts
    : [new DlgpPrinter(store.terms, prefixes).declarations, ...texts];
}
