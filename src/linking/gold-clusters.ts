/** Clusters of IRIs, and how well those that were found agree with the true ones. */
import { entryOf, groupBy } from '../collections.js';

export interface ClusterScore {
  /** Bagga and Baldwin's B-cubed: the mean over entities, so that a large cluster weighs no more than its members. */
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  /** The gold's clusters of two or more that were found whole, with nothing added. */
  readonly exact: number;
  /** All the gold's clusters of two or more. */
  readonly wanted: number;
}

/** The connected components of pairs. An IRI that was never joined is a cluster of its own. */
export class Components {
  private readonly numbers = new Map<string, number>();
  private readonly parents: number[] = [];

  get members(): Iterable<string> {
    return this.numbers.keys();
  }

  has(iri: string): boolean {
    return this.numbers.has(iri);
  }

  /** What the members of one cluster share. */
  rootOf(iri: string): number | string {
    const number = this.numbers.get(iri);
    return number === undefined ? iri : this.rootAt(number);
  }

  join(one: string, other: string): void {
    const [first, second] = [this.numberOf(one), this.numberOf(other)];
    this.parents[this.rootAt(second)] = this.rootAt(first);
  }

  clusters(): string[][] {
    return [...groupBy(this.members, (member) => this.rootOf(member)).values()];
  }

  private numberOf(iri: string): number {
    return entryOf(this.numbers, iri, () => this.parents.push(this.parents.length) - 1);
  }

  private rootAt(number: number): number {
    const { parents } = this;
    let node = number;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]!]!;
    return node;
  }
}

export function clusterScore(found: Components, gold: Components): ClusterScore {
  const entities = new Set([...gold.members, ...found.members]);
  const foundSizes = new Map<number | string, number>();
  for (const entity of entities) {
    const root = found.rootOf(entity);
    foundSizes.set(root, entryOf(foundSizes, root, () => 0) + 1);
  }
  let [precision, recall, exact, wanted] = [0, 0, 0, 0];
  for (const cluster of groupBy(entities, (entity) => gold.rootOf(entity)).values()) {
    if (cluster.length > 1) wanted++;
    for (const [root, { length: shared }] of groupBy(cluster, (entity) => found.rootOf(entity))) {
      const foundSize = foundSizes.get(root)!;
      precision += shared ** 2 / foundSize;
      recall += shared ** 2 / cluster.length;
      if (shared > 1 && shared === cluster.length && shared === foundSize) exact++;
    }
  }
  const mean = (sum: number): number => sum / (entities.size || 1);
  const f1 = mean((2 * precision * recall) / (precision + recall || 1));
  return { precision: mean(precision), recall: mean(recall), f1, exact, wanted };
}
