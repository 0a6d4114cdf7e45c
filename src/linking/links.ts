import type * as RDF from '@rdfjs/types';
import type { Completeness, Totals } from '../calls/totals.js';
import type { Reason } from '../clustering/split.js';
import { byText, unique } from '../collections.js';
import { stepsOf } from '../engine/proofs/proof-steps.js';
import type { Proof } from '../engine/proofs/proof.js';
import type { Link } from '../entities/link.js';
import type { Workspace } from '../sources/workspace.js';
import { SAME_AS } from '../terms/vocabulary.js';
import type { Score } from './score.js';

/** Two entities that are provably both the same and different. */
export interface Conflict {
  readonly left: RDF.Term;
  readonly right: RDF.Term;
  /** Saved provenance holds none. */
  readonly proofs: { readonly same?: Proof; readonly different?: Proof };
  /** The links that it casts doubt on. They are not among the accepted ones. */
  readonly withheld: readonly Link[];
}

/** A link that passes the threshold, and that `clusters: split` did not take. */
export interface DeclinedMerge extends Link {
  readonly reason: Reason;
  /** The same in words, with the entities that it is about. */
  readonly explanation: string;
}

export interface Links extends Totals, Completeness {
  /** Sorted, each pair once. */
  readonly links: readonly Link[];
  /** Those between the two thresholds, those that lost to a rival under `oneToOne`, and the declined merges. */
  readonly review: readonly Link[];
  readonly declined: readonly DeclinedMerge[];
  readonly conflicts: readonly Conflict[];
  /** How many entities the links were sought for. */
  readonly entities: number;
}

export interface ScoredLinks extends Links {
  /** Given `gold`. */
  readonly score?: Score;
}

export type Outcome = Pick<Links, 'links' | 'review' | 'declined' | 'conflicts'>;

export const sortedConflicts = (conflicts: readonly Conflict[]): Conflict[] =>
  conflicts.toSorted(
    (one, other) => byText(one.left.value, other.left.value) || byText(one.right.value, other.right.value),
  );

/** The result before any decision, with what the linked table needs to know beside it. */
export interface LinkRun {
  readonly result: ScoredLinks;
  readonly workspace: Workspace;
  /** The rules that give the link, or else where it is stated. */
  readonly groundsOf: (link: Link) => Promise<string> | string;
  /** Whether a failure may have hidden a link of the entity. */
  mayLackLinks(iri: string): boolean;
}

/** The rules that conclude the proof's links, without the identity rules. */
export function groundsIn(proof: Proof, { program }: Workspace): string {
  const identityRules = Object.values(program.identity.names);
  const links = stepsOf(proof).filter(({ fact }) => fact.predicate.value === SAME_AS);
  const rules = links.flatMap((step) =>
    'rule' in step && !identityRules.includes(step.rule) ? step.rule : [],
  );
  const sources = links.flatMap((step) => ('source' in step ? `stated in ${step.source}` : []));
  return unique(rules.length > 0 ? rules : sources).join(', ');
}
