/**
 * A transitive predicate is closed by extending its paths by one **edge** at a time. Joining paths with paths would
 * find each pair once for each node between them.
 */
import type { Relation } from '../store/relation.js';
import type { Cause } from '../store/timeline.js';
import type { TermId } from '../terms/dictionary.js';
import { enlarged, NO_INTS } from '../terms/int-list.js';
import { BOOKKEEPING } from './program/engine-rule.js';
import type { Runtime } from './runtime.js';
import type { Task } from './worklist.js';

/** Copies to `edges` the rows of `paths` that transitivity did not derive. */
export function edgeCollector(
  paths: Relation,
  transitivity: Cause,
  edges: Relation,
  { store }: Runtime,
): Task {
  let row = 0;
  return {
    inputs: [paths],
    step: (): boolean => {
      store.timeline.begin(BOOKKEEPING);
      while (row < paths.size) {
        const end = paths.sizeBefore(paths.history.epochOf(row) + 1);
        if (paths.history.causeOf(row) === transitivity) row = end;
        for (; row < end; row++) edges.insert(paths.cells, 2 * row);
      }
      return false;
    },
  };
}

/**
 * The edges of a predicate that is symmetric too: the pairs that join two classes of a union-find, in both
 * directions. A class of n has 2n of them, however many of its n² pairs are stated.
 *
 * Some rules carry no fact to or from a literal. So no two resources are left to meet only by way of one.
 */
export class SpanningForest implements Task {
  readonly inputs: readonly Relation[];
  private readonly classes = new UnionFind();
  private readonly resourceClasses = new UnionFind();
  private readonly pair = new Int32Array(2);
  private row: number = 0;

  constructor(
    private readonly pairs: Relation,
    private readonly symmetry: Cause,
    private readonly edges: Relation,
    private readonly runtime: Runtime,
  ) {
    this.inputs = [pairs];
  }

  step(): boolean {
    const { pairs, edges, pair } = this;
    const { store, meter } = this.runtime;
    store.timeline.begin(this.symmetry);
    for (const end = pairs.size; this.row < end && !meter.spend(1); this.row++) {
      pair[0] = pairs.at(this.row, 0);
      pair[1] = pairs.at(this.row, 1);
      if (!this.unites(pair[0], pair[1])) continue;
      edges.insert(pair);
      edges.insert(pair.reverse());
      pairs.insert(pair);
    }
    return this.row < pairs.size;
  }

  private unites(one: TermId, other: TermId): boolean {
    const { terms } = this.runtime.store;
    const isNew = this.classes.unite(one, other);
    return terms.isLiteral(one) || terms.isLiteral(other) ? isNew : this.resourceClasses.unite(one, other);
  }
}

class UnionFind {
  /** By term, its parent plus one, or zero for a root. */
  private parents: Int32Array = NO_INTS;

  /** Tells whether the two were apart. */
  unite(one: TermId, other: TermId): boolean {
    const highest = Math.max(one, other);
    if (highest >= this.parents.length) this.parents = enlarged(this.parents, highest + 1);
    const root = this.rootOf(one);
    const otherRoot = this.rootOf(other);
    if (root !== otherRoot) this.parents[Math.max(root, otherRoot)] = Math.min(root, otherRoot) + 1;
    return root !== otherRoot;
  }

  /** Halves the path on its way. */
  private rootOf(term: TermId): TermId {
    const { parents } = this;
    let node = term;
    while (parents[node] !== 0) node = (parents[node] = parents[parents[node]! - 1] || parents[node]!) - 1;
    return node;
  }
}
