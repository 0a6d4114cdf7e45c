/** What one field of a fitted model weighs, for two sets of values. */
import { type Field, weightAt } from '../../rules/models/model.js';
import type { Agreement, FieldValues } from './field-values.js';
import { PairCache } from './pair-cache.js';

const REMEMBERED_PAIRS = 2 ** 16;

export class FieldWeights {
  /** For each set, the most that it can weigh with any other. */
  private readonly bounds: number[] = [];
  /** Common values meet again and again. */
  private readonly weights = new PairCache(REMEMBERED_PAIRS, (first, second) =>
    this.weightOf(this.values.agreement(first, second, this.field.byRarity)),
  );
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
    return this.weights.get(first, second);
  }

  boundOf(set: number): number {
    const { bounds, values, field } = this;
    while (bounds.length <= set) {
      const { left, right } = values.sets[bounds.length]!;
      let rarest = 0;
      for (const side of field.byRarity ? [left, right] : [])
        for (const value of side) rarest = Math.max(rarest, values.rarityOf(value));
      bounds.push(this.heaviest + rarest);
    }
    return bounds[set]!;
  }
}
