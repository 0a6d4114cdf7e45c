/** What `link` decided, row by row. */
import { byText, entryOf } from '../../collections.js';
import type { Link } from '../../entities/link.js';
import { siteOf } from '../../terms/addresses.js';
import type { LinkRun } from '../links.js';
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

interface Match {
  readonly iri: string;
  readonly link: Link;
}

export class RowMatches {
  /** Whether the links lead to other rows of the table, and not to a target. */
  readonly isDeduplicating: boolean;
  private readonly matches: Readonly<Record<'linked' | 'conflict' | 'review', ReadonlyMap<string, Match[]>>>;
  private readonly described = new Map<string, boolean>();

  constructor(
    private readonly table: UserTable,
    private readonly run: LinkRun,
    hasOtherSources: boolean,
  ) {
    const { links, review, conflicts } = run.result;
    const withheld = conflicts.flatMap((conflict) => conflict.withheld);
    const own = new Set(table.rows.flatMap(({ entity }) => entity?.iri ?? []));
    const endsInside = ({ left, right }: Link): number =>
      Number(own.has(left.value)) + Number(own.has(right.value));
    const all = [links, review, withheld].flat();
    this.isDeduplicating =
      !all.some((link) => endsInside(link) === 1) &&
      (!hasOtherSources || all.some((link) => endsInside(link) === 2));
    const byRow = (some: readonly Link[]): Map<string, Match[]> => {
      const found = new Map<string, Match[]>();
      for (const link of some.filter((each) => endsInside(each) === (this.isDeduplicating ? 2 : 1))) {
        entryOf(found, link.left.value, () => []).push({ iri: link.right.value, link });
        entryOf(found, link.right.value, () => []).push({ iri: link.left.value, link });
      }
      return found;
    };
    this.matches = { linked: byRow(links), conflict: byRow(withheld), review: byRow(review) };
  }

  of(iri: string): RowMatch {
    const kind = (['linked', 'conflict', 'review'] as const).find((status) => this.matches[status].has(iri));
    const isDoubtful = kind !== 'linked' && kind !== 'conflict' && this.run.mayLackLinks(iri);
    if (!kind) return { status: isDoubtful ? 'incomplete' : 'none' };
    const [best, ...others] = this.matches[kind]
      .get(iri)!
      .toSorted(
        (one, other) =>
          (other.link.probability ?? 1) - (one.link.probability ?? 1) ||
          Number(this.isDescribed(other.iri)) - Number(this.isDescribed(one.iri)) ||
          byText(one.iri, other.iri),
      );
    const hasRival =
      kind === 'linked' &&
      !this.isDeduplicating &&
      others.some((other) => siteOf(other.iri) === siteOf(best!.iri));
    return { status: isDoubtful ? 'incomplete' : kind, best, hasRival };
  }

  /** For each row's entity, the id of the first row that links lead to from it. */
  clusterIds(): Map<string, string> {
    const ids = new Map<string, string>();
    for (const { iri, id } of this.table.rows.flatMap(({ entity }) => entity ?? [])) {
      const cluster = new Set(ids.has(iri) ? [] : [iri]);
      for (const member of cluster) {
        ids.set(member, id);
        for (const match of this.matches.linked.get(member) ?? []) cluster.add(match.iri);
      }
    }
    return ids;
  }

  /** An entity that the rules compared comes before a mere alias of it. */
  private isDescribed(iri: string): boolean {
    const { store, program, addresses } = this.run.workspace;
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
