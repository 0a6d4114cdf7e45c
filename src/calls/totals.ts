import type { Import, ImportByQuery } from '../engine/import-by-query.js';
import type { StatedFact } from '../engine/proofs/proof.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { Totals } from '../asking/answer.js';

export function statedFacts(imports: readonly Import[], terms: Dictionary): StatedFact[] {
  return imports.map(({ fact, source }) => ({
    fact: terms.quad(fact),
    source,
  }));
}

export function totalsOf({ imports, allowance, qesq }: ImportByQuery): Totals {
  return {
    imports: statedFacts(imports, qesq.store.terms),
    stats: { requests: allowance.requests, importedFacts: imports.length },
  };
}
