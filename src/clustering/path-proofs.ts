/** Proofs in a class that is too large to weigh through every path: the likeliest path, link by link. */
import type { PairDecisions } from '../calls/call.js';
import type { IdentityRole } from '../engine/program/identity-rules.js';
import { rounded } from '../probability/diagram.js';
import type { Branch, Weigher } from '../probability/weigher.js';
import type { Workspace } from '../sources/workspace.js';
import type { Triple } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import type { GatheredClass } from './gathering.js';
import type { Path } from './scored-graph.js';

export class PathProofs {
  constructor(
    private readonly workspace: Workspace,
    private readonly weigher: Weigher,
    private readonly decisions?: PairDecisions,
  ) {}

  /** The members from the source of the paths to `end`. */
  static along(paths: ReadonlyMap<number, Path>, end: number, { members }: GatheredClass): TermId[] {
    const way: TermId[] = [];
    for (let member = end; member >= 0; member = paths.get(member)!.before) way.push(members[member]!.id);
    return way.reverse();
  }

  /** By halves, so that a long path makes a shallow proof. */
  async same(way: readonly TermId[]): Promise<Branch> {
    const { sameAs } = this.workspace.program.identity;
    if (way.length === 2) return this.direct([way[0]!, sameAs, way[1]!]);
    const middle = way.length >> 1;
    return this.step(
      'transitivity',
      [way[0]!, sameAs, way.at(-1)!],
      await this.same(way.slice(0, middle + 1)),
      await this.same(way.slice(middle)),
    );
  }

  /** The first way ends where a difference begins, and the second begins where it ends. */
  async different(near: readonly TermId[], far: readonly TermId[]): Promise<Branch> {
    const { differentFrom } = this.workspace.program.identity;
    let branch = await this.direct([near.at(-1)!, differentFrom, far[0]!]);
    if (near.length > 1)
      branch = this.step('carryLeft', [near[0]!, differentFrom, far[0]!], await this.same(near), branch);
    return far.length > 1
      ? this.step('carryRight', [near[0]!, differentFrom, far.at(-1)!], branch, await this.same(far))
      : branch;
  }

  private async direct(fact: Triple): Promise<Branch> {
    const { decisions, workspace } = this;
    const quad = workspace.store.terms.quad(fact);
    const isLink = fact[1] === workspace.program.identity.sameAs;
    if (isLink && decisions?.on(quad.subject.value, quad.object.value) === 'accept')
      return { probability: 1, events: [], proof: { fact: quad, source: decisions.file } };
    const { conjunctions, isCapped } = await this.weigher.direct(fact);
    return this.weigher.branchesOf({ conjunctions: conjunctions.slice(0, 1), isCapped })[0]!;
  }

  private step(role: IdentityRole, fact: Triple, ...premises: Branch[]): Branch {
    const { store, program } = this.workspace;
    const events = [
      ...new Map(
        premises.flatMap((premise) => premise.events).map((event) => [`${event.kind} ${event.label}`, event]),
      ).values(),
    ];
    return {
      probability: rounded(events.reduce((product, { probability }) => product * probability, 1)),
      events,
      proof: {
        fact: store.terms.quad(fact),
        rule: program.identity.names[role],
        premises: premises.map(({ proof }) => proof),
      },
    };
  }
}
