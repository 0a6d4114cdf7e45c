/** Compiles the algebra to operators. The leaves, which read the data, are the caller's. */
import { entryOf } from '../../collections.js';
import type { Meter } from '../../engine/meter.js';
import { holds, TRUE } from '../../rules/functions/value.js';
import {
  type Expression,
  inScope,
  isHidden,
  type Leaf,
  type Operation,
  variablesIn,
} from '../../rules/syntax/sparql-algebra.js';
import { toText } from '../../terms/term-text.js';
import { Accumulator } from './aggregates.js';
import { type Computation, type Expressions, textFor } from './expressions.js';
import {
  HashTable,
  isAny,
  keyOf,
  lookup,
  merged,
  type Operator,
  PAUSE,
  type Row,
  type Rows,
  type Slots,
  type Work,
} from './rows.js';
import { ordered } from './sorting.js';

/** The variables that are likely to be given. They guide the order of joins, and change no answer. */
type Known = readonly string[];

/** Whether putting a solution into the operation is the same as joining the two. A filter, for one, would see it. */
function isPlain(operation: Operation): boolean {
  if (operation.type === 'join' || operation.type === 'union') return operation.inputs.every(isPlain);
  return operation.type === 'bgp' || operation.type === 'path' || operation.type === 'values';
}

export class Operators {
  constructor(
    private readonly leaf: (leaf: Leaf) => Operator,
    private readonly slots: Slots,
    private readonly expressions: Expressions,
    private readonly meter: Meter,
  ) {}

  compile(operation: Operation, known: Known): Operator {
    switch (operation.type) {
      case 'bgp':
      case 'path':
        return this.leaf(operation);
      case 'values': {
        const columns = this.slots.all(inScope(operation));
        const rows = operation.rows.map((row) =>
          this.slots.row(
            columns,
            row.map((term) => term && toText(term)),
          ),
        );
        return lookup(() => rows, columns, this.meter);
      }
      case 'union': {
        const branches = operation.inputs.map((input) => this.compile(input, known));
        return function* (given) {
          for (const branch of branches) yield* branch(given);
        };
      }
      case 'join':
        return this.join(operation, known);
      case 'leftJoin':
        return this.leftJoin(operation, known);
      case 'minus':
        return this.minus(operation, known);
      case 'filter': {
        const input = this.compile(operation.input, known);
        const passing = this.passing(operation.condition, [...known, ...inScope(operation)]);
        return (given) => passing(input(given));
      }
      case 'extend':
        return this.extend(operation, known);
      case 'group':
        return this.group(operation, known);
      case 'order':
        return this.order(operation, known);
      case 'project':
        return this.project(operation, known);
      case 'distinct':
        return this.distinct(operation, known);
      case 'slice':
        return this.slice(operation, known);
    }
  }

  private join({ inputs }: Operation<'join'>, known: Known): Operator {
    const [waiting, bound] = [[...inputs], [...known]];
    const steps = inputs.map((_, step) => {
      const connected = waiting.findIndex((input) => inScope(input).some((name) => bound.includes(name)));
      const values = waiting.findIndex(({ type }) => type === 'values');
      const input = waiting.splice(connected >= 0 ? connected : Math.max(values, 0), 1)[0]!;
      const matches = step === 0 ? this.compile(input, known) : this.matches(input, known, [...bound]);
      bound.push(...inScope(input));
      return matches;
    });
    function* from(step: number, row: Row, given: Row): Rows {
      for (const next of steps[step]!(row, given)) {
        if (next && step + 1 < steps.length) yield* from(step + 1, next, given);
        else yield next;
      }
    }
    return (given) => from(0, given, given);
  }

  /** The right side of a join: a solution of the left, merged with each compatible one of its own. */
  private matches(right: Operation, known: Known, bound: Known): (row: Row, given: Row) => Rows {
    if (isPlain(right)) return this.compile(right, bound);
    const table = this.table(right, known);
    return function* (row, given) {
      yield* (yield* table(given)).matching(row);
    };
  }

  /** The solutions of an operation, built again only when what it is given has changed. */
  private table(operation: Operation, known: Known): (given: Row) => Work<HashTable> {
    const { slots, meter } = this;
    const operator = this.compile(operation, known);
    const [mentioned, columns] = [slots.all(variablesIn(operation)), slots.all(inScope(operation))];
    let last: { key: string; table: HashTable } | undefined;
    return function* (given) {
      const key = keyOf(given, mentioned);
      if (last?.key !== key)
        last = {
          key,
          table: yield* HashTable.of(operator(merged(slots.empty, given, mentioned)), columns, meter),
        };
      return last.table;
    };
  }

  private leftJoin(operation: Operation<'leftJoin'>, known: Known): Operator {
    const { input, right, condition } = operation;
    const left = this.compile(input, known);
    const matches = this.matches(right, known, [...known, ...inScope(input)]);
    const passing = condition
      ? this.passing(condition, [...known, ...inScope(operation)])
      : (rows: Rows): Rows => rows;
    return function* (given) {
      for (const row of left(given)) {
        let isMatched = false;
        if (row)
          for (const match of passing(matches(row, given))) {
            isMatched ||= match !== PAUSE;
            yield match;
          }
        if (!isMatched) yield row;
      }
    };
  }

  private minus({ input, right }: Operation<'minus'>, known: Known): Operator {
    const [left, table] = [this.compile(input, known), this.table(right, known)];
    return function* (given) {
      const isVariable = (slot: number): boolean => given[slot] === undefined;
      for (const row of left(given))
        if (!row || !(yield* isAny((yield* table(given)).matching(row, isVariable)))) yield row;
    };
  }

  private passing(condition: Expression, known: Known): (rows: Rows) => Rows {
    const { expressions } = this;
    const { prepare, compute } = this.computation(condition, known);
    return function* (rows) {
      for (const row of rows) {
        if (row && prepare) yield* prepare(row);
        if (!row || holds(expressions.value(compute(row)))) yield row;
      }
    };
  }

  private extend(operation: Operation<'extend'>, known: Known): Operator {
    const input = this.compile(operation.input, known);
    const bindings = operation.bindings.map(({ variable, expression }) => ({
      slot: this.slots.of(variable.value),
      ...this.computation(expression, [...known, ...inScope(operation)]),
    }));
    return function* (given) {
      for (const before of input(given)) {
        const row = before && before.slice();
        let agrees = true;
        if (row)
          for (const { slot, prepare, compute } of bindings) {
            if (prepare) yield* prepare(row);
            const term = textFor(compute(row));
            row[slot] ??= term;
            agrees &&= term === undefined || term === row[slot];
          }
        if (agrees) yield row;
      }
    };
  }

  private group(operation: Operation<'group'>, known: Known): Operator {
    const { slots, expressions, meter } = this;
    const { aggregates } = operation;
    const [input, scope] = [this.compile(operation.input, known), inScope(operation.input)];
    const [keys, named] = [
      slots.all(variablesIn(operation.variables)),
      slots.all(scope.filter((name) => !isHidden(name))),
    ];
    const computations = aggregates.map(({ expression, isDistinct }): Computation =>
      expression
        ? this.computation(expression, [...known, ...scope])
        : { prepare: undefined, compute: (row) => (isDistinct ? keyOf(row, named) : TRUE) },
    );
    return function* (given) {
      const groups = new Map<string, { row: (string | undefined)[]; totals: Accumulator[] }>();
      const totalsFor = (row: Row): Accumulator[] =>
        entryOf(groups, keyOf(row, keys), () => ({
          row: merged(given, row, keys),
          totals: aggregates.map((aggregate) => new Accumulator(aggregate, expressions)),
        })).totals;
      if (keys.length === 0) totalsFor(given);
      for (const row of input(given)) {
        if (!row) yield PAUSE;
        else
          for (const [position, total] of totalsFor(row).entries()) {
            const { prepare, compute } = computations[position]!;
            if (prepare) yield* prepare(row);
            total.add(compute(row));
          }
      }
      for (const { row, totals } of groups.values()) {
        if (meter.spend(1 + totals.length)) yield PAUSE;
        for (const [position, { variable }] of aggregates.entries())
          row[slots.of(variable.value)] = textFor(totals[position]!.result());
        yield row;
      }
    };
  }

  private order(operation: Operation<'order'>, known: Known): Operator {
    const input = this.compile(operation.input, known);
    const keys = operation.keys.map(({ expression }) =>
      this.computation(expression, [...known, ...inScope(operation)]),
    );
    const signs = operation.keys.map(({ isDescending }) => (isDescending ? -1 : 1));
    return ordered(input, keys, signs, this.expressions, this.meter);
  }

  /** A variable that is not projected is another than the one of its name outside. */
  private project(operation: Operation<'project'>, known: Known): Operator {
    const names = inScope(operation);
    const input = this.compile(
      operation.input,
      known.filter((name) => names.includes(name)),
    );
    const [columns, empty] = [this.slots.all(names), this.slots.empty];
    return function* (given) {
      for (const row of input(merged(empty, given, columns))) yield row && merged(given, row, columns);
    };
  }

  private distinct(operation: Operation<'distinct'>, known: Known): Operator {
    const [input, columns] = [this.compile(operation.input, known), this.slots.all(inScope(operation))];
    return function* (given) {
      const seen = new Set<string>();
      for (const row of input(given)) if (!row || seen.size < seen.add(keyOf(row, columns)).size) yield row;
    };
  }

  private slice({ input, offset, limit }: Operation<'slice'>, known: Known): Operator {
    const operator = this.compile(input, known);
    return function* (given) {
      let count = 0;
      if (limit === 0) return;
      for (const row of operator(given)) {
        if (!row || count++ >= offset) yield row;
        if (count >= offset + limit) return;
      }
    };
  }

  private computation(expression: Expression, known: Known): Computation {
    return this.expressions.compile(expression, (pattern) => this.compile(pattern, known));
  }
}
