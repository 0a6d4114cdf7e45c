import type { Import, ImportByQuery } from '../engine/import-by-query.js';
import type { StatedFact } from '../engine/proofs/proof.js';
import type { Dictionary } from '../terms/dictionary.js';
import { toText } from '../terms/term-text.js';
import { count } from '../wording.js';

export interface Completeness {
  /** False if anything may have hidden a fact. `warnings` then says what. */
  readonly complete: boolean;
  readonly warnings: readonly string[];
}

export interface Stats {
  readonly requests: number;
  readonly importedFacts: number;
}

export interface Totals {
  readonly imports: readonly StatedFact[];
  readonly stats: Stats;
}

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

export function costText({ importedFacts, requests }: Stats): string {
  return `${count(importedFacts, 'fact')} imported in ${count(requests, 'request')}`;
}

export function importLines(imports: readonly Pick<StatedFact, 'fact'>[]): Set<string> {
  return new Set(
    imports.map(({ fact }) => `${toText(fact.subject)} ${toText(fact.predicate)} ${toText(fact.object)} .\n`),
  );
}
