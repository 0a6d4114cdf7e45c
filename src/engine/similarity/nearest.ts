/** `sw:nearest` is decided once, on the local data. Its pairs of values go into a table, which the rule then joins. */
import { byText, groupBy, unique } from '../../collections.js';
import { withCorpora } from '../../rules/corpora.js';
import { COSINES, NEAREST } from '../../rules/functions/similarity.js';
import { Cosine, type CosineName, PLAIN_FORMS } from '../../rules/measures/cosine.js';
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
import type { TermId } from '../../terms/dictionary.js';
import { literalParts } from '../../terms/term-text.js';
import { tableName } from '../program/engine-rule.js';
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

/** Visits each text with its nearest on the other side, and with its equal. One side alone is searched in itself. */
function visitNearest(
  sides: readonly Side[],
  name: CosineName,
  count: number,
  visit: (left: string, right: string) => void,
): void {
  const cosine = new Cosine(name, () =>
    sides.flatMap(({ texts, values }) => texts.flatMap((text) => values.get(text)!.map(() => text))),
  );
  const vectors = sides.map(({ texts }) => texts.map((text) => cosine.prepare(text)!));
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

  private tableFor(nearest: Call): TermId {
    const { store } = this;
    const [count, cosine, ...properties] = nearest.args.slice(2) as [Arg, Arg, Arg, Arg];
    for (const property of properties) this.properties.add(property);
    const stated = unique(properties).map((property) => statedValues(store, property, ({ size }) => size));
    // A store that is rewound or saved keeps the table, which is good until facts are added.
    const label = ['nearest', count, cosine, ...properties, ...stated.map(({ length }) => length)];
    const predicate = tableName(store.terms, label.join('_'));
    if (store.tables.has(predicate)) return predicate;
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
