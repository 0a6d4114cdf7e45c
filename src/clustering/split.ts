/**
 * Merges from the likeliest pair down, and declines a merge that something speaks against. So one wrong link, or one
 * difference, costs a link and not the cluster.
 */
import { entryOf, groupBy } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import { rounded } from '../probability/diagram.js';
import { NOT_OWN, type Pair, sideOf } from './evidence.js';
import type { Policy } from './options.js';
import { type Edge, otherEnd, type ScoredGraph } from './scored-graph.js';

export type Reason = 'different' | 'one-to-one' | 'tie' | 'weak-evidence';

export interface Objection {
  readonly reason: Reason;
  /** The two that differ, or that are rivals. */
  readonly between?: Pair;
  /** Of their difference; or the mean probability of the pairs across the two groups. */
  readonly probability?: number;
}

export interface Partition {
  /** For each member, the lowest member of its cluster. */
  readonly clusterOf: Int32Array;
  /** Why the edges that pass the threshold, and lie between clusters, were not taken. */
  readonly objections: ReadonlyMap<Edge, Objection>;
}

interface Group {
  readonly members: number[];
  /** Those that have an uncertain candidate. A mere alias is compared with nothing, so its silence says nothing. */
  compared: number;
  /** Under one-to-one, its member in each data set. */
  readonly sides: Map<string, number>;
  /** A difference or a rivalry lasts however the groups grow. Weak evidence lasts until one of them does. */
  readonly objections: Map<Group, Objection & { readonly sizes?: number }>;
}

/** The share of the threshold that the pairs across two groups must reach on average. */
const LEAST_SUPPORT = 0.5;

export async function split(
  graph: ScoredGraph,
  { threshold, oneToOne }: Policy,
  meter: Meter,
): Promise<Partition> {
  const { members } = graph.evidence;
  const groupOf = members.map((member, position): Group => ({
    members: [position],
    compared: Number(
      member.isCompared ?? graph.edgesAt[position]!.some(({ probability }) => probability < 1),
    ),
    sides: new Map(
      oneToOne && (member.isWanted || member.rank !== NOT_OWN) ? [[sideOf(member), position]] : [],
    ),
    objections: new Map(),
  }));
  const objections = new Map<Edge, Objection>();
  /** The places that a tie leaves open, each with the probability of its tied links. */
  const tied = new Map<string, number>();
  const placesOf = ({ left, right }: Pair): string[] => [
    `${left} ${sideOf(members[right]!)}`,
    `${right} ${sideOf(members[left]!)}`,
  ];
  // That two entities of one other source are the same is that source's word, and no choice of ours.
  const isOurs = ({ left }: Pair): boolean => members[left]!.rank !== NOT_OWN;

  function rivalry(edge: Edge, smaller: Group, larger: Group): Objection | undefined {
    const shared = [...smaller.sides].find(
      ([side, member]) => larger.sides.has(side) && (isOurs(edge) || members[member]!.rank !== NOT_OWN),
    );
    const [left, right] = shared
      ? [shared[1], larger.sides.get(shared[0])!].sort((one, other) => one - other)
      : [];
    return left === undefined ? undefined : { reason: 'one-to-one', between: { left, right: right! } };
  }

  function weakness(smaller: Group, larger: Group): Objection | undefined {
    if (Math.min(smaller.compared, larger.compared) <= 1) return undefined;
    let sum = 0;
    for (const member of smaller.members)
      for (const edge of graph.edgesAt[member]!)
        if (groupOf[otherEnd(edge, member)] === larger) sum += edge.probability;
    const probability = rounded(sum / (smaller.compared * larger.compared));
    return probability < LEAST_SUPPORT * threshold ? { reason: 'weak-evidence', probability } : undefined;
  }

  async function objectionTo(edge: Edge, smaller: Group, larger: Group): Promise<Objection | undefined> {
    const sizes = smaller.members.length + larger.members.length;
    const known = smaller.objections.get(larger);
    if (known && (known.reason !== 'weak-evidence' || known.sizes === sizes)) return known;
    let objection =
      rivalry(edge, smaller, larger) ?? (edge.probability < 1 ? weakness(smaller, larger) : undefined);
    if (!objection && graph.evidence.differenceOf) {
      // The link's own two make the plainest reason.
      const difference =
        (await graph.differenceBetween([edge.left], [edge.right], threshold)) ??
        (await graph.differenceBetween(smaller.members, larger.members, threshold));
      objection = difference && {
        reason: 'different',
        between: difference,
        probability: difference.probability,
      };
    }
    if (objection)
      for (const [one, other] of [
        [smaller, larger],
        [larger, smaller],
      ] as const)
        one.objections.set(other, { ...objection, sizes });
    return objection;
  }

  function merge(smaller: Group, larger: Group): void {
    for (const member of smaller.members) (groupOf[member] = larger).members.push(member);
    larger.compared += smaller.compared;
    for (const [side, member] of smaller.sides) larger.sides.set(side, member);
  }

  const groupsOf = ({ left, right }: Pair): [smaller: Group, larger: Group] =>
    groupOf[left]!.members.length <= groupOf[right]!.members.length
      ? [groupOf[left]!, groupOf[right]!]
      : [groupOf[right]!, groupOf[left]!];

  /** A link that is less likely than a tie has lost to it, and is not tied itself. */
  function tieAt(edge: Edge): Objection | undefined {
    const levels = tied.size > 0 ? placesOf(edge).flatMap((place) => tied.get(place) ?? []) : [];
    if (levels.length === 0) return undefined;
    return { reason: Math.max(...levels) > edge.probability ? 'one-to-one' : 'tie' };
  }

  /** Where two links are equally likely for one entity, nothing tells which, so neither is taken. */
  async function markTies(equals: readonly Edge[]): Promise<void> {
    const free: Edge[] = [];
    for (const edge of equals.filter((each) => isOurs(each) && !tieAt(each)))
      if (groupOf[edge.left] !== groupOf[edge.right] && !(await objectionTo(edge, ...groupsOf(edge))))
        free.push(edge);
    const claims = free.flatMap((edge) =>
      placesOf(edge).map((place, end) => ({
        edge,
        place,
        group: groupOf[end === 0 ? edge.right : edge.left],
      })),
    );
    for (const rivals of groupBy(claims, ({ place }) => place).values())
      if (rivals.some(({ group }) => group !== rivals[0]!.group))
        for (const { edge } of rivals) for (const place of placesOf(edge)) tied.set(place, edge.probability);
  }

  for (const pair of graph.evidence.candidates)
    if (pair.isAccepted && groupOf[pair.left] !== groupOf[pair.right]) merge(...groupsOf(pair));
  const strong = graph.edges.filter(({ probability }) => probability >= threshold);
  // What other sources say among themselves goes first, so that two names of one entity are no rivals.
  const ordered = [
    ...strong.filter((edge) => !isOurs(edge) && edge.probability === 1),
    ...strong.filter((edge) => isOurs(edge) || edge.probability < 1),
  ];
  for (const equals of oneToOne
    ? groupBy(ordered, (edge) => `${isOurs(edge)} ${edge.probability}`).values()
    : [ordered]) {
    if (oneToOne && equals.length > 1) await markTies(equals);
    for (const edge of equals) {
      if (groupOf[edge.left] === groupOf[edge.right]) continue;
      const [smaller, larger] = groupsOf(edge);
      const objection = (await objectionTo(edge, smaller, larger)) ?? tieAt(edge);
      if (objection) objections.set(edge, objection);
      else merge(smaller, larger);
      if (meter.spend(20)) await meter.pause();
    }
  }
  const lowest = new Map<Group, number>();
  return {
    clusterOf: Int32Array.from(groupOf, (group, member) => entryOf(lowest, group, () => member)),
    objections,
  };
}
