import { proofLines } from '../engine/proofs/proof-text.js';
import type { Prefixes } from '../terms/prefixes.js';
import { count, grouped, printable } from '../wording.js';
import type { Answer, Goal, NearMiss } from './answer.js';

const MOST_IMPORTS_LISTED = 20;

function nearMissLines({ rule, goal, missing, instead, failed }: NearMiss): string[] {
  const reasons = [
    ...(missing.length > 0
      ? [`lacks ${missing.length > 1 ? 'a match for ' : ''}${missing.join(' . ')}`]
      : []),
    ...instead.map((fact) => `found ${fact}`),
    ...failed.map((condition) => `fails ${condition}`),
  ];
  return [`  ${rule} (would prove ${goal})`, ...reasons.map((reason) => `    ${reason}`)];
}

function supportFor(goal: Goal, answer: Answer, prefixes: Prefixes): string[][] {
  const [proof, branches] = [answer.proofs[goal], answer.branches?.[goal]];
  if (!branches) return proof ? [proofLines(proof, prefixes)] : [];
  const short = (probability: number): number => Number(probability.toPrecision(4));
  const total = short((goal === 'same' ? answer.probability : answer.differentProbability)!);
  return [
    [`The probability of ${goal} is ${answer.lowerBound ? 'at least ' : ''}${total}.`],
    ...branches.map((branch, position) => [
      `Branch ${position + 1} of ${branches.length}, probability ${short(branch.probability)}:`,
      ...proofLines(branch.proof, prefixes),
    ]),
  ];
}

export function answerText(answer: Answer, prefixes: Prefixes): string {
  const { left, right, verdict, complete, warnings, nearMisses, imports } = answer;
  const imported = imports
    .slice(0, MOST_IMPORTS_LISTED)
    .map(({ fact, source }) => `  ${prefixes.showTriple(fact)}  [from ${source}]`);
  if (imports.length > imported.length)
    imported.push(`  and ${count(imports.length - imported.length, 'more', 'more')}`);
  const titled = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [title, ...lines] : [];
  const paragraphs = [
    [
      `${verdict}${complete ? '' : ' (incomplete)'}: ${prefixes.show(left)} and ${prefixes.show(right)}`,
      ...warnings.map((warning) => `  ! ${warning}`),
    ],
    ...supportFor('same', answer, prefixes),
    ...supportFor('different', answer, prefixes),
    titled('The rules that came closest:', nearMisses.flatMap(nearMissLines)),
    titled(`Imported ${count(imports.length, 'fact')}:`, imported),
  ];
  return `${paragraphs
    .filter(({ length }) => length > 0)
    .map((lines) => lines.map(printable).join('\n'))
    .join('\n\n')}\n`;
}

export function tally(answers: readonly Answer[]): string {
  const verdicts = ['same', 'different', 'conflict', 'unknown'].map(
    (name) => [name, answers.filter(({ verdict }) => verdict === name).length] as const,
  );
  return `${count(answers.length, 'question')}: ${verdicts.map(([name, amount]) => `${grouped(amount)} ${name}`).join(', ')}`;
}
