/** `sw:nearest` is decided once, on the local data. Its pairs of values go into a table, which the rule then joins. */
import { byText, entryOf, groupBy, unique } from '../../collections.js';
import { withCorpora } from '../../rules/corpora.js';
import { COSINES, NEAREST } from '../../rules/functions/similarity.js';
import { Cosine, type CosineName, PLAIN_FORMS, type Vector } from '../../rules/measures/cosine.js';
import {
  type Arg,
  type Atom,
  type Call,
  call,
  type Condition,
  type Expression,
  IN_TABLE,
  isCall,
  MEANING,
  type Rule,
} from '../../rules/rule.js';
import type { Relation } from '../../store/relation.js';
import type { Store } from '../../store/store.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { literalParts } from '../../terms/term-text.js';
import { BOOKKEEPING, tableName } from '../program/engine-rule.js';
import { announceBlocking } from '../meter.js';
import { BestFew } from './best-few.js';

/** The literals that sources state in a property's first rows, one for each fact. */
export function statedValues(
  store: Store,
  property: TermId,
  rowsOf: (relation: Relation) => number,
): TermId[] {
  const relation = store.properties.get(property);
  const values: TermId[] = [];
  for (let row = 0; relation && row < rowsOf(relation); row++) {
    const value = relation.at(row, 1);
    if (relation.history.causeOf(row) < 0 && store.terms.isLiteral(value)) values.push(value);
  }
  return values;
}

export const lexicalOf = (value: TermId, { terms }: Store): string => literalParts(terms.text(value)).lexical;

/** Values that fold alike are one text. The texts are sorted, so that nothing depends on the order of the rows. */
interface Side {
  readonly texts: readonly string[];
  readonly values: ReadonlyMap<string, readonly TermId[]>;
}

function sideOf(stated: readonly TermId[], name: CosineName, store: Store): Side {
  const values = groupBy(stated, (value) => PLAIN_FORMS[name](lexicalOf(value, store)));
  values.delete('');
  return { texts: [...values.keys()].sort(byText), values };
}

/** Most texts of a side that is this many times the other have no counterpart, so they ask for none. */
export const LOPSIDED = 10;

function vectorsOf(sides: readonly Side[], name: CosineName): { cosine: Cosine; vectors: Vector[][] } {
  const cosine = new Cosine(name, () =>
    sides.flatMap(({ texts, values }) => texts.flatMap((text) => values.get(text)!.map(() => text))),
  );
  return { cosine, vectors: sides.map(({ texts }) => texts.map((text) => cosine.prepare(text)!)) };
}

/** Gives the values of one side that are nearest to a text, or equal to it. */
type Search = (text: string, to: number) => TermId[];

/** By the name of the table. Stores that share a dictionary have the same table under one name. */
const searches = new WeakMap<Dictionary, Map<TermId, Search>>();

function searchIn(sides: readonly Side[], name: CosineName, count: number): Search {
  const { cosine, vectors } = vectorsOf(sides, name);
  const { featureCount } = cosine;
  const indexes = new Map<number, BestFew>();
  return (text, to) => {
    const { texts, values } = sides[to]!;
    const plain = PLAIN_FORMS[name](text);
    const { features = [], weights = [] } = cosine.prepare(plain) ?? {};
    const known = features.filter((feature) => feature < featureCount);
    const index = entryOf(indexes, to, () => new BestFew(vectors[to]!, featureCount, count));
    const found = Array.from(index.search({ features: known, weights }), (number) => texts[number]!);
    return unique([plain, ...found].flatMap((each) => values.get(each) ?? []));
  };
}

/** Visits each text with its nearest on the other side, and with its equal. One side alone is searched in itself. */
function visitNearest(
  sides: readonly Side[],
  name: CosineName,
  count: number,
  visit: (left: string, right: string) => void,
): void {
  const { cosine, vectors } = vectorsOf(sides, name);
  for (const [from, { texts }] of sides.entries()) {
    const to = sides.length - 1 - from;
    if (texts.length > LOPSIDED * sides[to]!.texts.length) continue;
    const index = new BestFew(vectors[to]!, cosine.featureCount, count);
    for (const [number, text] of texts.entries()) {
      if (sides[to]!.values.has(text)) visit(text, text);
      for (const found of index.search(vectors[from]![number]!, from === to ? number : -1)) {
        if (from === 0) visit(text, sides[to]!.texts[found]!);
        if (to === 0) visit(sides[to]!.texts[found]!, text);
      }
    }
  }
}

export class NearestTables {
  /** The properties that were searched. */
  readonly properties = new Set<TermId>();

  /** The store must hold nothing that was imported. */
  constructor(private readonly store: Store) {}

  /** The rule with its corpora named, and with a table for each `sw:nearest`. */
  runnable<R extends Rule>(rule: R): R {
    if (rule.conditions.length === 0) return rule;
    const { body, conditions } = withCorpora(rule, this.store.terms, (nearest) =>
      call(MEANING, nearest, call(IN_TABLE, this.tableFor(nearest), ...nearest.args.slice(0, 2))),
    );
    return { ...rule, body: [...body, ...conditions.flatMap(tablesOf)], conditions };
  }

  /**
   * After a few facts were added to a sealed store, each new value asks for its nearest, and the pairs that there were
   * stay. That spares the search for all the others.
   */
  extend(rule: Rule): void {
    if (rule.conditions.length === 0) return;
    withCorpora(rule, this.store.terms, (nearest) => {
      this.extendTable(nearest);
      return nearest;
    });
  }

  private extendTable(nearest: Call): void {
    const { store } = this;
    const { terms } = store;
    const [count, cosine, ...properties] = nearest.args.slice(2) as [Arg, Arg, Arg, Arg];
    const before = unique(properties).map((each) => statedValues(store, each, ({ localRows }) => localRows));
    const after = unique(properties).map((each) => statedValues(store, each, ({ size }) => size));
    const [old, predicate] = [this.nameOf(nearest, before), this.nameOf(nearest, after)];
    const table = store.tables.get(old);
    if (!table || store.tables.has(predicate)) return;
    const name = COSINES.get(terms.term(cosine).value)!;
    if (!searches.has(terms)) searches.set(terms, new Map());
    const search = entryOf(searches.get(terms)!, old, () =>
      searchIn(
        before.map((values) => sideOf(values, name, store)),
        name,
        Number(terms.term(count).value),
      ),
    );
    store.tables.delete(old);
    store.tables.set(predicate, table);
    store.timeline.begin(BOOKKEEPING);
    for (const [from, values] of after.entries()) {
      const to = after.length - 1 - from;
      for (const value of values.slice(before[from]!.length)) {
        for (const other of search(lexicalOf(value, store), to)) {
          if (from === 0) table.insert(Int32Array.of(value, other));
          if (to === 0) table.insert(Int32Array.of(other, value));
        }
      }
    }
  }

  private nameOf(nearest: Call, stated: readonly (readonly TermId[])[]): TermId {
    const label = ['nearest', ...(nearest.args.slice(2) as Arg[]), ...stated.map(({ length }) => length)];
    return tableName(this.store.terms, label.join('_'));
  }

  private tableFor(nearest: Call): TermId {
    const { store } = this;
    const [count, cosine, ...properties] = nearest.args.slice(2) as [Arg, Arg, Arg, Arg];
    for (const property of properties) this.properties.add(property);
    const stated = unique(properties).map((property) => statedValues(store, property, ({ size }) => size));
    // A store that is rewound or saved keeps the table, which is good until facts are added.
    const predicate = this.nameOf(nearest, stated);
    if (store.tables.has(predicate)) return predicate;
    announceBlocking();
    const table = store.table(predicate, 2);
    const name = COSINES.get(store.terms.term(cosine).value)!;
    const sides = stated.map((values) => sideOf(values, name, store));
    const [lefts, rights] = [sides[0]!, sides.at(-1)!].map(
      ({ values }) => new Map([...values].map(([text, all]) => [text, all.length > 1 ? unique(all) : all])),
    );
    const pair = new Int32Array(2);
    visitNearest(sides, name, Number(store.terms.term(count).value), (left, right) => {
      for (pair[0] of lefts!.get(left)!) for (pair[1] of rights!.get(right)!) table.insert(pair);
    });
    return predicate;
  }
}

/** What a filter cannot hold without, and can therefore be joined. */
function tablesRequiredBy(test: Expression): Atom[] {
  if (!isCall(test)) return [];
  if (test.name === '&&') return test.args.flatMap(tablesRequiredBy);
  const [written, lookup] = test.args as [Expression, Call];
  if (test.name !== MEANING || !isCall(written) || written.name !== NEAREST) return [];
  const [predicate, ...args] = lookup.args as [Arg, Arg, Arg];
  return [{ predicate, args }];
}

const tablesOf = ({ expression, target }: Condition): Atom[] =>
  target === undefined ? tablesRequiredBy(expression) : [];

/** The body as the user wrote it. Each `sw:nearest` is then a mere test. */
export function withoutNearestTables<R extends Rule>(rule: R): R {
  const tables = rule.conditions.flatMap(tablesOf).map(({ predicate }) => predicate);
  return { ...rule, body: rule.body.filter(({ predicate }) => !tables.includes(predicate)) };
}
