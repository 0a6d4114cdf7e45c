/**
 * Every way to derive a fact, found backwards in a store that already holds all that is possible. A node is a
 * fact, or under the identity rules one of the stages by which they reach a fact.
 */
import { entryOf, unique } from '../collections.js';
import type { IdentityRole, IdentityRules } from '../engine/program/identity-rules.js';
import type { Rule } from '../rules/rule.js';
import type { Store, Fact } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import type { EventId } from './events.js';

export interface Node {
  readonly fact: Fact;
  /** Called once. */
  readonly expand: () => Step[];
}

/** One way to get a node's fact. With no `rule` and one premise, it passes that premise on. */
export interface Step {
  readonly events: readonly EventId[];
  readonly premises: readonly Node[];
  readonly rule?: string;
  readonly source?: string;
  readonly probability?: number;
  readonly notes?: readonly string[];
  /** Where the rule has a weight. */
  readonly weighted?: Rule;
  readonly hasSiblingsLeftOut?: boolean;
}

/** The statements and rule instances of a fact, with each premise turned into a node. */
export type Grounder = (fact: Fact, nodeOf: (premise: Fact) => Node) => Step[];

const MOST_LAST_STEPS = 4;

const passing = (premise: Node): Step => ({ events: [], premises: [premise] });

export class GroundGraph {
  private readonly nodes = new Map<string, Node>();
  private readonly distances = new Map<TermId, Map<TermId, number>>();

  /** With `identity`, the identity rules hold beside the user's. */
  constructor(
    private readonly store: Store,
    private readonly ground: Grounder,
    private readonly identity: IdentityRules | undefined,
    private readonly largestWeighedWhole: number,
  ) {}

  nodeOf(fact: Fact): Node {
    const [subject, predicate, object] = fact;
    if (predicate === this.identity?.sameAs) return this.same(subject, object);
    return predicate === this.identity?.differentFrom ? this.different(subject, object) : this.base(fact);
  }

  /** A link or a difference in either direction, by the user's rules alone. */
  directNodeOf(fact: Fact): Node {
    return this.eitherWay(fact, fact[1] === this.identity!.sameAs ? 'sameSymmetry' : 'differentSymmetry');
  }

  private node(stage: string, fact: Fact, expand: () => Step[]): Node {
    return entryOf(this.nodes, `${stage} ${fact.join()}`, () => ({ fact, expand }));
  }

  private step(role: IdentityRole, ...premises: Node[]): Step {
    return { events: [], premises, rule: this.identity!.names[role] };
  }

  private base(fact: Fact): Node {
    return this.node('base', fact, () => this.ground(fact, (premise) => this.nodeOf(premise)));
  }

  private eitherWay(fact: Fact, symmetry: IdentityRole): Node {
    return this.node('either way', fact, () => [
      passing(this.base(fact)),
      this.step(symmetry, this.base([fact[2], fact[1], fact[0]])),
    ]);
  }

  private neighbours(entity: TermId): TermId[] {
    const links = this.store.relation(this.identity!.sameAs);
    return unique(
      [0, 1].flatMap((column) => links.rowsWith([column], [entity]).map((row) => links.at(row, 1 - column))),
    );
  }

  /** The members of the entity's class, each with the fewest links that lead to it. */
  private distancesFrom(entity: TermId): Map<TermId, number> {
    return entryOf(this.distances, entity, () => {
      const distances = new Map([[entity, 0]]);
      for (const [member, distance] of distances)
        for (const neighbour of this.neighbours(member))
          if (!distances.has(neighbour)) distances.set(neighbour, distance + 1);
      return distances;
    });
  }

  private classOf(entity: TermId): Iterable<TermId> {
    return this.distancesFrom(entity).keys();
  }

  /** Where a rule reads a link in a class with many cycles, only a few of the shortest paths are weighed. */
  private lastSteps(from: TermId, to: TermId): [members: TermId[], areAll: boolean] {
    const all = this.neighbours(to);
    const distances = this.distancesFrom(from);
    if (distances.size <= this.largestWeighedWhole) return [all, true];
    const nearer = all
      .filter((last) => distances.get(last)! < Math.max(1, distances.get(to)!) || from === to)
      .slice(0, MOST_LAST_STEPS);
    return [nearer, nearer.length === all.length];
  }

  /** A path from `from` is a shorter one and a link. */
  private same(from: TermId, to: TermId): Node {
    const { sameAs } = this.identity!;
    return this.node('same', [from, sameAs, to], () => {
      const [lasts, areAll] = this.lastSteps(from, to);
      const steps = lasts.flatMap((last) => {
        const link = this.eitherWay([last, sameAs, to], 'sameSymmetry');
        return last === from
          ? passing(link)
          : last === to
            ? []
            : this.step('transitivity', this.same(from, last), link);
      });
      return areAll ? steps : steps.map((step) => ({ ...step, hasSiblingsLeftOut: true }));
    });
  }

  private different(left: TermId, right: TermId): Node {
    const { differentFrom } = this.identity!;
    const fromLeft = (far: TermId): Node =>
      this.node('carried', [left, differentFrom, far], () =>
        Array.from(this.classOf(left), (near) => {
          const difference = this.eitherWay([near, differentFrom, far], 'differentSymmetry');
          return near === left
            ? passing(difference)
            : this.step('carryLeft', this.same(left, near), difference);
        }),
      );
    return this.node('different', [left, differentFrom, right], () =>
      Array.from(this.classOf(right), (far) =>
        far === right
          ? passing(fromLeft(far))
          : this.step('carryRight', fromLeft(far), this.same(far, right)),
      ),
    );
  }
}
