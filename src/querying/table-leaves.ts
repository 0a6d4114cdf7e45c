/** The leaves of a query, read from the tables that QESQ has filled. */
import { entryOf } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import type { Leaf } from '../rules/syntax/sparql-algebra.js';
import type { TermId } from '../terms/dictionary.js';
import type { TermText } from '../terms/term-text.js';
import { lookup, type Operator, PAUSE, type Row, type Rows, type Slots } from './algebra/rows.js';
import type { Part, Plan } from './plan.js';
import { Spellings } from './spellings.js';

export function tableLeaves(plan: Plan, meter: Meter): (leaf: Leaf, slots: Slots) => Operator {
  const { store, scope, onlyCertain } = plan.tables;
  const spellings = new Spellings(plan, store);
  const texts = new Map<TermId, TermText>();
  const textOf = (term: TermId): TermText => entryOf(texts, term, () => store.terms.text(term));
  const columnsOf = ({ table }: Part, slots: Slots): number[] =>
    table.args.map((variable) => slots.of(scope.names[~variable]!));
  const read: Row[][] = [];

  function* rowsOf(part: Part, slots: Slots): Rows {
    const [relation, spelled, columns] = [
      store.relation(part.table.predicate),
      spellings.of(part),
      columnsOf(part, slots),
    ];
    for (let row = 0; row < relation.size; row++) {
      if (meter.spend(columns.length)) yield PAUSE;
      const values = relation.tuple(row);
      if (onlyCertain && values.some((value) => store.terms.isInvented(value))) continue;
      for (const written of spelled(values)) yield slots.row(columns, written.map(textOf));
    }
  }

  /** Spellings need the parts in the order of the plan. */
  function* inTurn(position: number, slots: Slots): Rows {
    while (read.length <= position) {
      const rows: Row[] = [];
      for (const row of rowsOf(plan.parts[read.length]!, slots)) {
        if (row) rows.push(row);
        else yield PAUSE;
      }
      read.push(rows);
    }
    yield* read[position]!;
  }

  function operatorOf(part: Part, slots: Slots): Operator {
    const position = plan.parts.indexOf(part);
    const table = lookup(() => inTurn(position, slots), columnsOf(part, slots), meter);
    if (plan.parts.length > 1) return table;
    // A lone table needs no copy, and so gives some rows even if there is no time for all.
    return (given) => (given.every((term) => term === undefined) ? rowsOf(part, slots) : table(given));
  }

  return (leaf, slots) =>
    plan.parts
      .filter((part) => part.leaf === leaf)
      .map((part) => operatorOf(part, slots))
      .reduce(product);
}

const product = (left: Operator, right: Operator): Operator =>
  function* (given) {
    for (const row of left(given)) yield* row ? right(row) : [PAUSE];
  };
