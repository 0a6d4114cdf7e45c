/** Links under uncertainty: the evidence is scored and clustered, class by class. */
import type * as RDF from '@rdfjs/types';
import type { Call } from '../calls/call.js';
import { clustered, clustersIn, isSplit, type ScoredPair } from '../clustering/clusters.js';
import { type ClassEvidence, type Evidence, NOT_OWN, type Pair } from '../clustering/evidence.js';
import type { GatheredClass } from '../clustering/gathering.js';
import { objectionText } from '../clustering/objections.js';
import type { Policy } from '../clustering/options.js';
import { Scores } from '../clustering/scored-graph.js';
import { byText } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import { hubWarnings, type Merged } from '../entities/hubs.js';
import { compareLinks, type Link, sortedLinks } from '../entities/link.js';
import { SamewiseError } from '../errors.js';
import { isModelEvent } from '../probability/model-events.js';
import { modelOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import { factory } from '../terms/term-text.js';
import { didYouMean } from '../wording.js';
import { ClassProofs } from './class-proofs.js';
import { gatherEvidence } from './gather-evidence.js';
import { type Conflict, type DeclinedMerge, type LinkRun } from './links.js';
import type { LinkRequest } from './options.js';

/** Saved provenance takes the weights that the rule files have now. */
function weightsIn(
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

function linkIn({ members }: ClassEvidence): (pair: ScoredPair) => Link {
  const terms: RDF.NamedNode[] = [];
  const termAt = (position: number): RDF.NamedNode =>
    (terms[position] ??= factory.namedNode(members[position]!.iri));
  return ({ left, right, same, different = 0, isLowerBound }) => {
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

export async function weighedLinks(request: LinkRequest, call: Call): Promise<LinkRun> {
  const { evidence, workspace, weigher, mayLackLinks, ...totals } = await gatherEvidence(request, call);
  const scores = new Scores(evidence.events, weightsIn(request, evidence, call.workspace));
  const [links, review, declined, conflicts, merged]: [
    Link[][],
    Link[][],
    DeclinedMerge[][],
    Conflict[],
    Merged[],
  ] = [[], [], [], [], []];
  const hasModel = workspace.rules.some(modelOf);
  const decided: { found: ClassEvidence; proofs: ClassProofs | undefined }[] = [];
  for (const found of evidence.classes) {
    const outcome = await clustered(found, scores, request, workspace.runtime.meter);
    const [toLink, members] = [linkIn(found), found.members as GatheredClass['members']];
    const isExact = found.exact !== undefined && request.clusters === 'closure';
    const proofs =
      weigher &&
      new ClassProofs(found as GatheredClass, outcome.clusterOf, scores, workspace, weigher, isExact);
    decided.push({ found, proofs });
    links.push(outcome.links.map(toLink));
    review.push(outcome.review.map(toLink));
    declined.push(
      outcome.declined.map(({ objection, ...pair }) => ({
        ...toLink(pair),
        reason: objection.reason,
        explanation: objectionText(objection, members, workspace.prefixes),
      })),
    );
    for (const { pair, withheld } of outcome.conflicts) {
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
    const unscored = hasModel && linkedWithoutModel(found, outcome.clusterOf, evidence);
    for (const cluster of weigher ? clustersIn(outcome.clusterOf).values() : []) {
      const own = cluster
        .filter((member) => members[member]!.rank !== NOT_OWN)
        .map((member) => members[member]!.id);
      const isScored =
        unscored && 2 * cluster.filter((member) => unscored.has(member)).length < cluster.length;
      if (cluster.length > 1 && own.length > 0) merged.push({ own, size: cluster.length, isScored });
    }
  }
  const result = {
    links: sortedLinks(links),
    review: sortedLinks(review),
    declined: sortedLinks(declined),
    conflicts: conflicts.sort(
      (one, other) => byText(one.left.value, other.left.value) || byText(one.right.value, other.right.value),
    ),
    entities: evidence.entities,
    complete: evidence.complete,
    warnings: [...evidence.warnings, ...hubWarnings(merged, workspace, isSplit(request))],
    ...totals,
  };
  let places: Map<string, (typeof decided)[number] & { position: number }> | undefined;
  const groundsOf = async ({ left, right }: Link): Promise<string> => {
    places ??= new Map(
      decided.flatMap((each) =>
        each.found.members.map(({ iri }, position) => [iri, { ...each, position }] as const),
      ),
    );
    const { found, proofs, position } = places.get(left.value)!;
    const pair = { left: position, right: places.get(right.value)!.position };
    if (proofs) return proofs.grounds(pair);
    const isIt = (other: Pair): boolean => other.left === pair.left && other.right === pair.right;
    const events = (found.exact?.find(isIt)?.same ?? found.candidates.find(isIt)?.formula)?.[0] ?? [];
    return events
      .map((event) => evidence.events[event]!)
      .flatMap(({ kind, label }) => (kind === 'rule' ? label : []))
      .join(', ');
  };
  return { result, workspace, groundsOf, mayLackLinks };
}
