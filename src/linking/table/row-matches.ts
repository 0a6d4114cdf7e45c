/** What `link` decided, row by row. */
import { byText, entryOf } from '../../collections.js';
import { siteOf } from '../../terms/addresses.js';
import type { DecidedLinks } from '../decided/decided-links.js';
import { type Entry, otherEnd } from '../decided/link-index.js';
import type { UserTable } from './user-table.js';

export const STATUSES = ['linked', 'review', 'conflict', 'none', 'incomplete'] as const;
export type Status = (typeof STATUSES)[number];

export interface RowMatch {
  readonly status: Status;
  /** The linked or likeliest entity, and the link to it. */
  readonly best?: Match;
  /** Whether the row is linked to another entity of the same site too. */
  readonly hasRival?: boolean;
}

export interface Match extends Entry {
  readonly iri: string;
}

export const KINDS = ['linked', 'conflict', 'review'] as const;

export class RowMatches {
  /** Whether the links lead to other rows of the table, and not to a target. */
  isDeduplicating: boolean = false;
  private readonly described = new Map<string, boolean>();
  /** How many ends the undecided links have among the rows. */
  private readonly shapes: ReadonlySet<number>;

  constructor(
    private readonly own: ReadonlySet<string>,
    private readonly links: DecidedLinks,
    private readonly hasOtherSources: boolean,
  ) {
    const { result } = links.undecided;
    const all = [result.links, result.review, ...result.conflicts.map(({ withheld }) => withheld)].flat();
    this.shapes = new Set(all.map(({ left, right }) => this.endsInside(left.value, right.value)));
    this.reconsider();
  }

  /** After a decision. Tells whether `isDeduplicating` has changed. */
  reconsider(): boolean {
    const shapes = new Set(this.shapes);
    for (const { left, right, decision } of this.links.decisions.all)
      if (decision === 'accept') shapes.add(this.endsInside(left, right));
    const before = this.isDeduplicating;
    this.isDeduplicating = !shapes.has(1) && (!this.hasOtherSources || shapes.has(2));
    return before !== this.isDeduplicating;
  }

  /** Whether a row can be matched to it. */
  isMatchable(iri: string): boolean {
    return this.own.has(iri) === this.isDeduplicating;
  }

  /** The best first. */
  matchesOf(iri: string, wanted: Entry['kind']): Match[] {
    const isAccepted = (match: Match): number => Number(this.links.decisions.on(iri, match.iri) === 'accept');
    return this.links
      .at(iri)
      .filter(({ kind, link }) => kind === wanted && this.isMatchable(otherEnd(link, iri)))
      .map((entry): Match => ({ ...entry, iri: otherEnd(entry.link, iri) }))
      .sort(
        (one, other) =>
          isAccepted(other) - isAccepted(one) ||
          (other.link.probability ?? 1) - (one.link.probability ?? 1) ||
          Number(this.isDescribed(other.iri)) - Number(this.isDescribed(one.iri)) ||
          byText(one.iri, other.iri),
      );
  }

  of(iri: string): RowMatch {
    let matches: Match[] = [];
    const kind = KINDS.find((each) => (matches = this.matchesOf(iri, each)).length > 0);
    const isDoubtful = kind !== 'linked' && kind !== 'conflict' && this.links.undecided.mayLackLinks(iri);
    if (!kind) return { status: isDoubtful ? 'incomplete' : 'none' };
    const [best, ...others] = matches;
    const hasRival =
      kind === 'linked' &&
      !this.isDeduplicating &&
      others.some((other) => siteOf(other.iri) === siteOf(best!.iri));
    return { status: isDoubtful ? 'incomplete' : kind, best, hasRival };
  }

  /** For each row's entity, the id of the first row that links lead to from it. */
  clusterIds(table: UserTable): Map<string, string> {
    const ids = new Map<string, string>();
    for (const { iri, id } of table.rows.flatMap(({ entity }) => entity ?? [])) {
      if (!ids.has(iri)) for (const member of this.clusterOf(iri)) ids.set(member, id);
    }
    return ids;
  }

  /** The rows that links lead to from this one, which comes first. */
  clusterOf(iri: string): Set<string> {
    const cluster = new Set([iri]);
    for (const member of cluster)
      for (const { kind, link } of this.links.at(member))
        if (kind === 'linked' && this.own.has(otherEnd(link, member))) cluster.add(otherEnd(link, member));
    return cluster;
  }

  private endsInside(left: string, right: string): number {
    return Number(this.own.has(left)) + Number(this.own.has(right));
  }

  /** An entity that the rules compared comes before a mere alias of it. */
  private isDescribed(iri: string): boolean {
    const { store, program, addresses } = this.links.findings.workspace;
    return entryOf(this.described, iri, () =>
      [...store.properties.keys()].some(
        (predicate) =>
          predicate !== program.identity.sameAs &&
          predicate !== addresses?.predicate &&
          store.objectsOf(store.terms.iri(iri), predicate).length > 0,
      ),
    );
  }
}
