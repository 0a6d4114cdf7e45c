/** The sameAs facts among the members of one class, member by member. */
import type { Scoring } from '../probability/grounding.js';
import type { Relation } from '../store/relation.js';
import type { TermId } from '../terms/dictionary.js';

export class ClassLinks {
  private readonly positions = new Map<TermId, number>();
  /** For each member, the last left end that was found linked to it, and whether a score alone stands behind that. */
  private readonly lastLeft: number[];
  private readonly onlyScored: boolean[];

  constructor(
    private readonly links: Relation,
    private readonly members: readonly { readonly id: TermId }[],
    private readonly scoring: Scoring | undefined,
  ) {
    members.forEach(({ id }, position) => this.positions.set(id, position));
    this.lastLeft = members.map(() => -1);
    this.onlyScored = members.map(() => false);
  }

  /** The later members that are linked to this one in either direction, in order. Ask once for each. */
  rightsOf(left: number): number[] {
    const { links, lastLeft, onlyScored, scoring } = this;
    const rights: number[] = [];
    for (let column = 0; column < 2; column++) {
      for (const row of links.rowsAt(column, this.members[left]!.id)) {
        const right = this.positions.get(links.at(row, 1 - column)) ?? -1;
        if (right <= left) continue;
        if (lastLeft[right] !== left) {
          lastLeft[right] = left;
          onlyScored[right] = scoring !== undefined;
          rights.push(right);
        }
        onlyScored[right] &&= scoring!.isOnlyScored(row);
      }
    }
    return rights.sort((one, other) => one - other);
  }

  /** Of one of the latest `rightsOf`. */
  isOnlyScored(right: number): boolean {
    return this.onlyScored[right]!;
  }
}
