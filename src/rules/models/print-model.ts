/** Models, written as the annotations that declare them. */
import type { Prefixes } from '../../terms/prefixes.js';
import { factory } from '../../terms/term-text.js';
import { type Field, isTwoSided, type Level, type Model, type Path } from './model.js';

/** Without an exponent, which few readers of a rule file would welcome. */
const decimal = (probability: number): string =>
  probability.toFixed(Math.min(100, 3 - Math.floor(Math.log10(probability || 1)))).replace(/\.?0+$/, '');

export const signed = (weight: number): string => `${weight < 0 ? '' : '+'}${Number(weight.toFixed(2))}`;

function levelText({ atLeast, weight }: Level): string {
  return `${atLeast === 0 ? 'else' : atLeast}${weight === undefined ? '' : `: ${signed(weight)}`}`;
}

export function propertiesText(field: Field, prefixes: Prefixes): string {
  const pathText = (path: Path): string =>
    path
      .map(({ property, isInverse }) => (isInverse ? '^' : '') + prefixes.write(factory.namedNode(property)))
      .join('/');
  return (isTwoSided(field) ? [field.left, field.right] : [field.left])
    .map((paths) => paths.map(pathText).join('|'))
    .join(' with ');
}

/** What follows a field's properties: its measure and levels. */
export function comparisonText({ measure, byRarity, isGraded, levels }: Field): string {
  const manner = `by ${measure}${byRarity ? ', by rarity' : ''}${isGraded ? ', graded' : ''}`;
  return [manner, ...levels.map(levelText)].join(' | ');
}

export function headingText({ name, prior, threshold }: Model): string {
  const settings = Object.entries({ prior, threshold }).flatMap(([key, value]) =>
    value === undefined ? [] : `${key} ${value > 0.999 ? value : decimal(value)}`,
  );
  return [`@model ${name}`, ...settings].join('  ');
}

/** Whole lines of SRL or N3. */
export function modelText(model: Model, prefixes: Prefixes): string {
  const fields = model.fields.map(
    (field) => `@compare ${propertiesText(field, prefixes)} ${comparisonText(field)}`,
  );
  return [headingText(model), ...fields].map((line) => `# ${line}\n`).join('');
}
