/** Forward chaining: SAT(F, R). */
import { groupBy } from '../collections.js';
import type { Relation } from '../store/relation.js';
import type { Store } from '../store/store.js';
import type { Cause } from '../store/timeline.js';
import { Clause } from './clause.js';
import { bodyQuery, conclusionOf, type Query } from './join/query.js';
import { transitivePredicate } from './program/closure-rules.js';
import { BOOKKEEPING, type EngineRule } from './program/engine-rule.js';
import type { Runtime } from './runtime.js';
import { type Task, Worklist } from './worklist.js';

export function queryOf(rule: EngineRule, store: Store): Query {
  const conclusions = rule.head.map((atom) => conclusionOf(atom, store));
  return { ...bodyQuery(rule, store, conclusions), inventor: rule.invents ? rule.name : undefined };
}

/** A worklist whose fixpoint is the saturation of the store. Each stratum starts when those below it are done. */
export function saturation(rules: readonly EngineRule[], runtime: Runtime): Worklist {
  const worklist = new Worklist(runtime);
  const strata = [...groupBy(rules, ({ stratum = 0 }) => stratum)].sort(
    ([lower], [higher]) => lower - higher,
  );
  for (const [stratum, members] of strata) {
    worklist.whenIdle(() => {
      // Negation over a stratum that was cut short would be unsound.
      if (stratum === 0 || runtime.gaps.length === 0)
        for (const rule of members) addRule(rule, worklist, runtime);
    });
  }
  return worklist;
}

function addRule(rule: EngineRule, worklist: Worklist, runtime: Runtime): void {
  let query = queryOf(rule, runtime.store);
  if (transitivePredicate(rule) !== undefined) {
    // Extending paths by one edge finds each pair once for each edge. Joining paths with paths costs n³.
    const edges = runtime.store.newRelation(2);
    const [paths, last] = query.patterns;
    query = { ...query, patterns: [paths!, { ...last!, relation: edges }] };
    worklist.add(edgeCollector(paths!.relation, rule.cause, edges, runtime));
  }
  worklist.add(new Clause(query, rule.cause, runtime));
}

/** Copies to `edges` the rows of `paths` that transitivity did not derive. */
function edgeCollector(paths: Relation, transitivity: Cause, edges: Relation, { store }: Runtime): Task {
  let row = 0;
  return {
    inputs: [paths],
    step: (): boolean => {
      store.timeline.begin(BOOKKEEPING);
      while (row < paths.size) {
        const end = paths.sizeBefore(paths.history.epochOf(row) + 1);
        if (paths.history.causeOf(row) === transitivity) row = end;
        for (; row < end; row++) edges.insert(paths.tuple(row));
      }
      return false;
    },
  };
}
