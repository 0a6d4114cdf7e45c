import { entryOf, groupBy, pairKey } from '../collections.js';
import type { Link } from '../entities/link.js';
import { EQUALITIES, type Mapping } from '../sources/files/mappings/mapping.js';
import { siteOf } from '../terms/addresses.js';
import { DIFFERENT_FROM } from '../terms/vocabulary.js';
import { type ClusterScore, clusterScore, Components } from './gold-clusters.js';

export interface Score {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  readonly correct: number;
  readonly wrong: number;
  readonly missed: number;
  /** Links that the gold says nothing of, such as those between two sites that no gold link connects. */
  readonly unjudged: number;
  /** Absent where the gold is review decisions, which judge only their own pairs. */
  readonly clusters?: ClusterScore;
}

export const namespaceOf = (iri: string): string =>
  iri.slice(0, Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/')) + 1 || iri.lastIndexOf(':') + 1);

export const isJudgement = ({ relation }: Mapping): boolean =>
  EQUALITIES.has(relation) || relation === DIFFERENT_FROM;

/** Which kinds of IRI the gold pairs with which. */
class Connections {
  private readonly partners = new Map<string, Set<string>>();

  add(one: string, other: string): void {
    entryOf(this.partners, one, () => new Set()).add(other);
    entryOf(this.partners, other, () => new Set()).add(one);
  }

  of(kind: string): ReadonlySet<string> {
    return this.partners.get(kind) ?? new Set();
  }
}

/**
 * The clusters that the mappings imply. Every pair within one is right. It is also wanted, and so missed if it is not
 * found, if the gold pairs its two namespaces anywhere: a gold between two catalogues asks for no link within one.
 * An entity that is paired with itself is only named.
 */
export class Gold {
  private readonly same = new Components();
  private readonly refuted = new Map<string, Mapping>();
  private readonly sites = new Connections();
  private readonly namespaces = new Connections();
  /** The number of wanted pairs. */
  readonly size: number;

  /** With `judgesOnlyItsPairs`, as for review decisions, any other pair may be right or wrong. */
  constructor(
    mappings: readonly Mapping[],
    private readonly judgesOnlyItsPairs: boolean = false,
  ) {
    const judgements = mappings.filter(isJudgement);
    for (const mapping of judgements) {
      const { subject, relation, object } = mapping;
      if (subject !== object) this.sites.add(siteOf(subject), siteOf(object));
      if (relation === DIFFERENT_FROM) {
        if (subject !== object) this.refuted.set(pairKey(subject, object), mapping);
        for (const iri of [subject, object]) this.same.join(iri, iri);
      } else {
        this.same.join(subject, object);
        if (subject !== object) this.namespaces.add(namespaceOf(subject), namespaceOf(object));
      }
    }
    this.size = this.wantedWithin(this.same);
  }

  get named(): Iterable<string> {
    return this.same.members;
  }

  /** The wanted pairs, each as its `pairKey`. They are not held, since there may be millions. */
  get pairs(): Iterable<string> {
    return this.wantedPairs();
  }

  /** A partial gold judges only the links of entities that it names. */
  judges(left: string, right: string, isPartial: boolean = false): boolean {
    if (this.has(left, right)) return true;
    if (this.judgesOnlyItsPairs) return this.refutes(left, right);
    return (
      this.sites.of(siteOf(left)).has(siteOf(right)) &&
      (!isPartial || this.same.has(left) || this.same.has(right))
    );
  }

  /** Whether the gold states or implies the pair. */
  has(left: string, right: string): boolean {
    return left !== right && this.same.rootOf(left) === this.same.rootOf(right) && !this.refutes(left, right);
  }

  /** Whether the pair is one of `pairs`. */
  wants(left: string, right: string): boolean {
    return this.has(left, right) && this.asksFor(left, right);
  }

  score(links: readonly Link[], isPartial?: boolean): Score {
    const found = new Components();
    let [judged, correct, unasked] = [0, 0, 0];
    for (const link of links) {
      const [left, right] = [link.left.value, link.right.value];
      const isRight = this.has(left, right);
      if (!isRight && !this.judges(left, right, isPartial)) continue;
      found.join(left, right);
      judged++;
      if (isRight) correct++;
      if (isRight && !this.asksFor(left, right)) unasked++;
    }
    return {
      ...measures(correct, judged, this.size + unasked - this.wantedWithin(this.farEnds(links))),
      unjudged: links.length - judged,
      ...(!this.judgesOnlyItsPairs && { clusters: clusterScore(found, this.same) }),
    };
  }

  /** A link starts at one of the user's entities. Two others that are rightly linked to it are found, but never listed. */
  private farEnds(links: readonly Link[]): Components {
    const starts = new Set(links.map(({ left }) => left.value));
    const outward = links.filter(
      ({ left, right }) => !starts.has(right.value) && this.has(left.value, right.value),
    );
    const ends = new Components();
    for (const [first, ...others] of groupBy(outward, ({ left }) => left.value).values())
      for (const { right } of others) ends.join(first!.right.value, right.value);
    return ends;
  }

  /** The number of wanted pairs within these parts of the gold's clusters. */
  private wantedWithin(parts: Components): number {
    let pairs = 0;
    for (const [ones, others] of this.blocks(parts))
      pairs += ones === others ? (ones.length * (ones.length - 1)) / 2 : ones.length * others.length;
    for (const { subject, object } of this.refuted.values())
      if (parts.rootOf(subject) === parts.rootOf(object) && this.asksFor(subject, object)) pairs--;
    return pairs;
  }

  private asksFor(left: string, right: string): boolean {
    return this.namespaces.of(namespaceOf(left)).has(namespaceOf(right));
  }

  private refutes(left: string, right: string): boolean {
    return this.refuted.size > 0 && this.refuted.has(pairKey(left, right));
  }

  /** For each cluster and each two namespaces that the gold pairs, the members in the one and in the other. */
  private *blocks(parts: Components): Generator<[string[], string[]]> {
    for (const cluster of parts.clusters()) {
      const members = groupBy(cluster, namespaceOf);
      for (const [namespace, ones] of members) {
        const partners = this.namespaces.of(namespace);
        for (const partner of partners.size < members.size ? partners : members.keys())
          if (namespace <= partner && partners.has(partner) && members.has(partner))
            yield [ones, members.get(partner)!];
      }
    }
  }

  private *wantedPairs(): Generator<string> {
    for (const [ones, others] of this.blocks(this.same))
      for (const [position, one] of ones.entries())
        for (const other of ones === others ? others.slice(position + 1) : others)
          if (!this.refutes(one, other)) yield pairKey(one, other);
  }
}

export function measures(correct: number, found: number, wanted: number): Omit<Score, 'unjudged'> {
  const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
  return {
    precision: ratio(correct, found),
    recall: ratio(correct, wanted),
    f1: ratio(2 * correct, found + wanted),
    correct,
    wrong: found - correct,
    missed: wanted - correct,
  };
}
