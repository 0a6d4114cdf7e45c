import type { PairDecisions } from '../calls/call.js';
import type { Pair } from '../clustering/evidence.js';
import type { GatheredClass } from '../clustering/gathering.js';
import { PathProofs } from '../clustering/path-proofs.js';
import { ScoredGraph, type Scores } from '../clustering/scored-graph.js';
import type { Proof } from '../engine/proofs/proof.js';
import type { Weigher } from '../probability/weigher.js';
import { modelOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { groundsIn } from './links.js';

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

  /** The rules that a link rests on. Where one model scores them all, the rule that found the pair will do. */
  async grounds(pair: Pair): Promise<string> {
    const { store, program } = this.workspace;
    const { sameAs } = program.identity;
    const ends = [pair.left, pair.right].map((end) => this.found.members[end]!.id);
    const rows = [ends, ends.toReversed()].map(([one, other]) => store.rowOf([one!, sameAs, other!]));
    const causes = rows.filter((row) => row >= 0).map((row) => store.relation(sameAs).history.causeOf(row));
    const finder = this.weigher.soleScoring(sameAs)
      ? program.unfolded.find((rule) => causes.includes(rule.cause) && modelOf(rule))
      : undefined;
    return finder?.name ?? groundsIn(await this.same(pair), this.workspace);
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
