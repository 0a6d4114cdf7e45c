/** Scores pairs of entities by one model. The facts of its fields must be in the store: QESQ's gates see to that. */
import { SamewiseError } from '../../errors.js';
import {
  type Field,
  FLOOR,
  isFitted,
  levelOf,
  logOdds,
  type Model,
  probabilityOf,
} from '../../rules/models/model.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { enlarged, NO_INTS } from '../../terms/int-list.js';
import { type Agreement, type FieldValues, NO_VALUES } from './field-values.js';
import { FieldWeights } from './field-weights.js';
import { PairCache } from './pair-cache.js';

export interface FieldScore {
  readonly field: Field;
  /** Absent where a value is missing. */
  readonly agreement?: Agreement;
  /** The position of the level that the agreement reaches. */
  readonly level?: number;
  /** With the rarity. */
  readonly weight: number;
}

export interface Score {
  /** As log odds. */
  readonly prior: number;
  readonly fields: readonly FieldScore[];
  readonly total: number;
  readonly probability: number;
}

const LEAST_TOTAL = logOdds(FLOOR);

const MOST_REMEMBERED = 2 ** 20;

/** To a bit. Bounds are whole numbers, so that a record lies in one place in memory. */
const UNITS = 64;

/** These compare in one step. */
const CHEAP_MEASURES = ['exact', 'phonetic', 'date', 'number'];

export class Scorer {
  /** For each term, one more than where its record starts, or 0. */
  private starts: Int32Array = NO_INTS;
  /** A record has an entity's set of values in each field, and after each the most that it can weigh, in `UNITS`. */
  private records: Int32Array = NO_INTS;
  private end: number = 0;
  /** Each rule that finds a pair finds it twice. A total under the floor is only a bound. */
  private totals: PairCache | undefined;
  private epoch: number = -1;
  private factCount: number = 0;
  /** Empty while the model is not fitted. */
  private readonly weights: readonly FieldWeights[];
  /** The fields' positions: the cheap first, and then those that can lower the bound most. */
  private readonly order: readonly number[];
  private readonly prior: number;

  /** `values` has one member for each field. */
  constructor(
    readonly model: Model,
    private readonly values: readonly FieldValues[],
    private readonly store: Store,
  ) {
    const { fields, prior = NaN } = model;
    this.prior = logOdds(prior);
    this.weights = isFitted(model) ? fields.map((field, at) => new FieldWeights(field, values[at]!)) : [];
    const cost = (at: number): number => Number(!CHEAP_MEASURES.includes(fields[at]!.measure));
    const span = (at: number): number => fields[at]!.levels[0]!.weight! - fields[at]!.levels.at(-1)!.weight!;
    this.order = [...this.weights.keys()].sort(
      (one, other) => cost(one) - cost(other) || span(other) - span(one),
    );
  }

  /** Whether two entities reach the floor. */
  admits(x: TermId, y: TermId): boolean {
    return x !== y && this.rememberedTotal(x, y) >= LEAST_TOTAL;
  }

  probability(x: TermId, y: TermId): number {
    const total = this.rememberedTotal(x, y);
    return probabilityOf(total >= LEAST_TOTAL ? total : this.totalOf(x, y, -Infinity));
  }

  /** For each field, the best pair of values, or nothing if one is missing. It needs no weights. */
  similarities(x: TermId, y: TermId): (Agreement | undefined)[] {
    this.catchUp();
    const one = this.recordOf(x);
    const other = this.recordOf(y);
    return this.values.map((values, at) =>
      values.agreement(
        this.records[one + 2 * at]!,
        this.records[other + 2 * at]!,
        this.model.fields[at]!.byRarity,
      ),
    );
  }

  explain(x: TermId, y: TermId): Score {
    this.requireWeights();
    const fields = this.similarities(x, y).map((agreement, at): FieldScore => {
      const field = this.model.fields[at]!;
      const level = agreement && levelOf(field.levels, agreement.similarity);
      return { field, agreement, level, weight: this.weights[at]!.weightOf(agreement) };
    });
    const total = fields.reduce((sum, { weight }) => sum + weight, this.prior);
    return { prior: this.prior, fields, total, probability: probabilityOf(total) };
  }

  private rememberedTotal(x: TermId, y: TermId): number {
    this.catchUp();
    this.totals ??= this.newTotals();
    return this.totals.get(x, y);
  }

  private newTotals(): PairCache {
    this.requireWeights();
    const slots = Math.min(MOST_REMEMBERED, 4 * this.store.terms.size);
    return new PairCache(slots, (x, y) => this.totalOf(x, y, LEAST_TOTAL));
  }

  /** It stops with a bound once the fields that are still open cannot lift the pair to `least`. */
  private totalOf(x: TermId, y: TermId, least: number): number {
    const one = this.recordOf(x);
    const other = this.recordOf(y);
    const { records, weights, order } = this;
    let total = this.prior;
    let open = 0;
    for (let at = 0; at < order.length; at++)
      open += Math.min(records[one + 2 * at + 1]!, records[other + 2 * at + 1]!);
    for (const at of order) {
      if (total + open / UNITS < least) return total + open / UNITS;
      const first = records[one + 2 * at]!;
      const second = records[other + 2 * at]!;
      if (first === NO_VALUES || second === NO_VALUES) continue;
      total += weights[at]!.between(first, second);
      open -= Math.min(records[one + 2 * at + 1]!, records[other + 2 * at + 1]!);
    }
    return total;
  }

  private requireWeights(): void {
    if (this.weights.length > 0) return;
    throw new SamewiseError(
      'invalid-annotation',
      `the model ${this.model.name} has no weights yet`,
      'Fit it with "samewise learn -o FILE" and use that file, or write a prior and a weight for each level.',
      this.model.location,
    );
  }

  /** Records are read anew once a field has gained facts. Within one epoch, a rule cannot feed its own model. */
  private catchUp(): void {
    const { epoch } = this.store.timeline;
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    const factCount = this.values.reduce((sum, values) => sum + values.factCount, 0);
    if (factCount === this.factCount) return;
    this.factCount = factCount;
    this.starts.fill(0);
    this.end = 0;
    this.totals = undefined;
  }

  private recordOf(entity: TermId): number {
    const start = entity < this.starts.length ? this.starts[entity]! : 0;
    return start > 0 ? start - 1 : this.newRecord(entity);
  }

  private newRecord(entity: TermId): number {
    const start = this.end;
    this.end += 2 * this.values.length;
    if (entity >= this.starts.length) this.starts = enlarged(this.starts, entity + 1);
    if (this.end > this.records.length) this.records = enlarged(this.records, this.end);
    for (let at = 0; at < this.values.length; at++) {
      const set = (this.records[start + 2 * at] = this.values[at]!.setOf(entity));
      const bound = set === NO_VALUES ? 0 : (this.weights[at]?.boundOf(set) ?? 0);
      this.records[start + 2 * at + 1] = Math.min(Math.ceil(bound * UNITS), 2 ** 31 - 1);
    }
    this.starts[entity] = start + 1;
    return start;
  }
}
