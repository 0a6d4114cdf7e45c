/** The third step: which pairs of a class are links, which are for review, and which are withheld. */
import { groupBy } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import { reachable } from '../graph.js';
import { rounded } from '../probability/diagram.js';
import { type ClassEvidence, goesOut, type Member, NOT_OWN, type Pair, sideOf } from './evidence.js';
import type { Policy } from './options.js';
import { type Edge, ScoredGraph, type Scores } from './scored-graph.js';
import { type Objection, type Partition, split } from './split.js';

export interface ScoredPair extends Pair {
  readonly same: number;
  readonly different?: number;
  readonly isLowerBound: boolean;
}

export interface Clustered {
  readonly links: ScoredPair[];
  readonly review: ScoredPair[];
  readonly conflicts: { readonly pair: Pair; readonly withheld: ScoredPair[] }[];
  /** The likeliest link between each two clusters that were kept apart. Each is in `review` too. */
  readonly declined: (ScoredPair & { readonly objection: Objection })[];
  /** For each member, the lowest member of its cluster. Those of conflicts are included. */
  readonly clusterOf: Int32Array;
}

const passes = (probability: number, bound: number): boolean => probability > 0 && probability >= bound;

export function componentsOf(size: number, pairs: readonly Pair[]): Int32Array {
  const neighbours = Array.from({ length: size }, (): number[] => []);
  for (const { left, right } of pairs)
    [left, right].forEach((end, place) => neighbours[end]!.push(place === 0 ? right : left));
  const componentOf = new Int32Array(size).fill(-1);
  for (let start = 0; start < size; start++)
    if (componentOf[start]! < 0)
      for (const member of reachable((node) => neighbours[node]!, [start]).keys())
        componentOf[member] = start;
  return componentOf;
}

export const clustersIn = (clusterOf: Int32Array): Map<number, number[]> =>
  groupBy(clusterOf.keys(), (member) => clusterOf[member]!);

const scoredPairs = ({ exact = [] }: ClassEvidence, scores: Scores): Required<ScoredPair>[] =>
  exact.map((pair) => ({ ...pair, same: scores.of(pair.same), different: scores.of(pair.different) }));

/** Each pair stands alone, since its provenance has been through every path. */
function byExactPairs(
  evidence: ClassEvidence,
  scores: Scores,
  { threshold, reviewThreshold = threshold, oneToOne }: Policy,
): Clustered {
  const { members } = evidence;
  const possible = scoredPairs(evidence, scores).filter(
    ({ same, left, right }) =>
      passes(same, Math.min(reviewThreshold, threshold)) &&
      !(oneToOne && sideOf(members[left]!) === sideOf(members[right]!)),
  );
  const open = possible.filter(({ different }) => !passes(different, threshold));
  const strong = open.filter(({ same }) => same >= threshold);
  const accepted = oneToOne ? bestMatching(strong, members) : new Set(strong);
  const conflicting = possible.filter(
    ({ same, different }) => same >= threshold && passes(different, threshold),
  );
  return {
    links: open.filter((pair) => accepted.has(pair)),
    review: open.filter((pair) => !accepted.has(pair)),
    conflicts: conflicting.map((pair) => ({ pair, withheld: [pair] })),
    declined: [],
    clusterOf: componentsOf(members.length, [...accepted, ...conflicting]),
  };
}

/** The likeliest links first. Where two are equally likely for one entity, nothing tells which, so neither is taken. */
function bestMatching(links: readonly ScoredPair[], members: readonly Member[]): Set<ScoredPair> {
  const placesOf = ({ left, right }: Pair): string[] => [
    `${left} ${sideOf(members[right]!)}`,
    `${right} ${sideOf(members[left]!)}`,
  ];
  const taken = new Set<string>();
  const accepted = new Set<ScoredPair>();
  for (const equals of groupBy(
    links.toSorted((one, other) => other.same - one.same),
    ({ same }) => same,
  ).values()) {
    const free = equals.filter((link) => placesOf(link).every((place) => !taken.has(place)));
    const claims = groupBy(free.flatMap(placesOf), String);
    for (const link of free)
      if (placesOf(link).every((place) => claims.get(place)!.length === 1)) accepted.add(link);
    for (const place of claims.keys()) taken.add(place);
  }
  return accepted;
}

/** Under one-to-one a closure would be no matching, so a large class is split then too. */
export const isSplit = ({ clusters, oneToOne }: Policy): boolean => clusters === 'split' || Boolean(oneToOne);

export async function partitionOf(graph: ScoredGraph, policy: Policy, meter: Meter): Promise<Partition> {
  if (isSplit(policy)) return split(graph, policy, meter);
  const strong = graph.edges.filter(({ probability }) => probability >= policy.threshold);
  return { clusterOf: componentsOf(graph.edgesAt.length, strong), objections: new Map() };
}

async function byPaths(graph: ScoredGraph, policy: Policy, meter: Meter): Promise<Clustered> {
  const { threshold, reviewThreshold = threshold } = policy;
  const { members, candidates } = graph.evidence;
  const { clusterOf, objections } = await partitionOf(graph, policy, meter);
  const clusters = clustersIn(clusterOf);
  const found: Clustered = { links: [], review: [], conflicts: [], declined: [], clusterOf };
  if (clusters.size === 1 && graph.evidence.exact)
    return { ...found, links: scoredPairs(graph.evidence, graph.scores) };
  const isBound = graph.evidence.isPart || candidates.length > 1 || Boolean(candidates[0]?.isLowerBound);
  const scored = (left: number, right: number, same: number): ScoredPair => ({
    left,
    right,
    same,
    isLowerBound: isBound && same < 1,
  });

  for (const cluster of clusters.values()) {
    const difference = isSplit(policy)
      ? undefined
      : await graph.differenceBetween(cluster, cluster, threshold);
    const links: ScoredPair[] = difference ? [] : found.links;
    for (const left of cluster.slice(0, -1).filter((member) => members[member]!.rank !== NOT_OWN)) {
      const { paths } = graph;
      for (const right of paths.run(
        left,
        clusterOf,
        isSplit(policy) ? 0 : Math.min(reviewThreshold, threshold),
      ))
        if (right > left && members[right]!.isWanted) {
          const pair = scored(left, right, rounded(paths.probabilityTo(right)));
          if (isSplit(policy) || pair.same >= threshold) links.push(pair);
          else if (!difference) found.review.push(pair);
        }
      if (meter.spend(10 * cluster.length)) await meter.pause();
    }
    if (difference && links.length > 0) found.conflicts.push({ pair: difference, withheld: links });
  }

  /** A link between mere aliases is shown by two members that the user cares about. */
  const shown = (edge: Edge): Pair | undefined => {
    if (goesOut(members, edge)) return edge;
    const [some, others] = [edge.left, edge.right].map((end) => clusters.get(clusterOf[end]!)!) as [
      number[],
      number[],
    ];
    const options = [
      [some, others],
      [others, some],
    ].map(([own, far]) => ({
      left: own![0]!,
      right: far!.find((member) => member > own![0]! && members[member]!.isWanted) ?? -1,
    }));
    return options.find((pair) => pair.right >= 0 && goesOut(members, pair));
  };
  const seen = new Set<number>();
  for (const edge of graph.edges) {
    if (edge.probability < Math.min(reviewThreshold, threshold)) break;
    if (clusterOf[edge.left] === clusterOf[edge.right]) continue;
    const [one, other] = [clusterOf[edge.left]!, clusterOf[edge.right]!];
    const between = Math.min(one, other) * members.length + Math.max(one, other);
    const pair = seen.has(between) ? undefined : shown(edge);
    if (!pair || (policy.oneToOne && sideOf(members[pair.left]!) === sideOf(members[pair.right]!))) continue;
    seen.add(between);
    const [item, objection] = [scored(pair.left, pair.right, edge.probability), objections.get(edge)];
    if (objection) found.declined.push({ ...item, objection });
    if (objection || !passes(await graph.differenceOf(edge.left, edge.right), threshold))
      found.review.push(item);
  }
  return found;
}

export function clustered(
  evidence: ClassEvidence,
  scores: Scores,
  policy: Policy,
  meter: Meter,
): Promise<Clustered> | Clustered {
  return evidence.exact && policy.clusters === 'closure'
    ? byExactPairs(evidence, scores, policy)
    : byPaths(new ScoredGraph(evidence, scores), policy, meter);
}
