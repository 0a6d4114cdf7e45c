/**
 * A person's decisions, applied to the evidence of a class. An accepted pair becomes a certain candidate that nothing
 * can decline. A rejected pair loses its candidate, and keeps two clusters apart. Either holds for the aliases too.
 */
import type { PairDecisions } from '../calls/call.js';
import { pairKey } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import type { Formula } from '../probability/diagram.js';
import { clustered, type Clustered, componentsOf, isSplit, type ScoredPair } from './clusters.js';
import { type Candidate, type ClassEvidence, goesOut, type Member, NOT_OWN, type Pair } from './evidence.js';
import { exactPairs } from './exact-pairs.js';
import type { Policy } from './options.js';
import type { Scores } from './scored-graph.js';

export interface Rulings {
  readonly accepted: readonly Pair[];
  readonly rejected: readonly Pair[];
}

export interface RulingPolicy extends Policy {
  readonly maxBranches: number;
}

export interface Ruled {
  readonly evidence: ClassEvidence;
  /** Under closure, the likely candidates that were taken out, each with the rejected pair that it would join. */
  readonly cuts: readonly (Candidate & { readonly between: Pair })[];
  isAccepted(pair: Pair): boolean;
  isRejected(pair: Pair): boolean;
}

const MOST_WEIGHED_EXACTLY = 60;
const CERTAIN: Formula = [[]];

const keyOf = ({ left, right }: Pair): string => pairKey(String(left), String(right));
const byEnds = (one: Pair, other: Pair): number => one.left - other.left || one.right - other.right;

/** Nothing, if no decision is about two of them. */
export function rulingsAmong(members: readonly Member[], decisions: PairDecisions): Rulings | undefined {
  const positions = new Map(members.map(({ iri }, position) => [iri, position]));
  const [accepted, rejected]: [Pair[], Pair[]] = [[], []];
  for (const [left, { iri }] of members.entries())
    for (const [other, decision] of decisions.about(iri)) {
      const right = positions.get(other) ?? -1;
      if (right > left) (decision === 'accept' ? accepted : rejected).push({ left, right });
    }
  return accepted.length + rejected.length > 0
    ? { accepted: accepted.sort(byEnds), rejected: rejected.sort(byEnds) }
    : undefined;
}

/** Joins from the likeliest candidate down, and cuts each one that would join a rejected pair. */
function cutsIn(size: number, ordered: readonly Candidate[], rejected: readonly Pair[]): Ruled['cuts'] {
  const groupOf = Array.from({ length: size }, (_, member) => ({ members: [member], apart: [] as Pair[] }));
  for (const pair of rejected) for (const end of [pair.left, pair.right]) groupOf[end]!.apart.push(pair);
  const cuts: Ruled['cuts'][number][] = [];
  for (const { left, right, formula, isAccepted } of ordered) {
    const [one, other] = [groupOf[left]!, groupOf[right]!];
    if (one === other) continue;
    const [smaller, larger] = one.members.length <= other.members.length ? [one, other] : [other, one];
    const between = smaller.apart.find((pair) => [groupOf[pair.left], groupOf[pair.right]].includes(larger));
    if (between && !isAccepted) {
      cuts.push({ left, right, formula, between });
      continue;
    }
    for (const member of smaller.members) (groupOf[member] = larger).members.push(member);
    for (const pair of smaller.apart) larger.apart.push(pair);
  }
  return cuts;
}

async function holdsDifference({ members, differenceOf }: ClassEvidence): Promise<boolean> {
  for (let left = 0; differenceOf && left < members.length; left++)
    for (let right = left + 1; right < members.length; right++)
      if ((await differenceOf(left, right)).length > 0) return true;
  return false;
}

/** It gives the same whether or not the evidence was gathered with the decisions as facts. */
export async function underRulings(
  found: ClassEvidence,
  isSmall: boolean,
  { accepted, rejected }: Rulings,
  scores: Scores,
  policy: RulingPolicy,
): Promise<Ruled> {
  const [acceptedKeys, rejectedKeys] = [new Set(accepted.map(keyOf)), new Set(rejected.map(keyOf))];
  const isAccepted = (pair: Pair): boolean => acceptedKeys.has(keyOf(pair));
  const isAlias = ({ left, formula }: Candidate): boolean =>
    found.members[left]!.rank === NOT_OWN && formula[0]!.length === 0;
  const certain = accepted.map((pair): Candidate => ({ ...pair, formula: CERTAIN, isAccepted: true }));
  const open = found.candidates.filter((pair) => !isAccepted(pair) && !rejectedKeys.has(keyOf(pair)));
  const aliases = [...certain, ...open].filter(isAlias);
  const size = found.members.length;
  const [entityOf, confirmedOf] = [componentsOf(size, aliases), componentsOf(size, [...aliases, ...certain])];
  const entitiesOf = ({ left, right }: Pair): Pair => ({ left: entityOf[left]!, right: entityOf[right]! });
  const confirmed = new Set(accepted.map(({ left }) => confirmedOf[left]));
  const isConfirmed = ({ left, right }: Pair): boolean =>
    confirmedOf[left] === confirmedOf[right] && confirmed.has(confirmedOf[left]);
  const parted = new Set(
    rejected
      .filter(({ left, right }) => confirmedOf[left] !== confirmedOf[right])
      .map((pair) => keyOf(entitiesOf(pair))),
  );
  const isRejected = (pair: Pair): boolean =>
    rejectedKeys.has(keyOf(pair)) || parted.has(keyOf(entitiesOf(pair)));

  const scored = open
    .map((candidate) => ({ candidate, probability: scores.of(candidate.formula) }))
    .filter(({ probability }) => probability > 0);
  const compared = new Set(
    [
      ...accepted,
      ...found.candidates.filter(({ formula }) => formula[0]!.length > 0 && scores.of(formula) > 0),
    ].flatMap(({ left, right }) => [left, right]),
  );
  const members = found.members.map((member, position) => ({
    ...member,
    isCompared: member.isCompared || compared.has(position),
  }));
  const standing = scored.filter(({ candidate }) => !isRejected(candidate));
  const strong = standing
    .filter(({ probability }) => probability >= policy.threshold)
    .sort(
      (one, other) =>
        Number(isAlias(other.candidate)) - Number(isAlias(one.candidate)) ||
        other.probability - one.probability,
    );
  const cuts = isSplit(policy)
    ? []
    : cutsIn(size, [...certain, ...strong.map(({ candidate }) => candidate)], rejected);
  const cutKeys = new Set(cuts.map(keyOf));
  const candidates = [
    ...certain,
    ...standing.map(({ candidate }) => candidate).filter((pair) => !cutKeys.has(keyOf(pair))),
  ].sort(byEnds);

  const byRules: ClassEvidence['differenceOf'] =
    found.differenceOf &&
    ((left, right): Promise<Formula> | Formula =>
      isConfirmed({ left, right }) || rejectedKeys.has(keyOf({ left, right }))
        ? []
        : found.differenceOf!(left, right));
  const differenceOf: ClassEvidence['differenceOf'] =
    isSplit(policy) && rejected.length > 0
      ? (left, right): Promise<Formula> | Formula =>
          rejectedKeys.has(keyOf({ left, right })) ? CERTAIN : (byRules?.(left, right) ?? [])
      : byRules;
  const evidence = { members, candidates, differenceOf, isPart: found.isPart };
  const isExact =
    isSmall &&
    !policy.oneToOne &&
    size <= MOST_WEIGHED_EXACTLY &&
    !(await holdsDifference({ ...evidence, differenceOf: byRules }));
  return {
    evidence: isExact ? { ...evidence, exact: exactPairs(evidence, scores, policy.maxBranches) } : evidence,
    cuts,
    isAccepted,
    isRejected,
  };
}

/** The person has the last word: an accepted pair is a link and a rejected one is not, whatever else is known. */
export async function ruledClusters(
  ruled: Ruled,
  scores: Scores,
  policy: Policy,
  meter: Meter,
): Promise<Clustered> {
  const { evidence, cuts } = ruled;
  const { links, review, declined, conflicts, clusterOf } = await clustered(evidence, scores, policy, meter);
  const isOpen = (pair: Pair): boolean => !ruled.isAccepted(pair) && !ruled.isRejected(pair);
  const scored = ({ left, right, formula }: Candidate): ScoredPair => ({
    left,
    right,
    same: scores.of(formula),
    isLowerBound: false,
  });
  const wanted = (pair: Pair): boolean => goesOut(evidence.members, pair);
  const linked = new Set(cuts.length > 0 ? links.map(keyOf) : []);
  const cut = cuts
    .filter((pair) => wanted(pair) && !linked.has(keyOf(pair)))
    .map((pair) => ({
      ...scored(pair),
      objection: { reason: 'different', between: pair.between, probability: 1 } as const,
    }));
  const cutKeys = new Set(cut.map(keyOf));
  return {
    links: [
      ...links.filter(isOpen),
      ...evidence.candidates.filter((pair) => pair.isAccepted && wanted(pair)).map(scored),
    ],
    review: [...review.filter((pair) => isOpen(pair) && !cutKeys.has(keyOf(pair))), ...cut],
    declined: [...declined.filter(isOpen), ...cut],
    conflicts: conflicts
      .map(({ pair, withheld }) => ({ pair, withheld: withheld.filter(isOpen) }))
      .filter(({ withheld }) => withheld.length > 0),
    clusterOf,
  };
}
