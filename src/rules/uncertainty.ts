/** How a rule can be uncertain: by its weight, by similarity scores, and by a model. */
import { SIMILAR } from './functions/similarity.js';
import type { Model } from './models/model.js';
import { type Expression, isCall, modelIn, type Rule } from './rule.js';

/** The scores that the rule turns into probabilities. Under `||` or `!`, `sw:similar` is a plain test. */
export function scoresOf({ conditions }: Rule): Expression[] {
  const scoresIn = (test: Expression): Expression[] => {
    if (!isCall(test)) return [];
    return test.name === SIMILAR ? [test.args[0]!] : test.name === '&&' ? test.args.flatMap(scoresIn) : [];
  };
  return conditions.flatMap(({ expression, target }) => (target === undefined ? scoresIn(expression) : []));
}

export const modelOf = ({ conditions }: Rule): Model | undefined => conditions.map(modelIn).find(Boolean);

/** Each model that the rules carry, once. */
export function modelsOf(rules: readonly Rule[]): Model[] {
  const models = rules.flatMap((rule) => modelOf(rule) ?? []);
  return [...new Map(models.map((model) => [model.name, model])).values()];
}

/** The one that the models bring. Of several, the highest makes no link that one of them would refuse. */
export function thresholdOf(rules: readonly Rule[]): number | undefined {
  const thresholds = modelsOf(rules).flatMap(({ threshold }) => threshold ?? []);
  return thresholds.length > 0 ? Math.max(...thresholds) : undefined;
}

export const hasWeight = ({ weight }: Rule): boolean => weight !== undefined && weight.probability < 1;
export const isUncertainRule = (rule: Rule): boolean =>
  hasWeight(rule) || scoresOf(rule).length > 0 || modelOf(rule) !== undefined;
