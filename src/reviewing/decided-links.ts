import { compareLinks, type Link } from '../entities/link.js';
import type { Decisions } from './decisions.js';

export interface Reviewable {
  readonly links: readonly Link[];
  readonly review: readonly Link[];
  readonly conflicts: readonly { readonly withheld: readonly Link[] }[];
}

/** A person has the last word: an accepted pair is a link and a rejected one is not, whatever the rules prove. */
export function afterReview<T extends Reviewable>(found: T, decisions: Decisions): T {
  if (decisions.size === 0) return found;
  const isOpen = ({ left, right }: Link): boolean => !decisions.on(left.value, right.value);
  const all = [...found.links, ...found.review, ...found.conflicts.flatMap(({ withheld }) => withheld)];
  const isWeighed = all.some(({ probability }) => probability !== undefined);
  const accepted = all
    .filter(({ left, right }) => decisions.on(left.value, right.value) === 'accept')
    .map(({ left, right }): Link => ({ left, right, ...(isWeighed && { probability: 1 }) }));
  return {
    ...found,
    links: [...found.links.filter(isOpen), ...accepted].sort(compareLinks),
    review: found.review.filter(isOpen),
    conflicts: found.conflicts.flatMap((conflict) => {
      const withheld = conflict.withheld.filter(isOpen);
      return withheld.length > 0 || conflict.withheld.length === 0 ? [{ ...conflict, withheld }] : [];
    }),
  };
}
