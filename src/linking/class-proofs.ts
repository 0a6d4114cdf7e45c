import type { PairDecisions } from '../calls/call.js';
import type { Pair } from '../clustering/evidence.js';
import type { GatheredClass } from '../clustering/gathering.js';
import { PathProofs } from '../clustering/path-proofs.js';
import { ScoredGraph, type Scores } from '../clustering/scored-graph.js';
import type { Proof } from '../engine/proofs/proof.js';
import { RuleMatcher } from '../engine/proofs/rule-matcher.js';
import type { Weigher } from '../probability/weigher.js';
import { modelOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { groundsIn } from './links.js';

interface Finder {
  readonly name: string;
  readonly matcher: RuleMatcher;
}

const finders = new WeakMap<Workspace, Finder[]>();

/** In the order of the file. Which rule fired first in the run is a matter of chance. */
function findersIn(workspace: Workspace): Finder[] {
  const { program, runtime } = workspace;
  if (!finders.has(workspace))
    finders.set(
      workspace,
      program.rules
        .filter(modelOf)
        .map((rule) => ({ name: rule.name, matcher: new RuleMatcher(rule, rule.head[0]!, runtime) })),
    );
  return finders.get(workspace)!;
}

/** Where one model scores all the links, the first rule that finds a pair stands for its proof, at far less cost. */
export function finderOf(
  one: TermId,
  other: TermId,
  workspace: Workspace,
  weigher: Weigher,
): string | undefined {
  const { store, program } = workspace;
  const { sameAs } = program.identity;
  const facts = (
    [
      [one, sameAs, other],
      [other, sameAs, one],
    ] as const
  ).filter((fact) => store.rowOf(fact) >= 0);
  const scoring = weigher.soleScoring(sameAs);
  return facts.some((fact) => scoring?.isOnlyScored(store.rowOf(fact)))
    ? findersIn(workspace).find(({ matcher }) => facts.some((fact) => matcher.find(fact, Infinity)))?.name
    : undefined;
}

/** The proofs of what was decided in one class. */
export class ClassProofs {
  private graph: ScoredGraph | undefined;
  private readonly paths: PathProofs;

  constructor(
    private readonly found: GatheredClass,
    private readonly clusterOf: Int32Array,
    private readonly scores: Scores,
    private readonly workspace: Workspace,
    private readonly weigher: Weigher,
    private readonly isExact: boolean,
    decisions?: PairDecisions,
  ) {
    this.paths = new PathProofs(workspace, weigher, decisions);
  }

  async same({ left, right }: Pair): Promise<Proof> {
    if (this.isExact) return this.weighed({ left, right }, this.workspace.program.identity.sameAs);
    const graph = (this.graph ??= new ScoredGraph(this.found, this.scores));
    // A link for review leads from one cluster into another.
    const within = this.clusterOf[left] === this.clusterOf[right] ? this.clusterOf : undefined;
    const isDirect = !within && graph.edgesAt[left]!.some((edge) => edge.right === right);
    const inside = within && graph.pathsFrom(left, within, 0);
    const way = isDirect
      ? [left, right].map((end) => this.found.members[end]!.id)
      : PathProofs.along(
          inside?.has(right) ? inside : graph.pathsFrom(left, new Int32Array(this.clusterOf.length), 0),
          right,
          this.found,
        );
    return (await this.paths.same(way)).proof;
  }

  /** The rules that a link rests on. */
  async grounds(pair: Pair): Promise<string> {
    const { found, workspace, weigher } = this;
    const finder = finderOf(found.members[pair.left]!.id, found.members[pair.right]!.id, workspace, weigher);
    return finder ?? groundsIn(await this.same(pair), workspace);
  }

  async different(pair: Pair): Promise<Proof> {
    const { members } = this.found;
    if (this.isExact) return this.weighed(pair, this.workspace.program.identity.differentFrom);
    return (await this.paths.different([members[pair.left]!.id], [members[pair.right]!.id])).proof;
  }

  private async weighed({ left, right }: Pair, predicate: TermId): Promise<Proof> {
    const { members } = this.found;
    return this.weigher.branchesOf(
      await this.weigher.weigh([members[left]!.id, predicate, members[right]!.id]),
    )[0]!.proof;
  }
}
