/**
 * QESQ's tables hold canonical forms, and SPARQL's operators must see terms as they were stated. A variable takes its
 * term from the first part that binds it. A part that is joined with that one repeats the term, so that the two meet.
 */
import { entryOf, groupBy } from '../collections.js';
import { type Arg, type Atom, isVariable } from '../rules/rule.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { toText } from '../terms/term-text.js';
import type { Part, Plan } from './plan.js';

type Column = Map<TermId, Set<TermId>>;

export class Spellings {
  /** For each column of a table, the terms that its literals have been given. */
  private readonly columns = new Map<Atom, Column[]>();
  private readonly firstSpelling = new Map<TermId, TermId>();
  private readonly uses: ReadonlyMap<Arg, readonly Arg[]>;

  constructor(
    { parts, given }: Plan,
    private readonly store: Store,
  ) {
    this.uses = groupBy(
      parts.flatMap(({ table }) => table.args),
      (variable) => variable,
    );
    for (const [table, rows] of given)
      for (const row of rows)
        for (const [column, term] of row.entries())
          this.note(table, column, store.terms.intern(toText(term)));
  }

  /** The ways to write a row of the part. Parts must come in the order of the plan. */
  of(part: Part): (row: Int32Array) => TermId[][] {
    const { table, context } = part;
    const joined = table.args.map((variable) => {
      const earlier = context.find((other) => other.args.includes(variable));
      return earlier && this.columns.get(earlier)?.[earlier.args.indexOf(variable)];
    });
    return (row) => {
      let rows: TermId[][] = [[...row]];
      for (const [column, value] of row.entries()) {
        if (!this.store.terms.isLiteral(value)) continue;
        const terms = [...(joined[column]?.get(value) ?? this.ownTerms(part, row, column))];
        for (const term of terms) this.note(table, column, term);
        rows = rows.flatMap((each) => terms.map((term) => each.with(column, term)));
      }
      return rows;
    };
  }

  private note(table: Atom, column: number, term: TermId): void {
    const columns = entryOf(this.columns, table, () => table.args.map((): Column => new Map()));
    entryOf(columns[column]!, this.store.terms.canonical(term), () => new Set<TermId>()).add(term);
  }

  /** One term for each type and zone. Where several parts have the variable, they all use the first spelling met. */
  private ownTerms({ table, atoms }: Part, row: Int32Array, column: number): TermId[] {
    const { store } = this;
    const [variable, value] = [table.args[column]!, row[column]!];
    const valueOf = (arg: Arg): TermId | undefined => (isVariable(arg) ? row[table.args.indexOf(arg)] : arg);
    const stated = ({ predicate, args }: Atom): readonly TermId[] => {
      const property = valueOf(predicate);
      if (args[1] !== variable || property === undefined) return [];
      const known = valueOf(args[0]!);
      const fact = [known ?? this.someSubject(property, value), property, value] as const;
      if (store.rowOf(fact) < 0) return [];
      return store.shownAs(fact).slice(0, known === undefined ? 1 : undefined);
    };
    let written: readonly TermId[] = [];
    for (const atom of atoms) if (written.length === 0) written = stated(atom);
    return Array.from(
      groupBy(written.length > 0 ? written : [value], (term) => store.terms.typed(term)),
      ([form, [first]]) =>
        this.uses.get(variable)!.length > 1 ? entryOf(this.firstSpelling, form, () => first!) : first!,
    );
  }

  /** Or -1. */
  private someSubject(predicate: TermId, object: TermId): TermId {
    const relation = this.store.properties.get(predicate);
    const row = relation?.index([1]).newest(Int32Array.of(object)) ?? -1;
    return row < 0 ? -1 : relation!.at(row, 0);
  }
}
