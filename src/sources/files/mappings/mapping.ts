import { SamewiseError } from '../../../errors.js';
import type { Prefixes } from '../../../terms/prefixes.js';
import { OWL, SAME_AS, SKOS } from '../../../terms/vocabulary.js';
import { excerpt } from '../../../wording.js';
import type { Row } from '../tables/row.js';

export interface Mapping {
  readonly subject: string;
  /** An IRI, or in an alignment one of `=`, `<` and `>`. */
  readonly relation: string;
  readonly object: string;
  readonly confidence?: number;
}

export interface MappingContext {
  readonly prefixes: Prefixes;
  readonly warn: (message: string) => void;
  /** The IRIs that the rows of a plain table pair. Default: those written in its first two columns. */
  readonly pairsAmong?: (rows: readonly Row[]) => [string, string][];
}

export const EQUALITIES: ReadonlySet<string> = new Set([
  '=',
  SAME_AS,
  `${SKOS}exactMatch`,
  `${OWL}equivalentClass`,
  `${OWL}equivalentProperty`,
]);

export function confidenceIn(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const confidence = Number(text.replace(',', '.'));
  if (confidence >= 0 && confidence <= 1) return confidence;
  throw new SamewiseError(
    'data-syntax',
    `the confidence "${excerpt(text)}" is not a number from 0 to 1`,
    'Correct it.',
  );
}
