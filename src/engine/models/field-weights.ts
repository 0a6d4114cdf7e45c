/** What one field of a fitted model weighs, for two sets of values. */
import { type Field, weightAt } from '../../rules/models/model.js';
import type { Agreement, FieldValues } from './field-values.js';

const REMEMBERED_BITS = 16;

export class FieldWeights {
  /** For each set, the most that it can weigh with any other. */
  private readonly bounds: number[] = [];
  /** Common values meet again and again. Each pair has one slot, and takes it from the last. */
  private readonly pairs = new Int32Array(2 << REMEMBERED_BITS).fill(-1);
  private readonly weights = new Float64Array(1 << REMEMBERED_BITS);
  private readonly heaviest: number;

  constructor(
    readonly field: Field,
    readonly values: FieldValues,
  ) {
    this.heaviest = Math.max(0, ...field.levels.map(({ weight }) => weight!));
  }

  weightOf(agreement: Agreement | undefined): number {
    return agreement ? weightAt(this.field, agreement.similarity) + agreement.rarity : 0;
  }

  between(first: number, second: number): number {
    const low = Math.min(first, second);
    const high = Math.max(first, second);
    const slot = Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b) >>> (32 - REMEMBERED_BITS);
    const { pairs, weights } = this;
    if (pairs[2 * slot] !== low || pairs[2 * slot + 1] !== high) {
      pairs[2 * slot] = low;
      pairs[2 * slot + 1] = high;
      weights[slot] = this.weightOf(this.values.agreement(low, high, this.field.byRarity));
    }
    return weights[slot]!;
  }

  boundOf(set: number): number {
    const { bounds, values, field } = this;
    while (bounds.length <= set) {
      const { left, right } = values.sets[bounds.length]!;
      const rarities = field.byRarity ? [...left, ...right].map((value) => values.rarityOf(value)) : [];
      bounds.push(this.heaviest + rarities.reduce((most, rarity) => Math.max(most, rarity), 0));
    }
    return bounds[set]!;
  }
}
