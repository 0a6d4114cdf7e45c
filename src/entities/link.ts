import type * as RDF from '@rdfjs/types';
import { byText, entryOf } from '../collections.js';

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

/** By `compareLinks`. Each left end is placed once, however many links it has. */
export function sortedLinks<Each extends Link>(lists: Iterable<readonly Each[]>): Each[] {
  const byLeft = new Map<string, Each[]>();
  let [left, group]: [RDF.NamedNode | undefined, Each[]] = [undefined, []];
  for (const links of lists) {
    for (const link of links) {
      if (link.left !== left) group = entryOf(byLeft, (left = link.left).value, () => []);
      group.push(link);
    }
  }
  const sorted: Each[] = [];
  for (const iri of [...byLeft.keys()].sort(byText))
    for (const link of byLeft.get(iri)!.sort((one, other) => byText(one.right.value, other.right.value)))
      sorted.push(link);
  return sorted;
}
