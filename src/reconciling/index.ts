/** Reconciling the rows of someone else's table, as OpenRefine asks for it. */
export { type Candidate, reconcile, type Row } from './reconcile.js';
export { vocabularyOf } from './vocabulary.js';
