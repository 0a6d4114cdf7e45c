/** Each row of a table describes one entity, and each of its cells states a fact. */
import { locating, SamewiseError } from '../../../errors.js';
import type { TermId } from '../../../terms/dictionary.js';
import { literalText } from '../../../terms/term-text.js';
import { RDF_TYPE, XSD_DATE } from '../../../terms/vocabulary.js';
import { count, didYouMean } from '../../../wording.js';
import type { Reading } from '../reading.js';
import { type DateOrder, lexicalForm } from './cell-values.js';
import type { Row, RowRole } from './row.js';

export interface ColumnMapping {
  /** Default: the table's `vocabulary`, then the column's name. */
  readonly predicate?: string;
  /** A datatype, or `iri` for cells that name entities. Default: strings. */
  readonly datatype?: string;
  readonly language?: string;
  /** How to read a date such as 01/02/2024. Without it, such a date is ill-formed. */
  readonly dateOrder?: DateOrder;
  /** Splits a cell into several values. */
  readonly separator?: string;
  /** Whether to leave the column out. */
  readonly skip?: boolean;
}

export interface TableMapping {
  /** The column that identifies a row. Default: one named `id`, `uri` or `iri`, or else the row's number. */
  readonly id?: string;
  /** Goes before an id to make an IRI. Default: nothing if the id is an IRI, and else the file's URL and `#`. */
  readonly base?: string;
  /** Goes before a column's name to make a predicate. Default: the file's URL and `#`. */
  readonly vocabulary?: string;
  /** The class of every row. */
  readonly class?: string;
  /** Default: whichever of comma, tab, semicolon and pipe fits. */
  readonly delimiter?: string;
  readonly columns?: Readonly<Record<string, ColumnMapping>>;
}

type CellReader = (subject: TermId, cell: string) => void;

const ROWS_ABOVE_HEADER = 20;

/** Escapes only what an IRI cannot hold, so that `journals/vldb/X` stays readable. */
export const asIriPart = (text: string): string =>
  text.replace(/[\0- <>"{}|^`\\#]|%(?![\da-f]{2})/gi, encodeURIComponent);

const folded = (name: string): string => name.trim().normalize('NFC').toLowerCase();
const filledCells = ({ cells }: Row): number => cells.filter(Boolean).length;

/** Title rows above the header fill fewer cells than it does. */
function headerAmong(rows: readonly Row[], id: string | undefined): number {
  const candidates = rows.slice(0, ROWS_ABOVE_HEADER);
  const widest = Math.max(...candidates.map(filledCells));
  const isWide = (row: Row): boolean => filledCells(row) > widest / 2;
  const naming = candidates.findIndex(
    (row) => row.cells.some((cell) => folded(cell) === folded(id ?? 'id')) && (id ?? isWide(row)),
  );
  return naming >= 0 ? naming : candidates.findIndex(isWide);
}

export async function readTable(
  batches: AsyncIterable<Row[]>,
  mapping: TableMapping,
  reading: Reading,
): Promise<void> {
  let table: Table | undefined;
  let waiting: Row[] = [];
  const flush = (): void => {
    if (!table) {
      const above = headerAmong(waiting, mapping.id);
      const header = waiting[above]!;
      if (above > 0)
        reading.warn(
          `${reading.file}: took line ${header.line} as the header, and skipped ${count(above, 'row')} above it`,
        );
      table = locating(
        { file: reading.file, line: header.line },
        () => new Table(header.cells, mapping, reading),
      );
      for (const row of waiting.slice(0, above + 1))
        reading.onRow?.(row, { kind: row === header ? 'header' : 'above' });
      waiting = waiting.slice(above + 1);
    }
    for (const row of waiting) {
      const role = table.read(row);
      reading.onRow?.(row, role ?? { kind: 'skipped' });
    }
    waiting = [];
  };
  for await (const rows of batches) {
    waiting = waiting.concat(rows);
    if (table || waiting.length >= ROWS_ABOVE_HEADER) flush();
  }
  if (waiting.length > 0) flush();
  for (const [problem, { line, rows }] of table?.doubts ?? []) {
    reading.warn(`${reading.file}:${line}: ${problem} (${count(rows, 'row')} in all)`);
  }
}

class Table {
  /** What is odd, but can be read: where it first occurs, and how often. */
  readonly doubts = new Map<string, { line: number; rows: number }>();
  private line: number = 0;
  private readonly idColumn: number;
  private readonly base: string | undefined;
  private readonly readers: (CellReader | undefined)[];
  private readonly typing: readonly [predicate: TermId, object: TermId] | undefined;
  private rowNumber: number = 0;

  constructor(
    private readonly names: readonly string[],
    private readonly mapping: TableMapping,
    private readonly reading: Reading,
  ) {
    const { prefixes, store } = reading;
    this.idColumn =
      mapping.id === undefined
        ? names.findIndex((name) => /^(@?id|uri|iri)$/i.test(name))
        : this.columnNamed(mapping.id);
    this.base = mapping.base && prefixes.expand(mapping.base);
    this.typing = mapping.class
      ? [store.terms.iri(RDF_TYPE), store.terms.iri(prefixes.expand(mapping.class))]
      : undefined;
    const columns = new Map(
      Object.entries(mapping.columns ?? {}).map((entry) => [names[this.columnNamed(entry[0])], entry]),
    );
    this.readers = names.map((header, position) => {
      const [name = header, column] = columns.get(header) ?? [];
      const isLeftOut = !name || column?.skip || (position === this.idColumn && !column);
      return isLeftOut ? undefined : this.cellReader(name, column ?? {});
    });
  }

  read({ cells, line }: Row): RowRole | void {
    const { names, reading, idColumn } = this;
    this.line = line;
    const reject = (problem: string, hint: string): void =>
      reading.reject(
        new SamewiseError('data-syntax', problem, `${hint}, or skip bad rows with --lenient.`, {
          file: reading.file,
          line,
        }),
      );
    if (cells.every((cell, position) => cell === names[position])) return;
    const id = idColumn < 0 ? `row=${++this.rowNumber}` : cells[idColumn];
    if (cells.slice(names.length).some(Boolean)) {
      return reject(
        `the row has ${cells.length} cells, but the header has ${names.length}`,
        'Put quotes round a cell that holds the delimiter',
      );
    }
    if (!id) return reject(`the row has no "${names[idColumn]}"`, 'Fill it in');
    if (cells.length <= names.findLastIndex(Boolean)) this.doubt('the row has fewer cells than the header');
    const subject = this.entity(id);
    if (this.typing) reading.store.state(subject, ...this.typing);
    for (const [position, cell] of cells.entries()) if (cell) this.readers[position]?.(subject, cell);
    return { kind: 'entity', entity: subject, id, isNumbered: idColumn < 0 };
  }

  private doubt(problem: string): void {
    const { line = this.line, rows = 0 } = this.doubts.get(problem) ?? {};
    this.doubts.set(problem, { line, rows: rows + 1 });
  }

  private columnNamed(name: string): number {
    const { names } = this;
    const position = names.includes(name) ? names.indexOf(name) : names.map(folded).indexOf(folded(name));
    if (position >= 0) return position;
    const hint = `${didYouMean(name, names)}The header has: ${names.join(', ').slice(0, 200)}.`;
    throw new SamewiseError('invalid-config', `there is no column "${name}"`, hint);
  }

  private entity(id: string): TermId {
    const { store, baseIri } = this.reading;
    const iri = /^<?((?:[a-z][a-z\d+.-]*:\/\/|urn:)[^<>]*)>?$/i.exec(id)?.[1];
    return store.terms.iri(iri ?? (this.base ?? `${baseIri}#`) + asIriPart(id));
  }

  private cellReader(
    name: string,
    { predicate, datatype, language, separator, dateOrder }: ColumnMapping,
  ): CellReader {
    const { store, prefixes, baseIri } = this.reading;
    const vocabulary = prefixes.expand(this.mapping.vocabulary ?? `<${baseIri}#>`);
    const property = store.terms.iri(predicate ? prefixes.expand(predicate) : vocabulary + asIriPart(name));
    const type =
      datatype && datatype !== 'iri'
        ? prefixes.expand(/:/.test(datatype) ? datatype : `xsd:${datatype}`)
        : '';
    const term = (value: string): TermId => {
      if (datatype === 'iri') return this.entity(value);
      const lexical = lexicalForm(value, type, dateOrder);
      const remedy = type === XSD_DATE ? '; give the column a "dateOrder" of dmy or mdy' : '';
      if (lexical === undefined)
        this.doubt(`"${name}" is not a valid ${datatype}, and is kept as written${remedy}`);
      return store.terms.intern(literalText(lexical ?? value, type, language));
    };
    return (subject, cell) => {
      for (const part of separator ? cell.split(separator) : [cell])
        if (part.trim()) store.state(subject, property, term(part.trim()));
    };
  }
}
