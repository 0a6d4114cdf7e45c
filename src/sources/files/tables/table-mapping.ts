import type { DateOrder } from '../../../terms/written-dates.js';
import type { DecimalMark } from './cell-values.js';

export interface ColumnMapping {
  /** Default: the table's `vocabulary`, then the column's name. */
  readonly predicate?: string;
  /** A datatype, or `iri` for cells that name entities. Default: strings. */
  readonly datatype?: string;
  readonly language?: string;
  /** How to read a date such as 01/02/2024. Default: as the column's other dates show. */
  readonly dateOrder?: DateOrder;
  /** How to read a number such as 1,234. Default: as the column's other numbers show. */
  readonly decimalMark?: DecimalMark;
  /** The cells that mean "nothing". Default: those of the table. */
  readonly missing?: readonly string[];
  /** Splits a cell into several values. */
  readonly separator?: string;
  /** Makes a column that the table lacks, from the cells of these with a space between them. */
  readonly join?: readonly string[];
  /** Whether to leave the column out. */
  readonly skip?: boolean;
}

export interface TableMapping {
  /** The column that identifies a row. Default: one named `id`, `uri` or `iri`, or else, as with `false`, the row's number. */
  readonly id?: string | false;
  /** Goes before an id to make an IRI. Default: nothing if the id is an IRI, and else the file's URL and `#`. */
  readonly base?: string;
  /** Goes before a column's name to make a predicate. Default: the file's URL and `#`. */
  readonly vocabulary?: string;
  /** The class of every row, or of every subject in RDF. */
  readonly class?: string;
  /** Default: whichever of comma, tab, semicolon and pipe fits. */
  readonly delimiter?: string;
  /** Whether quotes enclose cells. Default: yes, but for a stray one between tabs. */
  readonly quote?: boolean;
  /** The cells that mean "nothing". Default: the usual placeholders, such as `NULL`, unless they look like values. */
  readonly missing?: readonly string[];
  readonly columns?: Readonly<Record<string, ColumnMapping>>;
}
