/**
 * The goals `entity sw:nameHasWords text` at one endpoint. In place of a text, a key may name a table with texts in
 * its first column. That one goal stands for them all: it asks for the entity's names, and looks their words up.
 */
import { entryOf, unique } from '../../collections.js';
import { ANY_WORDS, WORD_SEARCH } from '../../rules/word-search.js';
import { wordsOfTerm } from '../../rules/words.js';
import type { Relation } from '../../store/relation.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import type { TermText } from '../../terms/term-text.js';
import type { FactText, Key, KeyAnswer } from '../remote.js';
import { SubqueryTable } from './subquery-table.js';

const ROOT = 0;

/** A trie of the sorted words of each text. An index on one word would meet every John for each John. */
class TextIndex {
  private readonly children = new Map<string, number>();
  private readonly textsAt = new Map<number, TermText[]>();
  private readonly indexed = new Set<TermId>();
  private rowsRead: number = 0;

  constructor(
    private readonly table: Relation,
    private readonly terms: Dictionary,
  ) {}

  /** Takes in the table's new rows, and tells how many texts with words there are. */
  catchUp(): number {
    const { table, children, indexed } = this;
    for (; this.rowsRead < table.size; this.rowsRead++) {
      const id = table.at(this.rowsRead, 0);
      if (indexed.has(id)) continue;
      const text = this.terms.text(id);
      let node = ROOT;
      for (const word of wordsOfTerm(text).sort())
        node = entryOf(children, `${node} ${word}`, () => children.size + 1);
      if (node === ROOT) continue;
      entryOf(this.textsAt, node, () => []).push(text);
      indexed.add(id);
    }
    return indexed.size;
  }

  /** The texts whose words are all in the name. */
  within(name: TermText): TermText[] {
    let reached = [ROOT];
    for (const word of wordsOfTerm(name).sort())
      reached = reached.concat(reached.flatMap((node) => this.children.get(`${node} ${word}`) ?? []));
    return reached.flatMap((node) => this.textsAt.get(node) ?? []);
  }
}

export class WordTestTable extends SubqueryTable {
  private readonly indexes = new Map<TermId, TextIndex>();
  /** How many texts each goal was answered for. A new text opens it again. */
  private readonly textsTested = new Map<number, number>();

  /** Lets keys give `name` for the texts of the table. */
  admit(name: TermId, table: Relation): void {
    this.indexes.set(name, new TextIndex(table, this.terms));
  }

  override keyAt(row: number): Key {
    return this.indexAt(row) ? super.keyAt(row).with(1, ANY_WORDS) : super.keyAt(row);
  }

  override answerAt(row: number, reply: KeyAnswer): KeyAnswer {
    const index = this.indexAt(row);
    if (!index) return reply;
    const entity = this.keyAt(row)[0]!;
    const texts = unique(reply.facts.flatMap(([, , name]) => index.within(name)));
    return { ...reply, facts: texts.map((text): FactText => [entity, WORD_SEARCH, text]) };
  }

  override isSettled(row: number): boolean {
    const index = this.indexAt(row);
    return index ? index.catchUp() === (this.textsTested.get(row) ?? 0) : super.isSettled(row);
  }

  override settle(row: number): void {
    const index = this.indexAt(row);
    if (index) this.textsTested.set(row, index.catchUp());
    else super.settle(row);
  }

  protected override canMatch(column: number, value: TermId): boolean {
    return this.indexes.has(value) || super.canMatch(column, value);
  }

  private indexAt(row: number): TextIndex | undefined {
    return this.indexes.get(this.keys.at(row, 1));
  }
}
