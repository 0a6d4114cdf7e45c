/** The rules by which QESQ answers the parts of one query. Each part gets a table. */
import type * as RDF from '@rdfjs/types';
import { unique } from '../collections.js';
import { BOOKKEEPING, type EngineRule, QUERY_ANSWER, tableName } from './program/engine-rule.js';
import { SamewiseError } from '../errors.js';
import {
  type Arg,
  type Atom,
  call,
  type Condition,
  connectedParts,
  isVariable,
  variablesOfAtom,
} from '../rules/rule.js';
import { VariableScope } from '../rules/syntax/document.js';
import type { Store } from '../store/store.js';
import { toText } from '../terms/term-text.js';
import { RDF_TYPE, XSD } from '../terms/vocabulary.js';

export class TableRules {
  readonly rules: EngineRule[] = [];
  readonly scope = new VariableScope();

  /** The tables whose rows the query reads. */
  readonly wanted: Atom[] = [];

  /** With `onlyCertain`, a table has no row that names an invented node. */
  constructor(
    readonly store: Store,
    readonly onlyCertain: boolean = false,
  ) {}

  arg(term: RDF.Term): Arg {
    if (term.termType === 'Variable') return this.scope.named(term.value);
    if (term.termType === 'Quad')
      throw new SamewiseError(
        'query-unsupported',
        'a triple term in a query is not supported',
        'Match it with a variable.',
      );
    return this.store.terms.canonical(this.store.terms.intern(toText(term)));
  }

  newTable(args: readonly Arg[]): Atom {
    const predicate = tableName(this.store.terms, `query_${this.store.tables.size}`);
    this.store.table(predicate, args.length);
    return { predicate, args };
  }

  tableWith(args: readonly Arg[], rows: readonly (readonly Arg[])[]): Atom {
    const table = this.newTable(args);
    this.store.timeline.begin(BOOKKEEPING);
    for (const row of rows) this.store.relation(table.predicate).insert(Int32Array.from(row));
    return table;
  }

  /**
   * Rules can derive what RDF cannot say, such as a fact about a literal. A query does not see that, except that it may
   * ask whether a value that it has found is of a datatype.
   */
  define(head: Atom, body: readonly Atom[], conditions: readonly Condition[] = []): void {
    const triples = this.onlyCertain ? [] : body.filter(({ predicate }) => !this.store.tables.has(predicate));
    const { terms } = this.store;
    const asksDatatype = ({ predicate, args: [subject, type] }: Atom): boolean =>
      predicate === terms.iri(RDF_TYPE) &&
      !isVariable(type!) &&
      terms.text(type!).startsWith(XSD, 1) &&
      triples.some(({ args }) => args[1] === subject);
    const wellFormed = [
      ...unique(triples.filter((atom) => !asksDatatype(atom)).map(({ args }) => args[0]!)).map((subject) =>
        call('!', call('ISLITERAL', subject)),
      ),
      ...unique(triples.map(({ predicate }) => predicate))
        .filter(isVariable)
        .map((predicate) => call('ISIRI', predicate)),
    ];
    const all = [...conditions, ...wellFormed.map((expression) => ({ expression }))];
    this.rules.push({
      name: 'the query',
      cause: QUERY_ANSWER,
      variables: this.scope.names,
      head: [head],
      body,
      conditions: all,
    });
  }
}

/** Of the tables that a part is joined with, those that can narrow it. */
export function narrowing(context: readonly Atom[], variables: readonly Arg[]): Atom[] {
  const part: Atom = { predicate: 0, args: variables };
  const direct = context.filter((table) =>
    variablesOfAtom(table).some((variable) => variables.includes(variable)),
  );
  return connectedParts([...direct, part])
    .find((atoms) => atoms.includes(part))!
    .filter((atom) => atom !== part);
}
