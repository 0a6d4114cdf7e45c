/** The first step: the candidates of an explored class, each with its provenance. */
import type { PairDecisions } from '../calls/call.js';
import type { Resolved } from '../calls/options.js';
import type { Formula } from '../probability/diagram.js';
import type { EventId } from '../probability/events.js';
import type { Scoring } from '../probability/grounding.js';
import { formulaOf } from '../probability/provenance.js';
import { type Direct, Weigher } from '../probability/weigher.js';
import { modelOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import type { Triple } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { ClassLinks } from './class-links.js';
import { linksRestOnLinks, restsOnRejection } from './dependent-links.js';
import {
  type Candidate,
  type ClassEvidence,
  type ExactPair,
  inOrder,
  type Member,
  NOT_OWN,
} from './evidence.js';
import type { CLUSTERING_OPTIONS } from './options.js';

/** Weighing through every path is exact network reliability, which is #P-hard. These bounds keep it to a moment. */
const SMALL = { uncertainLinks: 24, members: 200 };

export interface KnownMember extends Member {
  readonly id: TermId;
}

export interface GatheredClass extends ClassEvidence {
  readonly members: readonly KnownMember[];
  /** Whether a branch was left out because it rests on a rejected link. */
  readonly isPruned?: boolean;
}

/** One object in place of three, since a model's candidates come by the million. */
class ScoredCandidate implements Candidate {
  constructor(
    readonly left: number,
    readonly right: number,
    private readonly event: EventId,
  ) {}

  get formula(): Formula {
    return [[this.event]];
  }
}

export function knownMembers(
  ids: readonly TermId[],
  ranks: ReadonlyMap<TermId, number>,
  isWanted: (id: TermId) => boolean,
  { store: { terms } }: Workspace,
): KnownMember[] {
  return ids
    .map((id) => ({
      id,
      iri: terms.isIri(id) ? terms.iriOf(id) : terms.text(id),
      rank: ranks.get(id) ?? NOT_OWN,
      isWanted: terms.isIri(id) && isWanted(id),
    }))
    .sort(inOrder);
}

export class Gatherer {
  readonly weigher: Weigher;
  private readonly weighsPaths: boolean;
  private readonly scoring: Scoring | undefined;
  /** Only where a link may rest on another. */
  private readonly decisions: PairDecisions | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: Pick<Resolved<typeof CLUSTERING_OPTIONS>, 'maxBranches' | 'clusters'>,
    decisions?: PairDecisions,
  ) {
    this.decisions = decisions?.size && linksRestOnLinks(workspace) ? decisions : undefined;
    this.weigher = new Weigher(workspace, true, options.maxBranches);
    this.scoring = this.weigher.soleScoring(workspace.program.identity.sameAs);
    // The scores of a model are not independent, so that several paths would count one likeness several times.
    this.weighsPaths = options.clusters === 'closure' || !workspace.rules.some(modelOf);
  }

  /** `settled` counts candidates that were uncertain until a decision was stated as a fact. */
  isSmall({ members, candidates, isPruned }: GatheredClass, settled: number = 0): boolean {
    if (!this.weighsPaths || isPruned) return false;
    const uncertain = candidates.filter(({ formula }) => formula[0]!.length > 0).length + settled;
    return (
      this.options.maxBranches === 0 ||
      (uncertain <= SMALL.uncertainLinks && (members.length <= SMALL.members || uncertain === 0))
    );
  }

  async candidatesOf(members: readonly KnownMember[], hasDifference: boolean): Promise<GatheredClass> {
    const { weigher } = this;
    const { store, program, runtime } = this.workspace;
    const { sameAs, differentFrom } = program.identity;
    const links = new ClassLinks(store.relation(sameAs), members, this.scoring);
    const candidates: Candidate[] = [];
    let isPruned = false;
    for (let left = 0; left < members.length; left++) {
      const rights = links.rightsOf(left);
      for (const right of rights) {
        const fact = [members[left]!.id, sameAs, members[right]!.id] as const;
        if (links.isOnlyScored(right)) {
          candidates.push(new ScoredCandidate(left, right, this.scoring!.events.of(fact[0], fact[2])));
          continue;
        }
        const { formula, isCapped, ...rest } = weigher.flat(fact) ?? (await this.standing(fact));
        isPruned ||= 'isPruned' in rest;
        if (formula.length > 0)
          candidates.push(isCapped ? { left, right, formula, isLowerBound: true } : { left, right, formula });
      }
      if (runtime.meter.spend(20 * rights.length)) await runtime.meter.pause();
    }
    const differenceOf = async (left: number, right: number): Promise<Formula> => {
      const fact = [members[left]!.id, differentFrom, members[right]!.id] as const;
      return (weigher.flat(fact) ?? (await weigher.direct(fact))).formula;
    };
    return { members, candidates, isPruned, ...(hasDifference && { differenceOf }) };
  }

  /** With the exact pairs too, if the class is small. */
  async evidenceOf(members: readonly KnownMember[], hasDifference: boolean): Promise<GatheredClass> {
    const found = await this.candidatesOf(members, hasDifference);
    if (!this.isSmall(found)) return found;
    const { sameAs, differentFrom } = this.workspace.program.identity;
    const exact: ExactPair[] = [];
    for (let left = 0; left < members.length && members[left]!.rank !== NOT_OWN; left++) {
      for (let right = left + 1; right < members.length; right++) {
        if (!members[right]!.isWanted) continue;
        const same = await this.weigher.weigh([members[left]!.id, sameAs, members[right]!.id]);
        const different = hasDifference
          ? await this.weigher.weigh([members[left]!.id, differentFrom, members[right]!.id])
          : undefined;
        exact.push({
          left,
          right,
          same: formulaOf(same),
          different: different ? formulaOf(different) : [],
          isLowerBound: same.isCapped,
        });
      }
    }
    return { ...found, exact };
  }

  private async standing(fact: Triple): Promise<Direct & { isPruned?: true }> {
    const { weigher, decisions } = this;
    const { formula, isCapped, conjunctions } = await weigher.direct(fact);
    const [left, right] = [fact[0], fact[2]].map((end) => this.workspace.store.terms.term(end).value);
    if (!decisions || decisions.on(left!, right!)) return { formula, isCapped };
    const branches = weigher.branchesOf({ conjunctions, isCapped });
    const kept = conjunctions.filter((_, at) => !restsOnRejection(branches[at]!.proof, decisions));
    return kept.length === conjunctions.length
      ? { formula, isCapped }
      : { formula: formulaOf({ conjunctions: kept, isCapped }), isCapped, isPruned: true };
  }
}
