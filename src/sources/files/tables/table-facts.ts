/** Each row of a table describes one entity, and each of its cells states a fact. */
import { entryOf } from '../../../collections.js';
import { locating, SamewiseError } from '../../../errors.js';
import type { TermId } from '../../../terms/dictionary.js';
import { RDF_TYPE } from '../../../terms/vocabulary.js';
import { count, didYouMean } from '../../../wording.js';
import type { Reading } from '../reading.js';
import { asIriPart, folded, iriIn, visibleText } from './cell-text.js';
import { Column, type TableContext } from './column.js';
import { Doubts } from './doubts.js';
import { headerAmong, unreadDelimiter } from './header.js';
import { isRealAmong, looksMissing } from './placeholders.js';
import type { Row, RowRole } from './row.js';
import { evidentIdColumn, NO_VALUE, RowIds } from './row-ids.js';
import type { TableMapping } from './table-mapping.js';

export { asIriPart };
export type { ColumnMapping, TableMapping } from './table-mapping.js';

/** The header and the id column are judged by this many rows. */
const SAMPLE_ROWS = 1000;
const TOTAL = /^(?:(?:grand )?totals?|totale|totaal|sum|summe|gesamt) ?:?$/i;
const SKIPPED: RowRole = { kind: 'skipped' };

type Cells = readonly string[];

export async function readTable(
  batches: AsyncIterable<Row[]>,
  mapping: TableMapping,
  reading: Reading,
): Promise<void> {
  let table: Table | undefined;
  let waiting: Row[] = [];
  for await (const rows of batches) {
    if (table) table.read(rows);
    else if ((waiting = waiting.concat(rows)).length >= SAMPLE_ROWS)
      table = begin(waiting.splice(0), mapping, reading);
  }
  if (waiting.length > 0) table = begin(waiting, mapping, reading);
  table?.finish();
}

function begin(rows: readonly Row[], mapping: TableMapping, reading: Reading): Table {
  const { file } = reading;
  const sample = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells.map(visibleText));
  const delimiter = mapping.delimiter === undefined ? unreadDelimiter(sample) : undefined;
  if (delimiter)
    reading.warn(`${file}: ${delimiter} seems to separate the cells; if so, state "delimiter: ${delimiter}"`);
  const above = headerAmong(sample, mapping.id || undefined);
  const header = rows[above]!;
  if (above > 0)
    reading.warn(
      `${file}: took line ${header.line} as the header, and skipped ${count(above, 'row')} above it`,
    );
  const table = locating(
    { file, line: header.line },
    () => new Table(sample[above]!, sample.slice(above + 1), mapping, reading),
  );
  for (const row of rows.slice(0, above)) reading.onRow?.(row, { kind: 'above' });
  reading.onRow?.(header, { kind: 'header' });
  table.read(rows.slice(above + 1));
  return table;
}

class Table implements TableContext {
  readonly doubts: Doubts = new Doubts();
  private readonly idColumn: number;
  private readonly isNoId: (id: string) => boolean;
  private readonly base: string;
  private readonly columns: (Column | undefined)[];
  private readonly joined: readonly { readonly column: Column; readonly parts: readonly number[] }[];
  private readonly ids: RowIds;
  private readonly typing: readonly [predicate: TermId, object: TermId] | undefined;
  private rowNumber: number = 0;
  private lastRow: Row | undefined;

  constructor(
    private readonly names: Cells,
    sample: readonly Cells[],
    readonly mapping: TableMapping,
    readonly reading: Reading,
  ) {
    const { prefixes, store, baseIri } = reading;
    this.idColumn =
      mapping.id === undefined
        ? names.findIndex((name) => /^(@?id|uri|iri)$/i.test(name))
        : mapping.id === false
          ? -1
          : this.columnNamed(mapping.id);
    this.base = mapping.base === undefined ? `${baseIri}#` : mapping.base && prefixes.expand(mapping.base);
    this.typing = mapping.class
      ? [store.terms.iri(RDF_TYPE), store.terms.iri(prefixes.expand(mapping.class))]
      : undefined;
    const mapped = Object.entries(mapping.columns ?? {});
    const columns = new Map(
      mapped.filter(([, { join }]) => !join).map((entry) => [names[this.columnNamed(entry[0])], entry]),
    );
    this.joined = mapped.flatMap(([name, column]) =>
      column.join
        ? { column: new Column(name, column, this), parts: column.join.map((part) => this.columnNamed(part)) }
        : [],
    );
    this.columns = names.map((header, position) => {
      const [name = header, column] = columns.get(header) ?? [];
      const isLeftOut = !name || column?.skip || (position === this.idColumn && !column);
      return isLeftOut ? undefined : new Column(visibleText(name), column ?? {}, this);
    });
    this.ids = new RowIds(this.columns, this.idColumn < 0, reading, this.doubts);
    const body = sample.filter((cells) => !this.isNoRecord(cells));
    const missing = columns.get(names[this.idColumn])?.[1].missing ?? mapping.missing;
    this.isNoId = missing ? (id): boolean => missing.includes(id) : this.placeholderTest(body);
    const likely = this.idColumn < 0 && mapping.id !== false ? evidentIdColumn(names, body) : undefined;
    if (likely !== undefined) {
      reading.warn(
        `${reading.file}: its rows are numbered, so sorting them changes their IRIs; "${names[likely]}" looks like their id, and if so, state "id: '${names[likely]!.replaceAll("'", "''")}'"`,
      );
    }
  }

  read(rows: readonly Row[]): void {
    for (const row of rows) {
      const role = this.readRow(row.cells.map(visibleText), row.line);
      if (role.kind === 'entity') this.lastRow = row;
      this.reading.onRow?.(row, role);
    }
  }

  finish(): void {
    for (const column of this.columns) column?.finish();
    for (const { column } of this.joined) column.finish();
    this.ids.finish();
    if (this.lastRow && TOTAL.test(this.lastRow.cells.find(Boolean)!))
      this.doubts.note(
        'the last row looks like a total, but counts as an entity; if it is none, delete it',
        this.lastRow.line,
      );
    this.doubts.report(this.reading);
  }

  entity(id: string): TermId {
    return this.reading.store.terms.iri(iriIn(id) ?? this.base + asIriPart(id));
  }

  private readRow(cells: Cells, line: number): RowRole {
    const { names, idColumn } = this;
    if (this.isNoRecord(cells)) return SKIPPED;
    const isNumbered = idColumn < 0;
    const id = isNumbered ? `row=${++this.rowNumber}` : cells[idColumn];
    if (cells.findLastIndex(Boolean) >= names.length) {
      const problem = `the row has ${cells.length} cells, but the header has ${names.length}`;
      return this.reject(line, problem, 'Put quotes round a cell that holds the delimiter');
    }
    if (!id) return this.reject(line, `the row has no "${names[idColumn]}"`, 'Fill it in');
    if (this.isNoId(id)) {
      const problem = `the row has no "${names[idColumn]}", only the placeholder "${id}"`;
      return this.reject(line, problem, 'Fill it in, give the table "missing: []" if it is a real id');
    }
    if (cells.length <= names.findLastIndex(Boolean))
      this.doubts.note('the row has fewer cells than the header', line);
    const entity = this.entity(id);
    if (this.typing) this.reading.store.state(entity, ...this.typing);
    const values = this.columns.map((column, position) =>
      column && cells[position] ? column.read(entity, cells[position], line) : NO_VALUE,
    );
    for (const { column, parts } of this.joined) {
      const filled = parts.filter((part) => cells[part] && !this.columns[part]?.isSuspect(cells[part]));
      if (filled.length > 0) column.read(entity, filled.map((part) => cells[part]).join(' '), line);
    }
    this.ids.add(id, entity, values, line);
    return { kind: 'entity', entity, id, isNumbered };
  }

  /** A repeated header, or a row with nothing to be seen. */
  private isNoRecord(cells: Cells): boolean {
    return cells.every((cell, position) => cell === this.names[position]) || !cells.some(Boolean);
  }

  private placeholderTest(sample: readonly Cells[]): (id: string) => boolean {
    const ids = sample.map((cells) => cells[this.idColumn] ?? '');
    const others = ids.filter((id) => id && !looksMissing(id));
    const isReal = (id: string): boolean =>
      isRealAmong(others, id, ids.filter((other) => other === id).length, ids.length);
    const verdicts = new Map<string, boolean>();
    return (id) => looksMissing(id) && !entryOf(verdicts, id, () => isReal(id));
  }

  private reject(line: number, problem: string, remedy: string): RowRole {
    const hint = `${remedy}, or skip bad rows with --lenient.`;
    this.reading.reject(new SamewiseError('data-syntax', problem, hint, { file: this.reading.file, line }));
    return SKIPPED;
  }

  private columnNamed(name: string): number {
    const { names } = this;
    const position = names.includes(name) ? names.indexOf(name) : names.map(folded).indexOf(folded(name));
    if (position >= 0) return position;
    const hint = `${didYouMean(name, names)}The header has: ${names.join(', ').slice(0, 200)}.`;
    throw new SamewiseError('invalid-config', `there is no column "${name}"`, hint);
  }
}
