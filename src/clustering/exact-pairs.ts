/** What holds through every path, from the candidates alone: for a small class whose candidates a person has changed. */
import { unique } from '../collections.js';
import { absorbed, type Formula } from '../probability/diagram.js';
import { type ClassEvidence, type ExactPair, goesOut, NOT_OWN } from './evidence.js';
import type { Scores } from './scored-graph.js';

/** Of each pair, the `maxBranches` likeliest branches are kept, or all if that is 0. */
export function exactPairs(
  { members, candidates }: ClassEvidence,
  scores: Scores,
  maxBranches: number,
): ExactPair[] {
  const pairs: ExactPair[] = [];
  for (let left = 0; left < members.length && members[left]!.rank !== NOT_OWN; left++) {
    const formulas = members.map((_, member): Formula => (member === left ? [[]] : []));
    const bounded = new Set<number>();
    const waiting = new Set([left]);
    for (const member of waiting) {
      waiting.delete(member);
      for (const candidate of candidates.filter((each) => each.left === member || each.right === member)) {
        const next = candidate.left + candidate.right - member;
        const longer = formulas[member]!.flatMap((path) =>
          candidate.formula.map((step) => unique([...path, ...step]).sort((one, other) => one - other)),
        );
        const all = absorbed([...formulas[next]!, ...longer]).toSorted(
          (one, other) => scores.of([other]) - scores.of([one]),
        );
        const kept = all.slice(0, maxBranches || Infinity);
        if (kept.length < all.length || candidate.isLowerBound || bounded.has(member)) bounded.add(next);
        if (kept.every((branch) => formulas[next]!.includes(branch))) continue;
        formulas[next] = kept;
        waiting.add(next);
      }
    }
    for (let right = left + 1; right < members.length; right++) {
      const same = formulas[right]!;
      if (same.length > 0 && goesOut(members, { left, right }))
        pairs.push({
          left,
          right,
          same,
          different: [],
          isLowerBound: bounded.has(right) && same[0]!.length > 0,
        });
    }
  }
  return pairs;
}
