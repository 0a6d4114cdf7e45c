import { entryOf } from '../../../collections.js';
import type { Allowance } from '../../../engine/remote.js';
import type { Store } from '../../../store/store.js';
import type { TermId } from '../../../terms/dictionary.js';
import { isLiteral, literalParts, type TermText } from '../../../terms/term-text.js';
import { type Hit, type Hits, type NameFinder, noHits } from './word-search.js';
import { plainWords } from '../../../rules/words.js';

/** The names in a file by each of their words, indexed at the first search. It misses nothing. */
export class NameIndex implements NameFinder {
  private byWord: Map<string, Hit[]> | undefined;

  constructor(
    private readonly store: Store,
    private readonly textOf: (entity: TermId) => TermText,
  ) {}

  find(texts: readonly string[], labels: readonly TermText[], allowance: Allowance): Promise<Hits[]> {
    const { refusal } = allowance;
    if (refusal) return Promise.resolve(texts.map(() => noHits(refusal)));
    const byWord = (this.byWord ??= this.indexed(labels));
    const requests = [++allowance.requests];
    const withRarestWord = (text: string): Hit[] =>
      plainWords(text)
        .map((word) => byWord.get(word) ?? [])
        .sort((one, other) => one.length - other.length)[0] ?? [];
    return Promise.resolve(texts.map((text) => ({ hits: withRarestWord(text), requests })));
  }

  private indexed(labels: readonly TermText[]): Map<string, Hit[]> {
    const { terms } = this.store;
    const byWord = new Map<string, Hit[]>();
    for (const label of labels) {
      const names = this.store.relation(terms.intern(label));
      for (let row = 0; row < names.size; row++) {
        const name = terms.text(names.at(row, 1));
        if (!isLiteral(name)) continue;
        const hit = { entity: this.textOf(names.at(row, 0)), words: plainWords(literalParts(name).lexical) };
        for (const word of hit.words) entryOf(byWord, word, () => []).push(hit);
      }
    }
    return byWord;
  }
}
