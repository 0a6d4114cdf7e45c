/** The provenance of every possible link. It is enough to decide again under other weights, with no reasoning. */
import { groupBy } from '../collections.js';
import type { Link } from '../entities/link.js';
import { Diagram, type Formula, rounded } from '../probability/diagram.js';
import type { Event, EventId } from '../probability/events.js';
import { factory } from '../terms/term-text.js';
import type { LinkRequest } from './options.js';

export interface Candidate {
  readonly left: string;
  readonly right: string;
  /** The data sets that the two belong to. */
  readonly sides: readonly [string, string];
  readonly same: Formula;
  readonly different: Formula;
  readonly isLowerBound: boolean;
}

export interface Evidence {
  readonly events: readonly Event[];
  /** Sorted. */
  readonly candidates: readonly Candidate[];
  readonly entities: number;
  readonly complete: boolean;
  readonly warnings: readonly string[];
}

/** Under `oneToOne` an entity has one link into each other data set, and none within its own. */
type Policy = Pick<LinkRequest, 'threshold' | 'oneToOne'> & Partial<Pick<LinkRequest, 'reviewThreshold'>>;

export interface Sorted {
  readonly links: Link[];
  readonly review: Link[];
  readonly conflicts: Link[];
}

interface Scored {
  readonly candidate: Candidate;
  readonly same: number;
  readonly different: number;
}

/** The candidates, ready to be scored under any weights. */
export class Scorer {
  private readonly diagrams: (readonly [same: Diagram, different: Diagram])[];

  constructor(readonly evidence: Evidence) {
    this.diagrams = evidence.candidates.map(({ same, different }) => [
      new Diagram(same),
      new Diagram(different),
    ]);
  }

  /** `weights` replace the probabilities of rules, by name. */
  weightsFor(weights: ReadonlyMap<string, number>): (event: EventId) => number {
    const all = this.evidence.events.map(
      ({ kind, label, probability }) => (kind === 'rule' ? weights.get(label) : undefined) ?? probability,
    );
    return (event) => all[event]!;
  }

  diagramOf(position: number): Diagram {
    return this.diagrams[position]![0];
  }

  decide(policy: Policy, weights: ReadonlyMap<string, number> = new Map()): Sorted {
    const { threshold, reviewThreshold = threshold, oneToOne } = policy;
    const weightOf = this.weightsFor(weights);
    const scored = this.evidence.candidates.map((candidate, position): Scored => {
      const [same, different] = this.diagrams[position]!.map((diagram) =>
        rounded(diagram.probability(weightOf)),
      );
      return { candidate, same: same!, different: different! };
    });
    const passes = (probability: number, bound: number): boolean => probability > 0 && probability >= bound;
    const possible = scored.filter(
      ({ same, candidate: { sides } }) =>
        passes(same, Math.min(reviewThreshold, threshold)) && !(oneToOne && sides[0] === sides[1]),
    );
    const open = possible.filter(({ different }) => !passes(different, threshold));
    const strong = open.filter(({ same }) => same >= threshold);
    const accepted = oneToOne ? bestMatching(strong) : new Set(strong);
    return {
      links: open.filter((each) => accepted.has(each)).map(toLink),
      review: open.filter((each) => !accepted.has(each)).map(toLink),
      conflicts: possible
        .filter(({ same, different }) => same >= threshold && passes(different, threshold))
        .map(toLink),
    };
  }
}

/** The likeliest links first. Where two are equally likely for one entity, nothing tells which, so neither is taken. */
function bestMatching(links: readonly Scored[]): Set<Scored> {
  const placesOf = ({ candidate: { left, right, sides } }: Scored): string[] => [
    `${left} ${sides[1]}`,
    `${right} ${sides[0]}`,
  ];
  const taken = new Set<string>();
  const accepted = new Set<Scored>();
  for (const equals of groupBy(
    links.toSorted((one, other) => other.same - one.same),
    ({ same }) => same,
  ).values()) {
    const free = equals.filter((link) => placesOf(link).every((place) => !taken.has(place)));
    const claims = groupBy(free.flatMap(placesOf), String);
    for (const link of free)
      if (placesOf(link).every((place) => claims.get(place)!.length === 1)) accepted.add(link);
    for (const place of claims.keys()) taken.add(place);
  }
  return accepted;
}

function toLink({ candidate, same, different }: Scored): Link {
  return {
    left: factory.namedNode(candidate.left),
    right: factory.namedNode(candidate.right),
    probability: same,
    ...(different > 0 && { differentProbability: different }),
    ...(candidate.isLowerBound && { lowerBound: true }),
  };
}
