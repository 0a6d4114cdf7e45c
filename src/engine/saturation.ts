/** Forward chaining: SAT(F, R). */
import { groupBy } from '../collections.js';
import type { Relation } from '../store/relation.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { Clause } from './clause.js';
import { edgeCollector, SpanningForest } from './closure-edges.js';
import { bodyQuery, conclusionOf, type Query } from './join/query.js';
import { carriesAlong, isSymmetry, transitivePredicate } from './program/closure-rules.js';
import type { EngineRule } from './program/engine-rule.js';
import type { Runtime } from './runtime.js';
import { Worklist } from './worklist.js';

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
      if (stratum === 0 || runtime.gaps.length === 0) addRules(members, worklist, runtime);
    });
  }
  return worklist;
}

function addRules(rules: readonly EngineRule[], worklist: Worklist, runtime: Runtime): void {
  const { store } = runtime;
  const transitive = new Set(rules.map(transitivePredicate));
  const forests = new Map<TermId, Relation>();
  const joined: EngineRule[] = [];
  for (const rule of rules) {
    const predicate = rule.head[0]?.predicate ?? -1;
    if (!transitive.has(predicate) || !isSymmetry(rule, predicate)) joined.push(rule);
    else if (!forests.has(predicate)) {
      forests.set(predicate, store.newRelation(2));
      worklist.add(
        new SpanningForest(store.relation(predicate), rule.cause, forests.get(predicate)!, runtime),
      );
    }
  }
  for (const rule of joined) {
    const query = queryOf(rule, store);
    const closed = transitivePredicate(rule);
    let link = rule.body.findLastIndex((atom) => forests.has(atom.predicate) && carriesAlong(rule, atom));
    let edges = forests.get(rule.body[link]?.predicate ?? -1);
    if (closed !== undefined && !edges) {
      [link, edges] = [1, store.newRelation(2)];
      worklist.add(edgeCollector(store.relation(closed), rule.cause, edges, runtime));
    }
    const patterns = edges
      ? query.patterns.with(link, { args: rule.body[link]!.args, relation: edges })
      : query.patterns;
    worklist.add(new Clause({ ...query, patterns }, rule.cause, runtime));
  }
}
