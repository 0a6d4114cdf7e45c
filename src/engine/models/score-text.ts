import type { Model } from '../../rules/models/model.js';
import { propertiesText, signed } from '../../rules/models/print-model.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { factory } from '../../terms/term-text.js';
import { excerpt } from '../../wording.js';
import type { FieldValue } from './field-values.js';
import type { FieldScore, Score } from './scorer.js';

const rounded = (amount: number): number => Number(amount.toPrecision(4));

/** A line for each field's weight, and one for their sum. */
export function scoreLines({ name }: Model, score: Score, prefixes: Prefixes): string[] {
  const shown = ({ text, prepared }: FieldValue): string =>
    prepared === undefined ? prefixes.show(factory.namedNode(text)) : `"${excerpt(text)}"`;
  const finding = ({ field, agreement }: FieldScore): string => {
    if (!agreement) return 'a value is missing';
    const { similarity, frequency } = agreement;
    const [one, other] = [shown(agreement.one), shown(agreement.other)];
    const share = frequency === undefined ? '' : ` (1 in ${Math.round(1 / frequency)} local values)`;
    if (similarity === 1)
      return one === other ? `both have ${one}${share}` : `${one} agrees with ${other}${share}`;
    if (similarity === 0) return `${one} differs from ${other}`;
    return `${one} and ${other} have a similarity of ${rounded(similarity)} by ${field.measure}`;
  };
  return [
    ...score.fields.map(
      (each) => `${signed(each.weight)} for ${propertiesText(each.field, prefixes)}: ${finding(each)}`,
    ),
    `${signed(score.total)} in all with the prior's ${signed(score.prior)}, so the model ${name} gives ${rounded(score.probability)}`,
  ];
}
