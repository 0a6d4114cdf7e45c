/** Proofs for people to read. No recursion, because a proof may be deeper than the stack. */
import type { Prefixes } from '../../terms/prefixes.js';
import { NAME_HAS_WORDS } from '../../terms/vocabulary.js';
import type { Proof, StatedFact } from './proof.js';

/** Deeper levels are not indented further, which would make a long chain's text quadratic. */
const WIDEST_INDENT = 120;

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
