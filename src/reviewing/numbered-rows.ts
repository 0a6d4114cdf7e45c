/**
 * A row with no id is known by its number, which passes to another row when the sheet is sorted. So a decision
 * keeps the values that the row had, and holds for the row that has them now.
 */
import { byText, entryOf, unique } from '../collections.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { iriText } from '../terms/term-text.js';
import { count, excerpt } from '../wording.js';
import { type Decision, Decisions } from './decisions.js';

const isNumbered = (iri: string): boolean => /row=\d+$/.test(iri);

export const hasNumberedRow = ({ left, right }: Decision): boolean => isNumbered(left) || isNumbered(right);

function valuesOf(entity: TermId, store: Store): string[] {
  const stated = [...store.properties].flatMap(([, relation]) =>
    relation
      .rowsWith([0], [entity])
      .filter((row) => relation.history.causeOf(row) < 0)
      .map((row) => relation.at(row, 1)),
  );
  return unique(
    stated.filter((value) => store.terms.isLiteral(value)).map((value) => store.terms.term(value).value),
  ).sort(byText);
}

export function withRowValues(decision: Decision, store: Store): Decision {
  const rows = [decision.left, decision.right]
    .filter(isNumbered)
    .map((iri) => [iri, valuesOf(store.terms.iri(iri), store)] as const);
  return { ...decision, rows: Object.fromEntries(rows) };
}

class NumberedRows {
  private byValue: Map<string, string[]> | undefined;

  constructor(private readonly store: Store) {}

  /** The decision about the rows as they are numbered now, or nothing if one is gone, changed or not unique. */
  relocated(decision: Decision): Decision | undefined {
    const [left, right] = [decision.left, decision.right].map((iri) => {
      const values = decision.rows?.[iri];
      return Array.isArray(values) ? this.rowWith(values as string[], iri) : iri;
    });
    return left === undefined || right === undefined || left === right
      ? undefined
      : { ...decision, left, right };
  }

  /** A row may have gained values, as when a column is added. */
  private rowWith(values: readonly string[], formerly: string): string | undefined {
    const { store } = this;
    const fits = (iri: string): boolean => {
      const now = valuesOf(store.terms.find(iriText(iri)), store);
      return values.every((value) => now.includes(value));
    };
    if (fits(formerly)) return formerly;
    const table = formerly.replace(/\d+$/, '');
    const rarest = values
      .map((value) => this.rowsWith(value))
      .reduce((fewest, rows) => (rows.length < fewest.length ? rows : fewest));
    const rows = rarest.filter((iri) => iri.startsWith(table) && fits(iri));
    return rows.length === 1 ? rows[0] : undefined;
  }

  private rowsWith(value: string): string[] {
    const { terms } = this.store;
    if (!this.byValue) {
      this.byValue = new Map();
      for (let entity = 0; entity < terms.size; entity++) {
        const iri = terms.isIri(entity) ? terms.term(entity).value : '';
        if (isNumbered(iri))
          for (const each of valuesOf(entity, this.store)) entryOf(this.byValue, each, () => []).push(iri);
      }
    }
    return this.byValue.get(value) ?? [];
  }
}

/** The decisions of a file, each about the rows that it was made on. */
export function standingDecisions(
  file: string,
  lines: readonly Decision[],
  store: Store,
  warn: (message: string) => void,
): Decisions {
  const rows = new NumberedRows(store);
  const [standing, lost, moved, unsure] = [
    new Decisions(file),
    new Decisions(file),
    new Decisions(file),
    new Decisions(file),
  ];
  for (const line of lines) {
    const now = rows.relocated(line);
    if (!now) {
      lost.add(line);
      continue;
    }
    standing.add(now);
    if (now.left !== line.left || now.right !== line.right) moved.add(now);
    unsure.add(hasNumberedRow(line) && !line.rows ? now : { ...now, decision: 'undo' });
  }
  const remedy = 'give the table an "id" column';
  const tell = (decisions: readonly Decision[], what: (first: Decision) => string): void => {
    if (decisions.length > 0) warn(`${file}: ${count(decisions.length, 'decision')} ${what(decisions[0]!)}`);
  };
  tell(
    lost.all,
    ({ rows: seen = {} }) =>
      `set aside, because the row has changed or is gone, such as that on "${excerpt(Object.values(seen).flat().join(', '))}"; review again, and ${remedy}`,
  );
  tell(moved.all, () => 'moved to the new number of the row');
  tell(
    unsure.all,
    ({ left, right }) =>
      `on rows with no stable id, such as ${isNumbered(left) ? left : right}, will be wrong if the rows have been sorted or changed since; check them, and ${remedy}`,
  );
  return standing;
}
