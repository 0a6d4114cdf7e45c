import { pairKey } from '../collections.js';
import type { Link } from '../entities/link.js';
import { EQUALITIES, type Mapping } from '../sources/files/mappings/mapping.js';
import { siteOf } from '../terms/addresses.js';
import { DIFFERENT_FROM } from '../terms/vocabulary.js';

export interface Score {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  readonly correct: number;
  readonly wrong: number;
  readonly missed: number;
  /** Links that the gold says nothing of, such as those between two sites that no gold link connects. */
  readonly unjudged: number;
}

export const isJudgement = ({ relation }: Mapping): boolean =>
  EQUALITIES.has(relation) || relation === DIFFERENT_FROM;

/** The pairs that the mappings call equal, in either order. An entity that is paired with itself is only named. */
export class Gold {
  readonly pairs = new Set<string>();
  private readonly refuted = new Set<string>();
  readonly named = new Set<string>();
  private readonly sites = new Set<string>();

  /** With `judgesOnlyItsPairs`, as for review decisions, any other pair may be right or wrong. */
  constructor(
    mappings: readonly Mapping[],
    private readonly judgesOnlyItsPairs: boolean = false,
  ) {
    for (const { subject, relation, object } of mappings.filter(isJudgement)) {
      this.named.add(subject).add(object);
      if (subject === object) continue;
      (relation === DIFFERENT_FROM ? this.refuted : this.pairs).add(pairKey(subject, object));
      this.sites.add(pairKey(siteOf(subject), siteOf(object)));
    }
  }

  /** A partial gold judges only the links of entities that it names. */
  judges(left: string, right: string, isPartial: boolean = false): boolean {
    if (this.judgesOnlyItsPairs) return this.has(left, right) || this.refuted.has(pairKey(left, right));
    return (
      this.sites.has(pairKey(siteOf(left), siteOf(right))) &&
      (!isPartial || this.named.has(left) || this.named.has(right))
    );
  }

  has(left: string, right: string): boolean {
    return this.pairs.has(pairKey(left, right));
  }

  score(links: readonly Link[], isPartial?: boolean): Score {
    const judged = links.filter(({ left, right }) => this.judges(left.value, right.value, isPartial));
    const correct = judged.filter(({ left, right }) => this.has(left.value, right.value)).length;
    return { ...measures(correct, judged.length, this.pairs.size), unjudged: links.length - judged.length };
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
