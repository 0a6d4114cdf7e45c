/**
 * The likeliest paths from one member of a class to the others. Links can only make each other likelier, so the
 * product along a path is a lower bound.
 */

/** For the noise of binary arithmetic. */
const SLACK = 1 + 1e-12;

export interface Path {
  readonly probability: number;
  /** The rules that it has used. A rule is one event, so using it again costs nothing. */
  readonly rules: number;
  readonly before: number;
}

interface Step {
  readonly left: number;
  readonly right: number;
  readonly probability: number;
  readonly rules: number;
  readonly rest: number;
}

/** A class of n members takes n searches, so they share their arrays, and each result lasts until the next. */
export class PathSearch {
  private readonly probabilities: Float64Array;
  private readonly rules: number[];
  private readonly before: number[];
  private readonly isWaiting: boolean[];
  /** The other end of each of `edgesAt`. Most edges are dismissed by that alone. */
  private readonly neighboursAt: number[][];
  private reached: number[] = [];

  constructor(
    private readonly edgesAt: readonly (readonly Step[])[],
    private readonly scores: { ofRules(mask: number): number },
  ) {
    this.probabilities = new Float64Array(edgesAt.length);
    this.rules = edgesAt.map(() => 0);
    this.before = edgesAt.map(() => -1);
    this.isWaiting = edgesAt.map(() => false);
    this.neighboursAt = edgesAt.map((edges, member) => edges.map(({ left, right }) => left + right - member));
  }

  /** The members of the source's cluster that have a path of at least `floor`. */
  run(source: number, clusterOf: Int32Array, floor: number): readonly number[] {
    const { probabilities, rules, before, isWaiting, scores } = this;
    for (const member of this.reached) probabilities[member] = 0;
    const reached = (this.reached = [source]);
    probabilities[source] = 1;
    rules[source] = 0;
    before[source] = -1;
    const waiting = [source];
    for (const member of waiting) {
      isWaiting[member] = false;
      const sofar = probabilities[member]!;
      const used = rules[member]!;
      const neighbours = this.neighboursAt[member]!;
      for (let at = 0; at < neighbours.length; at++) {
        const next = neighbours[at]!;
        const known = probabilities[next]!;
        if (known >= sofar || clusterOf[next] !== clusterOf[source]) continue;
        const edge = this.edgesAt[member]![at]!;
        const byBranch = edge.rest * scores.ofRules(edge.rules & ~used);
        const probability = sofar * Math.max(byBranch, edge.probability);
        if (probability <= known * SLACK || probability * SLACK < floor) continue;
        if (known === 0) reached.push(next);
        probabilities[next] = probability;
        rules[next] = byBranch * SLACK >= edge.probability ? used | edge.rules : used;
        before[next] = member;
        if (!isWaiting[next]) waiting.push(next);
        isWaiting[next] = true;
      }
    }
    return reached;
  }

  probabilityTo(member: number): number {
    return this.probabilities[member]!;
  }

  pathTo(member: number): Path {
    return {
      probability: this.probabilityTo(member),
      rules: this.rules[member]!,
      before: this.before[member]!,
    };
  }
}
