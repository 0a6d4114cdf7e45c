/** Links under uncertainty: the evidence is scored and clustered, class by class. */
import type * as RDF from '@rdfjs/types';
import type { PairDecisions } from '../calls/call.js';
import { clustered, type Clustered, clustersIn, isSplit, type ScoredPair } from '../clustering/clusters.js';
import { type ClassEvidence, type Evidence, NOT_OWN, type Pair } from '../clustering/evidence.js';
import type { GatheredClass } from '../clustering/gathering.js';
import { objectionText } from '../clustering/objections.js';
import type { Policy } from '../clustering/options.js';
import type { Scores } from '../clustering/scored-graph.js';
import type { Meter } from '../engine/meter.js';
import { hubWarnings, type Merged } from '../entities/hubs.js';
import { compareLinks, type Link, sortedLinks } from '../entities/link.js';
import { SamewiseError } from '../errors.js';
import type { Event } from '../probability/events.js';
import { isModelEvent } from '../probability/model-events.js';
import type { Weigher } from '../probability/weigher.js';
import { modelOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import { factory } from '../terms/term-text.js';
import { didYouMean } from '../wording.js';
import { ClassProofs } from './class-proofs.js';
import type { Gathered } from './gather-evidence.js';
import { type Conflict, type LinkRun, type Outcome, sortedConflicts } from './links.js';
import type { LinkRequest } from './options.js';

export interface Weighing {
  readonly workspace: Workspace;
  readonly events: readonly Event[];
  readonly scores: Scores;
  /** Whether links state theirs. */
  readonly hasProbabilities: boolean;
  /** Saved provenance has none. */
  weigher(): Weigher | undefined;
}

/** Saved provenance takes the weights that the rule files have now. */
export function weightsIn(
  { weights = {}, provenance }: LinkRequest,
  { events }: Evidence,
  workspace: Workspace,
): Map<string, number> {
  const weighted = workspace.rules.filter(({ weight }) => weight);
  const known = [
    ...weighted.map(({ name }) => name),
    ...events.filter(({ kind }) => kind === 'rule').map(({ label }) => label),
  ];
  for (const name of Object.keys(weights)) {
    if (!known.includes(name))
      throw new SamewiseError(
        'invalid-argument',
        `no rule "${name}" has a probability`,
        `${didYouMean(name, known)}Give the rule a @probability below 1.`,
      );
  }
  return new Map([
    ...(provenance === undefined
      ? []
      : weighted.map(({ name, weight }) => [name, weight!.probability] as const)),
    ...Object.entries(weights),
  ]);
}

function linkIn({ members }: ClassEvidence, hasProbabilities: boolean = true): (pair: ScoredPair) => Link {
  const terms: RDF.NamedNode[] = [];
  const termAt = (position: number): RDF.NamedNode =>
    (terms[position] ??= factory.namedNode(members[position]!.iri));
  return ({ left, right, same, different = 0, isLowerBound }) => {
    if (!hasProbabilities) return { left: termAt(left), right: termAt(right) };
    const link: { -readonly [Key in keyof Link]: Link[Key] } = {
      left: termAt(left),
      right: termAt(right),
      probability: same,
    };
    if (different > 0) link.differentProbability = different;
    if (isLowerBound) link.lowerBound = true;
    return link;
  };
}

/** The members that have a link within their cluster that needs no model. */
function linkedWithoutModel(
  { candidates }: ClassEvidence,
  clusterOf: Int32Array,
  { events }: Evidence,
): Set<number> {
  const needsModel = (branch: readonly number[]): boolean =>
    branch.some((event) => isModelEvent(events[event]!));
  return new Set(
    candidates
      .filter(
        ({ left, right, formula }) => clusterOf[left] === clusterOf[right] && !formula.every(needsModel),
      )
      .flatMap(({ left, right }) => [left, right]),
  );
}

/** The accepted links alone, for trying weights and thresholds. */
export async function linksUnder(
  evidence: Evidence,
  scores: Scores,
  policy: Policy,
  meter: Meter,
): Promise<Link[]> {
  const links: Link[][] = [];
  for (const each of evidence.classes)
    links.push((await clustered(each, scores, policy, meter)).links.map(linkIn(each)));
  return links.flat();
}

/** The clusters of one class as links, with the proofs of its conflicts. */
export async function classOutcome(
  found: ClassEvidence,
  clusters: Clustered,
  weighing: Weighing,
  isExact: boolean,
  decisions?: PairDecisions,
): Promise<Outcome & Pick<LinkRun, 'groundsOf'>> {
  const { workspace, scores, events } = weighing;
  const weigher = weighing.weigher();
  const [toLink, members] = [
    linkIn(found, weighing.hasProbabilities),
    found.members as GatheredClass['members'],
  ];
  const proofs =
    weigher &&
    new ClassProofs(
      found as GatheredClass,
      clusters.clusterOf,
      scores,
      workspace,
      weigher,
      isExact,
      decisions,
    );
  const conflicts: Conflict[] = [];
  for (const { pair, withheld } of clusters.conflicts) {
    const [left, right] = [pair.left, pair.right].map((end) =>
      weigher ? workspace.store.terms.term(members[end]!.id) : factory.namedNode(members[end]!.iri),
    );
    conflicts.push({
      left: left!,
      right: right!,
      proofs: proofs ? { same: await proofs.same(pair), different: await proofs.different(pair) } : {},
      withheld: withheld.map(toLink).sort(compareLinks),
    });
  }
  return {
    links: clusters.links.map(toLink),
    review: clusters.review.map(toLink),
    declined: clusters.declined.map(({ objection, ...pair }) => ({
      ...toLink(pair),
      reason: objection.reason,
      explanation: objectionText(objection, members, workspace.prefixes),
    })),
    conflicts,
    groundsOf: groundsFrom(found, proofs, events),
  };
}

function groundsFrom(
  found: ClassEvidence,
  proofs: ClassProofs | undefined,
  events: readonly Event[],
): LinkRun['groundsOf'] {
  let positions: Map<string, number> | undefined;
  return ({ left, right }) => {
    positions ??= new Map(found.members.map(({ iri }, position) => [iri, position]));
    const ends = [positions.get(left.value)!, positions.get(right.value)!];
    const pair = { left: Math.min(...ends), right: Math.max(...ends) };
    if (proofs) return proofs.grounds(pair);
    const isIt = (other: Pair): boolean => other.left === pair.left && other.right === pair.right;
    return ((found.exact?.find(isIt)?.same ?? found.candidates.find(isIt)?.formula)?.[0] ?? [])
      .map((event) => events[event]!)
      .flatMap(({ kind, label }) => (kind === 'rule' ? label : []))
      .join(', ');
  };
}

export async function weighedLinks(
  { evidence, mayLackLinks, imports, stats }: Gathered,
  weighing: Weighing,
  policy: Policy,
): Promise<LinkRun> {
  const { workspace, scores } = weighing;
  const [outcomes, merged]: [Awaited<ReturnType<typeof classOutcome>>[], Merged[]] = [[], []];
  const hasModel = workspace.rules.some(modelOf);
  for (const found of evidence.classes) {
    const clusters = await clustered(found, scores, policy, workspace.runtime.meter);
    const members = found.members as GatheredClass['members'];
    const isExact = found.exact !== undefined && policy.clusters === 'closure';
    outcomes.push(await classOutcome(found, clusters, weighing, isExact));
    const unscored = hasModel && linkedWithoutModel(found, clusters.clusterOf, evidence);
    for (const cluster of weighing.weigher() ? clustersIn(clusters.clusterOf).values() : []) {
      const own = cluster
        .filter((member) => members[member]!.rank !== NOT_OWN)
        .map((member) => members[member]!.id);
      const isScored =
        unscored && 2 * cluster.filter((member) => unscored.has(member)).length < cluster.length;
      if (cluster.length > 1 && own.length > 0) merged.push({ own, size: cluster.length, isScored });
    }
  }
  const result = {
    links: sortedLinks(outcomes.map(({ links }) => links)),
    review: sortedLinks(outcomes.map(({ review }) => review)),
    declined: sortedLinks(outcomes.map(({ declined }) => declined)),
    conflicts: sortedConflicts(outcomes.flatMap(({ conflicts }) => conflicts)),
    entities: evidence.entities,
    complete: evidence.complete,
    warnings: [...evidence.warnings, ...hubWarnings(merged, workspace, isSplit(policy))],
    imports,
    stats,
  };
  const grounds = outcomes.map(({ groundsOf }) => groundsOf);
  let places: Map<string, number> | undefined;
  const groundsOf = (link: Link): Promise<string> | string => {
    places ??= new Map(
      evidence.classes.flatMap(({ members }, at) => members.map(({ iri }) => [iri, at] as const)),
    );
    return grounds[places.get(link.left.value)!]!(link);
  };
  return { result, workspace, groundsOf, mayLackLinks };
}
