/** Proofs and answers for people to read. No recursion, because a proof may be deeper than the stack. */
import type { Proof, StatedFact } from './proof.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { NAME_HAS_WORDS } from '../../terms/vocabulary.js';
import { count, printable } from '../../wording.js';
import type { Answer, Goal, NearMiss } from '../../asking/answer.js';

/** Deeper levels are not indented further, which would make a long chain's text quadratic. */
const WIDEST_INDENT = 120;
const MOST_IMPORTS_LISTED = 20;

function originOf({ fact, source }: StatedFact): string {
  const isSearched = fact.predicate.value === NAME_HAS_WORDS;
  return `from ${source}${isSearched ? ", by word search, whose recall is the server's" : ''}`;
}

export function proofLines(proof: Proof, prefixes: Prefixes): string[] {
  const lines: string[] = [];
  const shown = new Set<Proof>();
  const stack = [{ proof, branch: '', indent: '' }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { proof: step, branch, indent } = next;
    const reason = 'source' in step ? originOf(step) : shown.has(step) ? 'proved above' : `by ${step.rule}`;
    lines.push(
      `${branch}${prefixes.showTriple(step.fact)}  [${reason}${step.probability === undefined ? '' : `, probability ${step.probability}`}]`,
    );
    if ('source' in step || shown.has(step)) continue;
    shown.add(step);
    for (const remark of step.notes ?? [])
      lines.push(`${indent}${step.premises.length > 0 ? '│' : ' '}  where ${remark}`);
    for (const [position, premise] of step.premises.toReversed().entries()) {
      const deeper = indent.length < WIDEST_INDENT ? indent + (position === 0 ? '   ' : '│  ') : indent;
      stack.push({ proof: premise, branch: indent + (position === 0 ? '└─ ' : '├─ '), indent: deeper });
    }
  }
  return lines;
}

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
