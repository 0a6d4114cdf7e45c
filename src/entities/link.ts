import type * as RDF from '@rdfjs/types';
import { byText } from '../collections.js';

export interface Link {
  /** The user's own entity. */
  readonly left: RDF.NamedNode;
  readonly right: RDF.NamedNode;
  /** Where uncertain rules or facts took part. */
  readonly probability?: number;
  readonly differentProbability?: number;
  /** Whether the probability may be higher, through branches or paths that were not weighed. */
  readonly lowerBound?: boolean;
}

export const compareLinks = (one: Link, other: Link): number =>
  byText(one.left.value, other.left.value) || byText(one.right.value, other.right.value);
