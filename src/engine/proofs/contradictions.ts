import { CONTRADICTION } from '../../terms/vocabulary.js';
import type { ProofContext } from './inference.js';
import type { Proof } from './proof.js';
import { Prover } from './prover.js';

export interface Contradictions {
  readonly contradictions: number;
  /** Of the first few. */
  readonly proofs: readonly Proof[];
}

const MOST_CONTRADICTIONS_PROVED = 5;

export function contradictionsIn(context: ProofContext): Contradictions {
  const { store } = context.runtime;
  const predicate = store.terms.iri(CONTRADICTION);
  const found = store.relation(predicate);
  const prove = (_: unknown, row: number): Proof =>
    new Prover(context).prove([found.at(row, 0), predicate, found.at(row, 1)]);
  return {
    contradictions: found.size,
    proofs: Array.from({ length: Math.min(found.size, MOST_CONTRADICTIONS_PROVED) }, prove),
  };
}
