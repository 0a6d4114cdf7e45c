/** The engine applies the identity rules to whole classes. For a proof, this spells out their single steps. */
import type { Fact, Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { SAME_AS_CLOSURE } from '../program/engine-rule.js';
import type { IdentityRole, IdentityRules } from '../program/identity-rules.js';
import { type Derivation, factOf, type Inference } from './derivation.js';

export class IdentitySteps {
  constructor(
    private readonly rules: IdentityRules,
    private readonly store: Store,
  ) {}

  /** `from sameAs to`, along a shortest path of the links that were known before `epoch`. */
  same(from: TermId, to: TermId, epoch: number): Derivation {
    return this.joined(this.path(from, to, epoch));
  }

  reflexive(entity: TermId): Inference {
    return this.step('reflexivity', [entity, this.rules.sameAs, entity]);
  }

  /** `left differentFrom right`, from a difference between members of their classes. */
  different(left: TermId, right: TermId, known: Derivation, isReversed: boolean, epoch: number): Derivation {
    const apart = (one: TermId, other: TermId): Fact => [one, this.rules.differentFrom, other];
    const [subject, , object] = factOf(known);
    const [near, far] = isReversed ? [object, subject] : [subject, object];
    let derivation = near === subject ? known : this.step('differentSymmetry', apart(near, far), known);
    if (near !== left)
      derivation = this.step('carryLeft', apart(left, far), this.same(left, near, epoch), derivation);
    if (far !== right)
      derivation = this.step('carryRight', apart(left, right), derivation, this.same(far, right, epoch));
    return derivation;
  }

  private step(role: IdentityRole, fact: Fact, ...premises: Derivation[]): Inference {
    return { fact, rule: this.rules.names[role], premises };
  }

  /** By halves, so that a long path makes a shallow proof. */
  private joined(links: readonly Derivation[]): Derivation {
    if (links.length === 1) return links[0]!;
    const middle = Math.ceil(links.length / 2);
    const [first, second] = [this.joined(links.slice(0, middle)), this.joined(links.slice(middle))];
    return this.step('transitivity', [factOf(first)[0], this.rules.sameAs, factOf(second)[2]], first, second);
  }

  /** Breadth first. The start is not marked as reached, so that a path from an entity to itself is a round trip. */
  private path(from: TermId, to: TermId, epoch: number): Derivation[] {
    const { sameAs } = this.rules;
    const links = this.store.relation(sameAs);
    const end = links.sizeBefore(epoch);
    const reachedBy = new Map<TermId, Derivation>();
    const queue = [from];
    for (const entity of queue) {
      for (const column of [0, 1]) {
        for (const row of links.rowsWith([column], [entity])) {
          const next = links.at(row, 1 - column);
          if (row >= end || reachedBy.has(next) || links.history.causeOf(row) === SAME_AS_CLOSURE) continue;
          const link: Fact = [entity, sameAs, next];
          reachedBy.set(next, column === 0 ? link : this.step('sameSymmetry', link, [next, sameAs, entity]));
          queue.push(next);
        }
      }
      if (reachedBy.has(to)) break;
    }
    const path = [reachedBy.get(to)!];
    for (let entity = factOf(path[0]!)[0]; entity !== from; entity = factOf(path.at(-1)!)[0])
      path.push(reachedBy.get(entity)!);
    return path.reverse();
  }
}
