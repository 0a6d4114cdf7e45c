/** The links, those for review and those withheld, by the entities at their ends. */
import { entryOf, pairKey } from '../../collections.js';
import { type Link, sortedLinks } from '../../entities/link.js';
import { toText } from '../../terms/term-text.js';
import { type Conflict, type DeclinedMerge, type LinkRun, type Outcome, sortedConflicts } from '../links.js';

export interface Entry {
  readonly kind: 'linked' | 'conflict' | 'review';
  readonly link: Link;
  readonly declined?: DeclinedMerge;
  readonly conflict?: Conflict;
  /** What made it, and so can tell its rules. */
  readonly origin: Pick<LinkRun, 'groundsOf'>;
}

export const otherEnd = ({ left, right }: Link, iri: string): string =>
  left.value === iri ? right.value : left.value;

const homeOf = ({ left }: Conflict): string => (left.termType === 'NamedNode' ? left.value : toText(left));

export class LinkIndex {
  private readonly entries = new Map<string, Entry[]>();
  private readonly conflicts = new Map<string, Conflict[]>();

  at(iri: string): readonly Entry[] {
    return this.entries.get(iri) ?? [];
  }

  /** With `within`, only what has an end there. */
  add(outcome: Outcome, origin: Entry['origin'], within?: ReadonlySet<string>): void {
    const put = (entry: Entry): void => {
      const { left, right } = entry.link;
      if (within && !within.has(left.value) && !within.has(right.value)) return;
      entryOf(this.entries, left.value, () => []).push(entry);
      entryOf(this.entries, right.value, () => []).push(entry);
    };
    const keyOf = ({ left, right }: Link): string => pairKey(left.value, right.value);
    const declined = new Map(outcome.declined.map((merge) => [keyOf(merge), merge]));
    for (const link of outcome.links) put({ kind: 'linked', link, origin });
    for (const link of outcome.review)
      put({ kind: 'review', link, origin, declined: declined.get(keyOf(link)) });
    for (const conflict of outcome.conflicts) {
      if (within && !within.has(homeOf(conflict))) continue;
      entryOf(this.conflicts, homeOf(conflict), () => []).push(conflict);
      for (const link of conflict.withheld) put({ kind: 'conflict', link, origin, conflict });
    }
  }

  /** Takes out all that has an end among these entities. */
  remove(iris: ReadonlySet<string>): void {
    for (const neighbour of this.around(iris))
      if (!iris.has(neighbour))
        this.entries.set(
          neighbour,
          this.at(neighbour).filter(({ link }) => !iris.has(otherEnd(link, neighbour))),
        );
    for (const iri of iris) for (const map of [this.entries, this.conflicts]) map.delete(iri);
  }

  /** The entities at the other ends. */
  around(iris: Iterable<string>): Set<string> {
    const others = new Set<string>();
    for (const iri of iris) for (const { link } of this.at(iri)) others.add(otherEnd(link, iri));
    return others;
  }

  /** Of all entities, or of those that begin at some. */
  outcome(iris?: ReadonlySet<string>): Outcome {
    const entries = [...(iris ?? this.entries.keys())].flatMap((iri) =>
      this.at(iri).filter(({ link }) => link.left.value === iri),
    );
    const linksOf = (wanted: Entry['kind']): Link[] =>
      sortedLinks([entries.filter(({ kind }) => kind === wanted).map(({ link }) => link)]);
    return {
      links: linksOf('linked'),
      review: linksOf('review'),
      declined: sortedLinks([entries.flatMap(({ declined }) => declined ?? [])]),
      conflicts: sortedConflicts(
        [...(iris ?? this.conflicts.keys())].flatMap((iri) => this.conflicts.get(iri) ?? []),
      ),
    };
  }
}
