/** The pairs that a model's rules find, however unlikely: what its weights are fitted on. */
import type { Model } from '../../rules/models/model.js';
import { type Arg, type Call, type Condition, modelIn, triple } from '../../rules/rule.js';
import { modelOf } from '../../rules/uncertainty.js';
import { Relation } from '../../store/relation.js';
import type { TermId } from '../../terms/dictionary.js';
import type { ImportByQuery } from '../import-by-query.js';
import { BOOKKEEPING, type EngineRule, tableName } from '../program/engine-rule.js';
import type { Program } from '../program/program.js';
import { isSymmetricKey } from './symmetry.js';

export interface Candidates {
  /** Each pair once, with the lower term first. The facts of their fields are in the store. */
  readonly pairs: Relation;
  /** Why they may not be all. */
  readonly gaps: ReadonlySet<string>;
  /** Adds those that hold one of the entities. */
  findFor(entities: readonly TermId[]): Promise<void>;
}

class UnorderedPairs extends Relation {
  private readonly pair = new Int32Array(2);

  override insert(tuples: Int32Array, start: number = 0): number {
    this.pair[0] = Math.min(tuples[start]!, tuples[start + 1]!);
    this.pair[1] = Math.max(tuples[start]!, tuples[start + 1]!);
    return super.insert(this.pair);
  }
}

const unscored = (condition: Condition): Condition =>
  modelIn(condition)
    ? { expression: { ...(condition.expression as Call), name: 'is candidate' } }
    : condition;

/** There are none at first. The model needs no weights. */
export function candidatesOf(model: Model, program: Program, inquiry: ImportByQuery): Candidates {
  const { store, definitions } = inquiry.qesq;
  store.timeline.begin(BOOKKEEPING);
  const named = (label: string): TermId => tableName(store.terms, `${label}_${store.timeline.epoch}`);
  const [given, found] = [named('given'), named('candidates')];
  const pairs = new UnorderedPairs(2, store.timeline);
  store.tables.set(found, pairs);
  const starts = store.table(given, 1);
  const rules = program
    .underIdentity(program.unfolded)
    .filter((rule) => modelOf(rule)?.name === model.name)
    .flatMap((rule) => {
      const [x, y] = rule.head[0]!.args as [Arg, Arg];
      return (isSymmetricKey(rule) ? [x] : [x, y]).map((start, column): EngineRule => {
        const keyed = definitions.withKeyTable(rule, column);
        return {
          ...keyed,
          head: [triple(x, found, y)],
          body: [{ predicate: given, args: [start] }, ...keyed.body],
          conditions: keyed.conditions.map(unscored),
        };
      });
    });
  definitions.define(rules);
  const gaps = new Set<string>();
  async function findFor(entities: readonly TermId[]): Promise<void> {
    if (entities.length === 0) return;
    store.timeline.begin(BOOKKEEPING);
    for (const entity of entities) starts.insert(Int32Array.of(entity));
    for (const gap of await inquiry.answer([], [triple(~0, found, ~1)])) gaps.add(gap);
  }
  return { pairs, gaps, findFor };
}
