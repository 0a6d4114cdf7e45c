/** All that reasoning gives `link`. Thresholds and decisions are applied to it afterwards, any number of times. */
import type { Call, PairDecisions } from '../calls/call.js';
import type { Totals } from '../calls/totals.js';
import { linksRestOnLinks } from '../clustering/dependent-links.js';
import { type ClassEvidence, type Member, NOT_OWN } from '../clustering/evidence.js';
import { Gatherer } from '../clustering/gathering.js';
import type { Policy } from '../clustering/options.js';
import { Scores } from '../clustering/scored-graph.js';
import { localSubjects } from '../entities/own-entities.js';
import type { TermId } from '../terms/dictionary.js';
import { certainLinks, exploreClasses, type Exploration, type IdentityClass } from './classes.js';
import { gatherEvidence } from './gather-evidence.js';
import type { LinkRun } from './links.js';
import type { LinkRequest } from './options.js';
import { beginsIn, targetNamed } from './target.js';
import { type Weighing, weighedLinks, weightsIn } from './weighed-links.js';

export interface FoundClass {
  readonly members: readonly Member[];
  /** Whether it is weighed as a whole, through every path. */
  readonly isSmall: boolean;
  evidence(): Promise<ClassEvidence> | ClassEvidence;
}

export interface MoreClasses extends Partial<Totals> {
  readonly classes: readonly FoundClass[];
  readonly gaps: readonly string[];
}

export interface Findings extends Weighing {
  /** The entities that links were sought for. */
  readonly ranks: ReadonlyMap<TermId, number>;
  /** Whether the evidence itself rests on the decisions, so that other decisions need another run. */
  readonly restsOnDecisions: boolean;
  classes(): FoundClass[];
  /** For entities that a person has linked, and that are in none of the classes. */
  classesOf(iris: readonly string[], call: Call): Promise<MoreClasses>;
  undecided(policy: Policy): Promise<LinkRun> | LinkRun;
}

const asFound = (evidence: ClassEvidence): FoundClass => ({
  members: evidence.members,
  isSmall: evidence.exact !== undefined,
  evidence: () => evidence,
});

function exploring(exploration: Exploration, gatherer: Gatherer): Findings['classesOf'] {
  return async (iris, call) => {
    const { classes, ...rest } = await exploration.classesOf(iris, call);
    const found: FoundClass[] = [];
    for (const each of classes) {
      const evidence = await gatherer.candidatesOf(each.members(), each.hasDifference);
      found.push({ ...asFound(evidence), isSmall: gatherer.isSmall(evidence) });
    }
    return { ...rest, classes: found };
  };
}

/** Only the classes that a decision touches need their candidates. */
async function certainFindings(
  request: LinkRequest,
  call: Call,
): Promise<Omit<Findings, 'restsOnDecisions'>> {
  const exploration = await exploreClasses(request, call);
  const { workspace, ranks } = exploration;
  let gatherer: Gatherer | undefined;
  const gathering = (): Gatherer => (gatherer ??= new Gatherer(workspace, request));
  const lazily = (found: IdentityClass): FoundClass => {
    const members = found.members();
    let evidence: Promise<ClassEvidence> | undefined;
    return {
      members,
      isSmall: true,
      evidence: () => (evidence ??= gathering().candidatesOf(members, found.hasDifference)),
    };
  };
  return {
    workspace,
    ranks,
    events: [],
    scores: new Scores([]),
    hasProbabilities: false,
    weigher: () => gathering().weigher,
    classes: () => exploration.classes.map(lazily),
    classesOf: (iris, later) => exploring(exploration, gathering())(iris, later),
    undecided: () => certainLinks(exploration),
  };
}

/** The call's workspace holds the decisions as facts only where links rest on links. */
export async function findingsOf(
  request: LinkRequest,
  decisions: PairDecisions,
  call: Call,
): Promise<Findings> {
  const { oneToOne, weights, provenance, saveProvenance, to } = request;
  const hasProbabilities = Boolean(
    call.workspace.isUncertain ||
    request.clusters === 'split' ||
    oneToOne ||
    weights ||
    (provenance ?? saveProvenance) !== undefined,
  );
  const restsOnDecisions = provenance === undefined && linksRestOnLinks(call.workspace);
  if (!hasProbabilities && !(restsOnDecisions && decisions.size > 0))
    return { ...(await certainFindings(request, call)), restsOnDecisions };
  const gathered = await gatherEvidence(request, call, decisions);
  const { evidence, workspace, reasoning } = gathered;
  const weighing: Weighing = {
    workspace,
    events: evidence.events,
    scores: new Scores(evidence.events, weightsIn(request, evidence, call.workspace)),
    hasProbabilities,
    weigher: () => reasoning?.gatherer.weigher,
  };
  const ranks = reasoning?.exploration.ranks ?? localSubjects(workspace);
  // Saved provenance knows no aliases of an entity that it does not hold.
  const alone = (iri: string): FoundClass => {
    const isInTarget = to !== undefined && beginsIn(targetNamed(to, workspace), iri);
    const rank = (isInTarget ? undefined : ranks.get(workspace.store.terms.iri(iri))) ?? NOT_OWN;
    return asFound({
      members: [{ iri, rank, isWanted: to === undefined || isInTarget }],
      candidates: [],
      exact: [],
    });
  };
  return {
    ...weighing,
    ranks,
    restsOnDecisions,
    classes: () => evidence.classes.map(asFound),
    classesOf: reasoning
      ? exploring(reasoning.exploration, reasoning.gatherer)
      : (iris): Promise<MoreClasses> => Promise.resolve({ classes: iris.map(alone), gaps: [] }),
    undecided: (policy) => weighedLinks(gathered, weighing, policy),
  };
}
