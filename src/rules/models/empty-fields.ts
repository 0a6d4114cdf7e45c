import type { Store } from '../../store/store.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { iriText } from '../../terms/term-text.js';
import { isVariable, type Rule } from '../rule.js';
import { modelsOf } from '../uncertainty.js';
import type { Path, Step } from './model.js';
import { propertiesText } from './print-model.js';

/** A missing value weighs nothing, so a misspelt property would go unnoticed. For data with no endpoint. */
export function emptyFieldWarnings(rules: readonly Rule[], store: Store, prefixes: Prefixes): string[] {
  const hasFacts = ({ property }: Step): boolean => {
    const id = store.terms.find(iriText(property));
    return (
      (store.properties.get(id)?.size ?? 0) > 0 ||
      rules.some(({ head }) => head.some(({ predicate }) => predicate === id || isVariable(predicate)))
    );
  };
  const isEmpty = (paths: readonly Path[]): boolean => !paths.some((path) => path.every(hasFacts));
  return modelsOf(rules).flatMap(({ name, fields }) =>
    fields
      .filter(({ left, right }) => isEmpty(left) || isEmpty(right))
      .map(
        (field) =>
          `the model ${name} compares ${propertiesText(field, prefixes)}, for which the data has no pair of values; check the spelling`,
      ),
  );
}
