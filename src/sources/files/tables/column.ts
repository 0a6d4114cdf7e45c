/** States the cells of one column. A cell whose meaning depends on the others waits until all are read. */
import { entryOf } from '../../../collections.js';
import { isCalendarType, parseMoment } from '../../../terms/dates.js';
import type { TermId } from '../../../terms/dictionary.js';
import { literalText } from '../../../terms/term-text.js';
import { XSD_STRING } from '../../../terms/vocabulary.js';
import { excerpt } from '../../../wording.js';
import type { Reading } from '../reading.js';
import { asIriPart, folded, iriIn } from './cell-text.js';
import {
  type CellValue,
  type Convention,
  customFor,
  isDottedDate,
  type Misfit,
  valueIn,
} from './cell-values.js';
import type { Doubts } from './doubts.js';
import { isRealAmong, looksMissing } from './placeholders.js';
import { type Compared, isScientific, NO_VALUE, ROUNDED } from './row-ids.js';
import type { ColumnMapping, TableMapping } from './table-mapping.js';

export interface TableContext {
  readonly mapping: TableMapping;
  readonly reading: Reading;
  readonly doubts: Doubts;
  entity(id: string): TermId;
}

/** All occurrences of one cell. */
interface Waiting {
  readonly line: number;
  readonly subjects: TermId[];
  /** Stands for the cell when rows are compared. It is below `NO_VALUE`. */
  readonly token: number;
}

const KNOWN_CELLS = 8192;
const SAMPLE_CELLS = 500;
const NAMES_A_DATE = /^(?:(?:birth|death|\w+[ _])?(?:year|date)|born|died)$|^(?:year|date)[ _]?of/i;

export class Column implements Compared {
  readonly key: string;
  readonly property: TermId;
  private readonly datatype: string;
  private readonly missing: ReadonlySet<string> | undefined;
  private readonly zeroIsMissing: boolean;
  /** The terms of the first plain cells, since the common ones are among them. */
  private readonly known = new Map<string, TermId>();
  private readonly suspects = new Map<string, Waiting>();
  private readonly ambiguous = new Map<string, Waiting>();
  /** Dates with dots say nothing of those with slashes, which a spreadsheet may have rewritten. */
  private readonly shown = { dotted: new Set<Convention>(), other: new Set<Convention>() };
  private readonly sample: string[] = [];
  private cells: number = 0;

  constructor(
    readonly name: string,
    private readonly mapping: ColumnMapping,
    private readonly table: TableContext,
  ) {
    const { store, prefixes, baseIri } = table.reading;
    const { predicate, datatype, language = '', missing = table.mapping.missing } = mapping;
    const vocabulary = prefixes.expand(table.mapping.vocabulary ?? `<${baseIri}#>`);
    this.key = `${folded(name)}@${language}`;
    this.property = store.terms.iri(predicate ? prefixes.expand(predicate) : vocabulary + asIriPart(name));
    const type =
      datatype && datatype !== 'iri'
        ? prefixes.expand(/:/.test(datatype) ? datatype : `xsd:${datatype}`)
        : '';
    this.datatype = type === XSD_STRING ? '' : type;
    this.missing = missing && new Set(missing);
    this.zeroIsMissing = isCalendarType(type) || NAMES_A_DATE.test(name);
  }

  /** Gives a number that is equal for equal cells, or `NO_VALUE` for a cell that cannot contradict another. */
  read(subject: TermId, cell: string, line: number): number {
    const { separator } = this.mapping;
    if (!separator || this.isSuspect(cell)) return this.readValue(subject, cell, line);
    for (const part of cell.split(separator)) if (part.trim()) this.readValue(subject, part.trim(), line);
    return NO_VALUE;
  }

  finish(): void {
    for (const [cell, waiting] of this.suspects) this.settleSuspect(cell, waiting);
    for (const [cell, { line, subjects }] of this.ambiguous) {
      const [shown, rival] = this.shownFor(cell);
      const value = valueIn(
        cell,
        this.datatype,
        rival ? undefined : (shown ?? customFor(cell, this.datatype)),
      );
      for (const subject of subjects) this.state(subject, this.literal(cell, value, line));
    }
  }

  /** Whether the cell may mean "nothing". */
  isSuspect(cell: string): boolean {
    return this.missing?.has(cell) ?? (looksMissing(cell) || (this.zeroIsMissing && /^0+(\.0)?$/.test(cell)));
  }

  private readValue(subject: TermId, cell: string, line: number): number {
    const { mapping, datatype, name } = this;
    this.cells++;
    const known = this.known.get(cell);
    if (known === undefined && this.isSuspect(cell)) {
      this.wait(this.suspects, subject, cell, line);
      return NO_VALUE;
    }
    if (this.sample.length < SAMPLE_CELLS) this.sample.push(cell);
    if (known !== undefined) return this.state(subject, known);
    if (!datatype) {
      const term = this.untyped(cell);
      if (isScientific(cell))
        this.table.doubts.note(`rounded ${name}`, line, () => `"${cell}" in "${name}" ${ROUNDED}`);
      else if (this.known.size < KNOWN_CELLS) this.known.set(cell, term);
      return this.state(subject, term);
    }
    const value = valueIn(cell, datatype, mapping.dateOrder ?? mapping.decimalMark);
    if ('advice' in value && value.isAmbiguous) return this.wait(this.ambiguous, subject, cell, line);
    if ('shows' in value && value.shows) this.shownFor(cell).add(value.shows);
    return this.state(subject, this.literal(cell, value, line));
  }

  private shownFor(cell: string): Set<Convention> {
    return isCalendarType(this.datatype) && isDottedDate(cell) ? this.shown.dotted : this.shown.other;
  }

  private wait(cells: Map<string, Waiting>, subject: TermId, cell: string, line: number): number {
    const waiting = entryOf(cells, cell, (): Waiting => ({
      line,
      subjects: [],
      token: NO_VALUE - 1 - cells.size,
    }));
    waiting.subjects.push(subject);
    return waiting.token;
  }

  private settleSuspect(cell: string, { line, subjects }: Waiting): void {
    if (this.missing) return;
    const isReal = !this.datatype && isRealAmong(this.sample, cell, subjects.length, this.cells);
    if (isReal) for (const subject of subjects) this.state(subject, this.untyped(cell));
    const notice = isReal
      ? `kept "${cell}" in "${this.name}" as a value, since other cells are like it; if it means "nothing", list it under "missing"`
      : `read "${cell}" in "${this.name}" as a missing value; if it is a real one, give the column "missing: []"`;
    this.table.doubts.note(notice, line, undefined, subjects.length);
  }

  private untyped(cell: string): TermId {
    if (this.mapping.datatype === 'iri') return this.table.entity(cell);
    const composed = cell.normalize('NFC');
    return this.intern(composed === cell || iriIn(cell) ? cell : composed, '');
  }

  private literal(cell: string, value: CellValue | Misfit, line: number): TermId {
    if ('lexical' in value) return this.intern(value.lexical, value.datatype);
    const { name, mapping, datatype } = this;
    const problem = (): string =>
      `"${name}" is not a valid ${mapping.datatype} in "${excerpt(cell)}", which is kept as written: ${value.advice}`;
    this.table.doubts.note(`${name} ${value.advice}`, line, problem);
    // With its datatype, 09-04-12 would count as a day of the year 9, and an ambiguous 1.234 as a number.
    return this.intern(
      cell,
      parseMoment(cell, datatype) || (value.isAmbiguous && Number(cell)) ? '' : datatype,
    );
  }

  private intern(lexical: string, datatype: string): TermId {
    return this.table.reading.store.terms.intern(literalText(lexical, datatype, this.mapping.language));
  }

  private state(subject: TermId, object: TermId): TermId {
    const { store } = this.table.reading;
    store.state(subject, this.property, object);
    return store.terms.canonical(object);
  }
}
