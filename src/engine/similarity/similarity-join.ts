/** A step of a join that binds a variable to the values of a column that may be similar to one already bound. */
import { entryOf } from '../../collections.js';
import type { Evaluator, Frame } from '../../rules/evaluator.js';
import { levenshtein } from '../../rules/measures/edits.js';
import { DEFAULT_GRAM_SIZE, gramsOf, tokensOf } from '../../rules/measures/overlap.js';
import { amountOf, daysOf, SIMILAR } from '../../rules/functions/similarity.js';
import { MATH } from '../../rules/functions/n3.js';
import type { Result } from '../../rules/functions/value.js';
import {
  type Arg,
  type Call,
  type Condition,
  type Expression,
  isCall,
  variablesOfExpression,
} from '../../rules/rule.js';
import type { Relation } from '../../store/relation.js';
import type { TermId } from '../../terms/dictionary.js';
import { SW } from '../../terms/vocabulary.js';
import type { Pattern } from '../join/query.js';
import type { Step } from '../join/steps.js';
import type { Meter } from '../meter.js';
import {
  BucketIndex,
  type CandidateIndex,
  charactersOf,
  jaccardTest,
  jaroWinklerTest,
  OverlapIndex,
  SegmentIndex,
} from './candidate-indexes.js';
import { bucketOf, EqualityIndex, equalityIn, EQUALS } from './equalities.js';

/** A condition, seen as: `sought`, an expression in `variable` alone, must be similar to `known`. */
export interface SimilarityLookup {
  readonly measure: Call;
  readonly threshold: number;
  readonly known: Expression;
  readonly sought: Expression;
  readonly variable: Arg;
}

const AT_LEAST = new Set([SIMILAR, '>=', '>', `${MATH}greaterThan`, `${MATH}notLessThan`]);
const AT_MOST = new Set(['<=', '<', `${MATH}lessThan`, `${MATH}notGreaterThan`]);

/** An index, and how a value is prepared for it. `isClose` is a cheap last test. */
interface Method<T> {
  readonly index: CandidateIndex<T>;
  prepare(value: Result): T | undefined;
  isClose?(left: T, right: T): boolean;
}

const onText =
  <T>(convert: (text: string) => T) =>
  (value: Result): T | undefined =>
    value && convert(value.lexical);

const METHODS: Readonly<Record<string, (threshold: number, parameter?: number) => Method<unknown>>> = {
  [EQUALS]: () => ({ index: new EqualityIndex(), prepare: bucketOf }),
  [`${SW}levenshtein`]: (threshold): Method<string> => ({
    index: new SegmentIndex(threshold),
    prepare: onText(String),
    isClose: (left, right): boolean => levenshtein(left, right) >= threshold,
  }),
  [`${SW}jaroWinkler`]: (threshold) => ({
    index: new OverlapIndex(jaroWinklerTest(threshold)),
    prepare: onText(charactersOf),
  }),
  [`${SW}tokenJaccard`]: (threshold) => ({
    index: new OverlapIndex(jaccardTest(threshold)),
    prepare: onText(tokensOf),
  }),
  [`${SW}qgramJaccard`]: (threshold, size = DEFAULT_GRAM_SIZE) => ({
    index: new OverlapIndex(jaccardTest(threshold)),
    prepare: onText((text) => gramsOf(text, size)),
  }),
  [`${SW}numberCloseness`]: (threshold, range = 0) => ({
    index: new BucketIndex(range * (1 - threshold)),
    prepare: amountOf,
  }),
  [`${SW}dateCloseness`]: (threshold, days = 0) => ({
    index: new BucketIndex(days * (1 - threshold)),
    prepare: daysOf,
  }),
};

/** Below this an index would rule out too little. */
const LOWEST_THRESHOLD = 0.1;

function constantIn(expression: Expression | undefined, evaluator: Evaluator): number | undefined {
  return expression === undefined || variablesOfExpression(expression).length > 0
    ? undefined
    : amountOf(evaluator.compile(expression)(new Int32Array(0)));
}

function eitherWay(measure: Call, threshold: number): SimilarityLookup[] {
  const [left, right] = measure.args as [Expression, Expression];
  return [[left, right] as const, [right, left] as const].flatMap(([known, sought]) => {
    const [variable, ...others] = new Set(variablesOfExpression(sought));
    return variable === undefined || others.length > 0
      ? []
      : [{ measure, threshold, known, sought, variable }];
  });
}

/** The ways in which the conditions could drive an index, in either direction. */
export function similarityLookups(
  conditions: readonly Condition[],
  evaluator: Evaluator,
): SimilarityLookup[] {
  const resolved = (expression: Expression): Expression => {
    if (isCall(expression))
      return expression.pattern ? expression : { ...expression, args: expression.args.map(resolved) };
    const definition =
      expression < 0 ? conditions.find(({ target }) => target === expression)?.expression : undefined;
    return definition !== undefined &&
      isCall(definition) &&
      definition.name.startsWith(SW) &&
      !variablesOfExpression(definition).includes(expression)
      ? resolved(definition)
      : expression;
  };
  const lookupsIn = (test: Expression): SimilarityLookup[] => {
    if (!isCall(test)) return [];
    if (test.name === '&&') return test.args.flatMap(lookupsIn);
    const equality = equalityIn(test, conditions);
    if (equality) return eitherWay(equality, 0);
    const [measure, bound] = (
      AT_LEAST.has(test.name) ? test.args : AT_MOST.has(test.name) ? test.args.toReversed() : []
    ).map(resolved);
    if (measure === undefined || !isCall(measure) || !(measure.name in METHODS) || measure.name === EQUALS)
      return [];
    const parameter = measure.args[2];
    const threshold = constantIn(bound, evaluator) ?? 0;
    if (
      !(threshold >= LOWEST_THRESHOLD && threshold <= 1) ||
      (parameter !== undefined && !(constantIn(parameter, evaluator)! > 0))
    )
      return [];
    return eitherWay(measure, threshold);
  };
  return conditions.flatMap(({ expression, target }) => (target === undefined ? lookupsIn(expression) : []));
}

/** The distinct values of one column, indexed for one lookup. It catches up as the relation grows. */
class ColumnIndex {
  private readonly method: Method<unknown>;
  private readonly valueOf: (frame: Frame) => Result;
  private readonly seen = new Set<TermId>();
  private readonly entries: { term: TermId; prepared: unknown; lastSearch: number }[] = [];
  private rows: number = 0;
  private searches: number = 0;

  constructor(
    private readonly relation: Relation,
    private readonly column: number,
    private readonly lookup: SimilarityLookup,
    evaluator: Evaluator,
    private readonly meter: Meter,
  ) {
    this.method = METHODS[lookup.measure.name]!(
      lookup.threshold,
      constantIn(lookup.measure.args[2], evaluator),
    );
    this.valueOf = evaluator.compile(lookup.sought);
  }

  candidates(value: Result): TermId[] {
    const { method, entries } = this;
    this.catchUp();
    const prepared = method.prepare(value);
    const search = ++this.searches;
    const found: TermId[] = [];
    if (prepared === undefined) return found;
    method.index.search(prepared, (number) => {
      const entry = entries[number]!;
      if (entry.lastSearch !== search && (method.isClose?.(prepared, entry.prepared) ?? true))
        found.push(entry.term);
      entry.lastSearch = search;
    });
    this.meter.fuel -= 100;
    return found;
  }

  private catchUp(): void {
    const { relation, lookup, method, seen } = this;
    for (
      const frame = new Int32Array(this.rows < relation.size ? ~lookup.variable + 1 : 0);
      this.rows < relation.size;
      this.rows++
    ) {
      const term = relation.at(this.rows, this.column);
      const prepared = seen.has(term) ? undefined : method.prepare(this.valueOf(frame.fill(term)));
      seen.add(term);
      if (prepared === undefined) continue;
      method.index.add(prepared);
      this.entries.push({ term, prepared: method.isClose && prepared, lastSearch: 0 });
    }
  }
}

/** The indexes on one store. Joins that make the same lookup share one. */
export class SimilarityIndexes {
  private readonly indexes = new Map<Relation, Map<string, ColumnIndex>>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly meter: Meter,
  ) {}

  /** The condition itself still runs later, so the index only has to lose nothing. */
  step(lookup: SimilarityLookup, { relation, args }: Pattern, frame: Frame, next: Step): Step {
    const { evaluator, meter } = this;
    const { measure, threshold, sought, variable, known } = lookup;
    const column = args.indexOf(variable);
    const name = JSON.stringify([column, measure.name, measure.args[2], threshold, sought]);
    const indexes = entryOf(this.indexes, relation, () => new Map<string, ColumnIndex>());
    const index = entryOf(indexes, name, () => new ColumnIndex(relation, column, lookup, evaluator, meter));
    const valueOf = evaluator.compile(known);
    return {
      run(): boolean {
        let hasMatch = false;
        for (const candidate of index.candidates(valueOf(frame))) {
          frame[~variable] = candidate;
          hasMatch = next.run() || hasMatch;
        }
        return hasMatch;
      },
    };
  }
}
