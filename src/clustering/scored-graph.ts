/** The second step: a probability for each candidate, and for any other pair the bound from its likeliest path. */
import { Diagram, type Formula, rounded } from '../probability/diagram.js';
import type { Event, EventId } from '../probability/events.js';
import type { Candidate, ClassEvidence, Pair } from './evidence.js';
import { PathSearch, type Path } from './path-search.js';

export type { Path };

export type WeightOf = (event: EventId) => number;

/** The bits of a mask. A rule beyond them counts at each step of a path, which only lowers the bound. */
const MOST_RULES_SHARED = 31;

export class Scores {
  private readonly weights: Float64Array;
  /** For each event, its bit if it is one of the first rules. */
  private readonly bits: Int32Array;
  private readonly ruleWeights: number[] = [];

  /** `replaced` gives rules other probabilities, by name. */
  constructor(events: readonly Event[], replaced: ReadonlyMap<string, number> = new Map()) {
    this.weights = new Float64Array(events.length);
    this.bits = new Int32Array(events.length);
    events.forEach((event, id) => {
      const isRule = event.kind === 'rule';
      this.weights[id] = (isRule ? replaced.get(event.label) : undefined) ?? event.probability;
      if (isRule && this.ruleWeights.length < MOST_RULES_SHARED)
        this.bits[id] = 1 << (this.ruleWeights.push(this.weights[id]) - 1);
    });
    this.weightOf = (event): number =>
      this.weights[event] ?? replaced.get(events[event]!.label) ?? events[event]!.probability;
  }

  /** Events that came later, as those of a difference do, are looked up. */
  readonly weightOf: WeightOf;

  of(formula: Formula): number {
    if (formula.length === 0) return 0;
    return rounded(
      formula.length === 1 ? this.product(formula[0]!) : new Diagram(formula).probability(this.weightOf),
    );
  }

  edgeOf({ left, right, formula }: Candidate): Edge {
    let branch = formula[0]!;
    for (const each of formula)
      if (each !== branch && this.product(each) > this.product(branch)) branch = each;
    let rules = 0;
    let rest = 1;
    for (const event of branch) {
      if (this.bits[event]) rules |= this.bits[event];
      else rest *= this.weightOf(event);
    }
    return { left, right, probability: this.of(formula), rules, rest };
  }

  ofRules(mask: number): number {
    let product = 1;
    for (let rest = mask, rule = 0; rest !== 0; rest >>>= 1, rule++)
      if (rest & 1) product *= this.ruleWeights[rule]!;
    return product;
  }

  private product(events: readonly EventId[]): number {
    let product = 1;
    for (const event of events) product *= this.weightOf(event);
    return product;
  }
}

export interface Edge extends Pair {
  readonly probability: number;
  /** Of its likeliest branch. */
  readonly rules: number;
  readonly rest: number;
}

export const otherEnd = ({ left, right }: Pair, end: number): number => (end === left ? right : left);

export class ScoredGraph {
  /** The likeliest first. */
  readonly edges: readonly Edge[];
  readonly edgesAt: readonly Edge[][];
  private search: PathSearch | undefined;

  constructor(
    readonly evidence: ClassEvidence,
    readonly scores: Scores,
  ) {
    this.edges = evidence.candidates
      .map((candidate) => scores.edgeOf(candidate))
      .filter(({ probability }) => probability > 0)
      .sort((one, other) => other.probability - one.probability);
    this.edgesAt = evidence.members.map((): Edge[] => []);
    for (const edge of this.edges) {
      this.edgesAt[edge.left]!.push(edge);
      this.edgesAt[edge.right]!.push(edge);
    }
  }

  async differenceOf(left: number, right: number): Promise<number> {
    return this.scores.of((await this.evidence.differenceOf?.(left, right)) ?? []);
  }

  /** A pair across the two groups that differs with at least this probability. */
  async differenceBetween(
    some: readonly number[],
    others: readonly number[],
    least: number,
  ): Promise<(Pair & { probability: number }) | undefined> {
    for (const one of this.evidence.differenceOf ? some : []) {
      for (const other of others) {
        const probability = some === others && other <= one ? 0 : await this.differenceOf(one, other);
        if (probability > 0 && probability >= least)
          return { left: Math.min(one, other), right: Math.max(one, other), probability };
      }
    }
    return undefined;
  }

  /** For many searches, of which only the latest is read. */
  get paths(): PathSearch {
    return (this.search ??= new PathSearch(this.edgesAt, this.scores));
  }

  /** The likeliest path found to each member of the source's cluster that has one of at least `floor`. */
  pathsFrom(source: number, clusterOf: Int32Array, floor: number): Map<number, Path> {
    const { paths } = this;
    return new Map(paths.run(source, clusterOf, floor).map((member) => [member, paths.pathTo(member)]));
  }
}
