/** The second step: a probability for each candidate, and for any other pair the bound from its likeliest path. */
import { Diagram, type Formula, rounded } from '../probability/diagram.js';
import type { Event, EventId } from '../probability/events.js';
import type { ClassEvidence, Pair } from './evidence.js';

export type WeightOf = (event: EventId) => number;

/** The bits of a mask. A rule beyond them counts at each step of a path, which only lowers the bound. */
const MOST_RULES_SHARED = 31;

/** For the noise of binary arithmetic. */
const SLACK = 1 + 1e-12;

export class Scores {
  private readonly weights: Float64Array;
  /** For each event, its bit if it is one of the first rules. */
  private readonly bits: Int32Array;
  private readonly ruleWeights: number[] = [];

  /** `replaced` gives rules other probabilities, by name. */
  constructor(events: readonly Event[], replaced: ReadonlyMap<string, number> = new Map()) {
    this.weights = Float64Array.from(
      events,
      (event) => (event.kind === 'rule' ? replaced.get(event.label) : undefined) ?? event.probability,
    );
    this.bits = Int32Array.from(events, ({ kind }, event) =>
      kind === 'rule' && this.ruleWeights.length < MOST_RULES_SHARED
        ? 1 << (this.ruleWeights.push(this.weights[event]!) - 1)
        : 0,
    );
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

  /** The likeliest branch, as the rules that it rests on and the probability of the rest. */
  likeliestBranch(formula: Formula): [rules: number, rest: number] {
    const branch = formula.reduce((best, each) => (this.product(each) > this.product(best) ? each : best));
    return [
      branch.reduce((mask, event) => mask | this.bits[event]!, 0),
      this.product(branch.filter((event) => !this.bits[event])),
    ];
  }

  ofRules(mask: number): number {
    let product = 1;
    for (let rest = mask, rule = 0; rest !== 0; rest >>>= 1, rule++)
      if (rest & 1) product *= this.ruleWeights[rule]!;
    return product;
  }

  private product(events: readonly EventId[]): number {
    return events.reduce((product, event) => product * this.weightOf(event), 1);
  }
}

export interface Edge extends Pair {
  readonly probability: number;
  /** Of its likeliest branch. */
  readonly rules: number;
  readonly rest: number;
}

export interface Path {
  probability: number;
  /** The rules that it has used. A rule is one event, so using it again costs nothing. */
  rules: number;
  before: number;
}

export const otherEnd = ({ left, right }: Pair, end: number): number => (end === left ? right : left);

export class ScoredGraph {
  /** The likeliest first. */
  readonly edges: readonly Edge[];
  readonly edgesAt: readonly Edge[][];
  /** Empty between searches. An array is several times as fast as the map of the result. */
  private readonly reached: (Path | undefined)[];

  constructor(
    readonly evidence: ClassEvidence,
    readonly scores: Scores,
  ) {
    this.edges = evidence.candidates
      .map(({ left, right, formula }): Edge => {
        const [rules, rest] = scores.likeliestBranch(formula);
        return { left, right, probability: scores.of(formula), rules, rest };
      })
      .filter(({ probability }) => probability > 0)
      .sort((one, other) => other.probability - one.probability);
    this.reached = evidence.members.map(() => undefined);
    this.edgesAt = evidence.members.map((): Edge[] => []);
    for (const edge of this.edges) for (const end of [edge.left, edge.right]) this.edgesAt[end]!.push(edge);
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

  /**
   * The likeliest path found to each member of the source's cluster that has one of at least `floor`. Links can only
   * make each other likelier, so the product along a path is a lower bound.
   */
  pathsFrom(source: number, clusterOf: Int32Array, floor: number): Map<number, Path> {
    const { edgesAt, scores, reached } = this;
    const paths = new Map([[source, (reached[source] = { probability: 1, rules: 0, before: -1 })]]);
    const waiting = new Set([source]);
    for (const member of waiting) {
      waiting.delete(member);
      const from = reached[member]!;
      for (const edge of edgesAt[member]!) {
        const next = otherEnd(edge, member);
        const known = reached[next]?.probability ?? 0;
        if (known >= from.probability || clusterOf[next] !== clusterOf[source]) continue;
        const byBranch = edge.rest * scores.ofRules(edge.rules & ~from.rules);
        const probability = from.probability * Math.max(byBranch, edge.probability);
        if (probability <= known * SLACK || probability * SLACK < floor) continue;
        const rules = byBranch * SLACK >= edge.probability ? from.rules | edge.rules : from.rules;
        paths.set(next, (reached[next] = { probability, rules, before: member }));
        waiting.add(next);
      }
    }
    for (const member of paths.keys()) reached[member] = undefined;
    return paths;
  }
}
