/** Judges as `link` would cluster: under `split` or one-to-one, and in a class that is too large to weigh through every path. */
import type { PairDecisions } from '../calls/call.js';
import { clustered, isSplit, partitionOf } from '../clustering/clusters.js';
import { goesOut, type Pair, sideOf } from '../clustering/evidence.js';
import { type GatheredClass, Gatherer, knownMembers } from '../clustering/gathering.js';
import { objectionText } from '../clustering/objections.js';
import { PathProofs } from '../clustering/path-proofs.js';
import { type Ruled, rulingsAmong, underRulings } from '../clustering/rulings.js';
import { ScoredGraph, Scores } from '../clustering/scored-graph.js';
import type { Partition } from '../clustering/split.js';
import type { IdentityClasses } from '../engine/qesq/identity-classes.js';
import { withoutAliases } from '../entities/aliases.js';
import { localSubjects } from '../entities/own-entities.js';
import { rounded } from '../probability/diagram.js';
import type { Branch } from '../probability/weigher.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { certainJudge, type Judge, type Judgement, verdictFrom, weighingJudge } from './judges.js';
import type { AskRequest } from './options.js';
import type { PairQuestion } from './pair-question.js';

interface Place {
  readonly found: GatheredClass;
  readonly graph: ScoredGraph;
  readonly partition: Partition;
  /** Whether its pairs can be weighed through every path, and count as they stand. */
  readonly isExact: boolean;
  /** Where a person has decided on two of its members. */
  readonly ruled?: Ruled;
  /** Under one-to-one in an exact class, the links that are taken. */
  matching?: readonly Pair[];
}

/** The workspace holds the decisions as facts, which gives their proofs. */
export function clusteringJudge(
  workspace: Workspace,
  request: AskRequest,
  classes: IdentityClasses,
  decisions?: PairDecisions,
): Judge {
  const { store, program, prefixes, runtime } = workspace;
  const { differentFrom } = program.identity;
  const { threshold } = request;
  const gatherer = new Gatherer(workspace, request, decisions);
  const { weigher } = gatherer;
  const exactly = workspace.isUncertain
    ? weighingJudge(workspace, threshold, weigher)
    : certainJudge(workspace);
  const proofs = new PathProofs(workspace, weigher);
  const places = new Map<number, Place>();

  async function placeOf(entity: TermId): Promise<Place> {
    const number = classes.classNumber(entity);
    if (places.has(number)) return places.get(number)!;
    const [ids, ranks] = [number < 0 ? [entity] : classes.membersOf(entity), localSubjects(workspace)];
    const shown = new Set(withoutAliases(ids, ranks, undefined, workspace));
    const members = knownMembers(ids, ranks, (id) => shown.has(id), workspace);
    const found = await gatherer.candidatesOf(
      members,
      members.some(({ id }) => store.rowOf([entity, differentFrom, id]) >= 0),
    );
    const scores = new Scores(weigher.events.all);
    const rulings = decisions && rulingsAmong(members, decisions);
    // `link` sizes a class up before the decisions.
    const isSmall = gatherer.isSmall(found, workspace.isUncertain ? rulings?.accepted.length : 0);
    const ruled = rulings && (await underRulings(found, isSmall, rulings, scores, request));
    const graph = new ScoredGraph(ruled?.evidence ?? found, scores);
    const partition = await partitionOf(graph, request, runtime.meter);
    const isExact =
      !ruled &&
      isSmall &&
      (request.clusters === 'closure' || partition.clusterOf.every((cluster) => cluster === 0));
    const place = { found, graph, partition, isExact, ruled };
    if (number >= 0) places.set(number, place);
    return place;
  }

  /** The likeliest difference between the clusters of the two. It is decisive if two members differ by the threshold. */
  async function difference(
    near: readonly TermId[][],
    far: readonly TermId[][],
    scores: Scores,
  ): Promise<{ branch: Branch; isDecisive: boolean } | undefined> {
    let best: Branch | undefined;
    let isDecisive = false;
    for (const some of near) {
      for (const others of far) {
        const fact = [some.at(-1)!, differentFrom, others.at(-1)!] as const;
        const { formula } = weigher.flat(fact) ?? (await weigher.direct(fact));
        if (formula.length === 0) continue;
        isDecisive ||= scores.of(formula) >= threshold;
        const branch = await proofs.different(some, others.toReversed());
        if (branch.probability > (best?.probability ?? 0)) best = branch;
        if (branch.probability >= threshold) return { branch, isDecisive };
      }
    }
    return best && { branch: best, isDecisive };
  }

  /** The figures of an exact class stand, but its clusters have the last word on the verdict. */
  async function judgeExactly(question: PairQuestion, place: Place, pair: Pair): Promise<Judgement> {
    const judgement = await exactly(question);
    if (request.clusters === 'split')
      return judgement.proofs.same ? { ...judgement, verdict: 'same' } : judgement;
    const { members, differenceOf } = place.found;
    if (!request.oneToOne || !judgement.proofs.same || !goesOut(members, pair)) return judgement;
    if (judgement.verdict !== 'same') return judgement;
    if (!place.matching) {
      const evidence = await gatherer.evidenceOf(members, differenceOf !== undefined);
      place.matching = (
        await clustered(evidence, new Scores(weigher.events.all), request, runtime.meter)
      ).links;
    }
    if (place.matching.some(({ left, right }) => left === pair.left && right === pair.right))
      return judgement;
    const why =
      sideOf(members[pair.left]!) === sideOf(members[pair.right]!)
        ? 'they are of one data set'
        : 'another link is at least as likely';
    return { ...judgement, verdict: 'unknown', warnings: [`under one-to-one they are not linked: ${why}`] };
  }

  return async (question) => {
    const { left, right, goals } = question;
    const ends = [await placeOf(left), await placeOf(right)] as const;
    if (left === right) return exactly(question);
    const [from, to] = [left, right].map((entity, end) =>
      ends[end]!.found.members.findIndex(({ id }) => id === entity),
    ) as [number, number];
    const [{ found, graph, partition, ruled }] = ends;
    const { clusterOf, objections } = partition;
    const areInOneClass = ends[0].found === ends[1].found;
    const pair = { left: Math.min(from, to), right: Math.max(from, to) };
    if (ends.every(({ isExact }) => isExact))
      return areInOneClass ? judgeExactly(question, ends[0], pair) : exactly(question);
    const areTogether = areInOneClass && clusterOf[from] === clusterOf[to];
    // As in `link`, a path starts from the member that comes first.
    const path = areInOneClass
      ? graph.pathsFrom(Math.min(from, to), areTogether ? clusterOf : new Int32Array(clusterOf.length), 0)
      : undefined;
    const way = path?.has(Math.max(from, to)) ? PathProofs.along(path, Math.max(from, to), found) : undefined;
    const same =
      way && goals.includes('same') ? await proofs.same(from < to ? way : way.toReversed()) : undefined;
    const exact =
      areInOneClass && (request.clusters === 'closure' || clusterOf.every((cluster) => cluster === 0))
        ? ruled?.evidence.exact?.find((each) => each.left === pair.left && each.right === pair.right)
        : undefined;
    const probability = !same
      ? 0
      : exact
        ? graph.scores.of(exact.same)
        : rounded(path!.get(pair.right)!.probability);
    const isSame =
      same !== undefined &&
      !ruled?.isRejected(pair) &&
      (isSplit(request) ? areTogether : (areTogether || exact !== undefined) && probability >= threshold);
    // A rejected rival, or a difference that the person has overruled, casts no doubt on a link.
    const cluster = ruled
      ? [...clusterOf.keys()].filter((member) => clusterOf[member] === clusterOf[from])
      : [];
    const isSettled =
      isSame &&
      ruled !== undefined &&
      (isSplit(request) ||
        ruled.isAccepted(pair) ||
        !(await graph.differenceBetween(cluster, cluster, threshold)));
    const [near, far] = [from, to].map((start, end) => {
      const paths = ends[end]!.graph.pathsFrom(start, ends[end]!.partition.clusterOf, 0);
      return Array.from(paths.keys(), (member) => PathProofs.along(paths, member, ends[end]!.found));
    });
    const { branch: different, isDecisive } =
      (goals.includes('different') && question.holds('different') && !isSettled
        ? await difference(near!, far!, graph.scores)
        : undefined) ?? {};
    // As in `link`, a difference within a cluster casts doubt on it however long the way there is.
    const isDifferent =
      different !== undefined &&
      (isSame ? !isSplit(request) && isDecisive : different.probability >= threshold);
    const apart = (edge: Pair): boolean =>
      [from, to].every((end) => [clusterOf[edge.left], clusterOf[edge.right]].includes(clusterOf[end]));
    const [, objection] =
      (areInOneClass && !areTogether && [...objections].find(([edge]) => apart(edge))) || [];
    return {
      verdict: verdictFrom([
        ...(isSame ? ['same' as const] : []),
        ...(isDifferent ? ['different' as const] : []),
      ]),
      ...(goals.includes('same') && { probability }),
      ...(different && { differentProbability: different.probability }),
      ...((exact?.isLowerBound ?? found.candidates.length > 1) &&
        probability < 1 &&
        (same ?? different) && { lowerBound: true }),
      proofs: { ...(same && { same: same.proof }), ...(different && { different: different.proof }) },
      branches: { ...(same && { same: [same] }), ...(different && { different: [different] }) },
      warnings: objection
        ? [`the merge of their clusters was declined: ${objectionText(objection, found.members, prefixes)}`]
        : [],
    };
  };
}
