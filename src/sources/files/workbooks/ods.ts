/** The sheets of an .ods workbook, which are all in one part. */
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import {
  type Archive,
  type Attributes,
  checkCellLength,
  damaged,
  SPLIT_IT,
  type XmlListener,
} from './archive.js';
import { SHEET_COLUMNS } from './grid.js';
import { OdsStyles } from './ods-styles.js';
import type { SheetName, SheetReader, StoredCell, StoredRow, Value } from './sheet.js';
import {
  booleanValue,
  dateValue,
  errorValue,
  numberValue,
  textValue,
  timeValue,
  UNCALCULATED,
} from './values.js';

/** Comments and drawings have paragraphs and tables of their own. */
const NOT_DATA = new Set([
  'annotation',
  'shapes',
  'frame',
  'custom-shape',
  'dde-links',
  'tracked-changes',
  'ruby-text',
]);
const DURATION = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

function times(attribute: string = '1'): number {
  if (!/^\d+$/.test(attribute)) throw damaged(`something is repeated "${attribute}" times`);
  return Math.max(1, Number(attribute));
}

class ContentListener implements XmlListener {
  readonly batches: [SheetName, StoredRow[]][] = [];
  private sheet: SheetName | undefined;
  private isInBody: boolean = false;
  private skippedDepth: number = 0;
  private columnStyles: (string | undefined)[] = [];
  private row: Attributes = {};
  private cell: Attributes = {};
  private cells: StoredCell[] = [];
  private line: number = 1;
  private column: number = 0;
  private shown: string | undefined;
  private isInParagraph: boolean = false;

  constructor(
    private readonly styles: OdsStyles,
    private readonly isWanted: (sheet: SheetName) => boolean,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (!this.isInBody) {
      this.isInBody = name === 'spreadsheet';
      return this.styles.open(name, attributes);
    }
    if (this.skippedDepth > 0 || NOT_DATA.has(name) || (this.isInParagraph && name === 'table')) {
      this.skippedDepth++;
      return;
    }
    switch (name) {
      case 'table-cell':
      case 'covered-table-cell':
        this.cell = attributes;
        this.shown = undefined;
        return;
      case 'p':
        this.shown = this.shown === undefined ? '' : `${this.shown}\n`;
        this.isInParagraph = true;
        return;
      case 's':
        checkCellLength(times(attributes['text:c']));
        return this.text(' '.repeat(times(attributes['text:c'])));
      case 'tab':
        return this.text('\t');
      case 'line-break':
        return this.text('\n');
      case 'table-row':
        this.row = attributes;
        this.column = 0;
        return;
      case 'table-column':
        for (
          let left = times(attributes['table:number-columns-repeated']);
          left > 0 && this.columnStyles.length < SHEET_COLUMNS;
          left--
        )
          this.columnStyles.push(attributes['table:default-cell-style-name']);
        return;
      case 'table':
        return this.beginSheet(attributes);
    }
  }

  text(text: string): void {
    if (!this.isInBody) this.styles.text(text);
    else if (this.isInParagraph && this.skippedDepth === 0) checkCellLength((this.shown += text).length);
  }

  close(name: string): void {
    if (!this.isInBody) this.styles.close(name);
    else if (this.skippedDepth > 0) this.skippedDepth--;
    else if (name === 'p') this.isInParagraph = false;
    else if (name === 'table-cell' || name === 'covered-table-cell') this.endCell();
    else if (name === 'table-row') this.endRow();
  }

  checkIsSpreadsheet(): void {
    if (!this.isInBody)
      throw new SamewiseError(
        'file-format',
        'it is an OpenDocument file, but not a workbook',
        'Save the table as .xlsx, .ods or CSV.',
      );
  }

  private beginSheet({ 'table:name': name = '', 'table:style-name': style = '' }: Attributes): void {
    this.sheet = { name, number: (this.sheet?.number ?? 0) + 1, isHidden: this.styles.hidden.has(style) };
    if (this.sheet.number > LIMITS.workbookParts)
      throw limitExceeded('the workbook', LIMITS.workbookParts, 'sheets', SPLIT_IT);
    this.batches.push([this.sheet, []]);
    this.line = 1;
    this.columnStyles = [];
  }

  private endCell(): void {
    const { cell, column, sheet } = this;
    const repeats = times(cell['table:number-columns-repeated']);
    const value = sheet && this.isWanted(sheet) ? this.valueOf(cell) : undefined;
    this.column += repeats;
    if (!value) return;
    if (this.column > SHEET_COLUMNS)
      throw limitExceeded(`row ${this.line}`, SHEET_COLUMNS, 'columns', SPLIT_IT);
    this.cells.push({ column, value, repeats, height: times(cell['table:number-rows-spanned']) });
  }

  private endRow(): void {
    const { batches, cells, line, sheet } = this;
    const repeats = times(this.row['table:number-rows-repeated']);
    this.line += repeats;
    if (cells.length === 0) return;
    if (batches.length === 0) batches.push([sheet!, []]);
    batches.at(-1)![1].push({ line, repeats, cells });
    this.cells = [];
  }

  private valueOf(cell: Attributes): Value | undefined {
    const { shown } = this;
    const type = cell['office:value-type'];
    if (cell['calcext:value-type'] === 'error') return errorValue(shown ?? '');
    if (type === undefined && shown === undefined) return cell['table:formula'] ? UNCALCULATED : undefined;
    const format = this.styles.formatOf(
      cell['table:style-name'] ?? this.row['table:default-cell-style-name'] ?? this.columnStyles[this.column],
    );
    if (type === 'boolean') return booleanValue(cell['office:boolean-value'] === 'true');
    // This is how LibreOffice saves a truth value that came from .xlsx.
    const [, truth] = /^of:=(TRUE|FALSE)\(\)$/.exec(cell['table:formula'] ?? '') ?? [];
    if (truth) return booleanValue(truth === 'TRUE');
    if (type === 'date') return dateValue(cell['office:date-value'] ?? shown ?? '', format, shown);
    const duration = type === 'time' && DURATION.exec(cell['office:time-value'] ?? '');
    if (duration) {
      const [, sign, days = 0, hours = 0, minutes = 0, seconds = 0] = duration;
      const length = Number(days) + Number(hours) / 24 + Number(minutes) / 1440 + Number(seconds) / 86_400;
      return timeValue(sign ? -length : length, format, shown);
    }
    const number = type === 'string' ? NaN : parseFloat(cell['office:value'] ?? '');
    if (!Number.isFinite(number)) return textValue(cell['office:string-value'] ?? shown ?? '');
    return numberValue(number, format, '1899', shown);
  }
}

export async function odsReader(archive: Archive): Promise<SheetReader> {
  const styles = new OdsStyles();
  if (archive.has('styles.xml')) await archive.read('styles.xml', styles);
  return async function* (isWanted) {
    const listener = new ContentListener(styles, isWanted);
    for await (const { batches } of archive.stream('content.xml', listener)) yield* batches.splice(0);
    listener.checkIsSpreadsheet();
  };
}
