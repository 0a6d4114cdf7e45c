/**
 * How far a decision reaches. A small class is weighed as a whole. In a large one, clusters form only along
 * candidates that reach the threshold, so a region is all that those, and accepted pairs, connect.
 */
import type { PairDecisions } from '../../calls/call.js';
import { type Candidate, type ClassEvidence, inOrder, type Member } from '../../clustering/evidence.js';
import { entryOf } from '../../collections.js';
import type { Formula } from '../../probability/diagram.js';
import type { Findings, FoundClass } from '../findings.js';

interface Place {
  readonly found: FoundClass;
  readonly position: number;
}

export interface Partner {
  readonly iri: string;
  readonly isWanted: boolean;
  readonly probability: number;
  readonly isCertain: boolean;
}

export interface Region {
  readonly iris: ReadonlySet<string>;
  readonly isSmall: boolean;
}

export class Regions {
  private readonly places = new Map<string, Place>();
  private readonly adjacency = new Map<FoundClass, Candidate[][]>();

  constructor(private readonly findings: Findings) {
    this.add(findings.classes());
  }

  add(classes: readonly FoundClass[]): void {
    for (const found of classes)
      for (const [position, { iri }] of found.members.entries())
        if (!this.places.has(iri)) this.places.set(iri, { found, position });
  }

  has(iri: string): boolean {
    return this.places.has(iri);
  }

  /** Those that the rules link it to directly. */
  async partnersOf(iri: string): Promise<Partner[]> {
    const place = this.places.get(iri);
    if (!place) return [];
    return (await this.candidatesAt(place)).map(({ left, right, formula }) => {
      const { iri: other, isWanted } = place.found.members[left + right - place.position]!;
      const probability = this.findings.scores.of(formula);
      return { iri: other, isWanted, probability, isCertain: formula[0]!.length === 0 };
    });
  }

  async regionOf(start: string, threshold: number, decisions: PairDecisions): Promise<Region> {
    const iris = new Set([start]);
    const wholes = new Set<FoundClass>();
    let isSmall = true;
    for (const iri of iris) {
      const found = this.places.get(iri)?.found;
      for (const [other, decision] of decisions.about(iri)) if (decision === 'accept') iris.add(other);
      if (!found || wholes.has(found)) continue;
      if (found.isSmall) {
        wholes.add(found);
        for (const member of found.members) iris.add(member.iri);
        continue;
      }
      isSmall = false;
      for (const partner of await this.partnersOf(iri))
        if (partner.probability > 0 && partner.probability >= threshold) iris.add(partner.iri);
    }
    return { iris, isSmall };
  }

  /** The evidence among some entities, of whichever classes. */
  async evidenceAmong(iris: Iterable<string>): Promise<ClassEvidence> {
    const memberAt = ({ found, position }: Place): Member => found.members[position]!;
    const places = Array.from(iris, (iri) => this.places.get(iri))
      .filter((place) => place !== undefined)
      .sort((one, other) => inOrder(memberAt(one), memberAt(other)));
    const positions = new Map(places.map((place, position) => [memberAt(place), position]));
    const [members, candidates]: [Member[], Candidate[]] = [[], []];
    const differences = new Map<FoundClass, NonNullable<ClassEvidence['differenceOf']>>();
    let isPart = false;
    for (const [left, place] of places.entries()) {
      const { found, position } = place;
      const own = await this.candidatesAt(place);
      const evidence = await found.evidence();
      if (evidence.differenceOf) differences.set(found, evidence.differenceOf);
      isPart ||= evidence.candidates.length > 1 && !found.isSmall;
      members.push({
        ...memberAt(place),
        isCompared: own.some(({ formula }) => formula[0]!.length > 0 && this.findings.scores.of(formula) > 0),
      });
      for (const candidate of own) {
        const right =
          candidate.left === position ? positions.get(found.members[candidate.right]!) : undefined;
        if (right !== undefined)
          candidates.push({ left, right, formula: candidate.formula, isLowerBound: candidate.isLowerBound });
      }
    }
    const differenceOf = (left: number, right: number): Promise<Formula> | Formula => {
      const [one, other] = [places[left]!, places[right]!];
      return (one.found === other.found && differences.get(one.found)?.(one.position, other.position)) || [];
    };
    return { members, candidates, isPart, ...(differences.size > 0 && { differenceOf }) };
  }

  private async candidatesAt({ found, position }: Place): Promise<readonly Candidate[]> {
    const { candidates } = await found.evidence();
    return entryOf(this.adjacency, found, () => {
      const lists = found.members.map((): Candidate[] => []);
      for (const candidate of candidates) {
        lists[candidate.left]!.push(candidate);
        lists[candidate.right]!.push(candidate);
      }
      return lists;
    })[position]!;
  }
}
