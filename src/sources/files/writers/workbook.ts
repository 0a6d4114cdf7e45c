/** An .xlsx workbook, written as its rows come. It has no formulas, so no text can become one. */
import { Readable } from 'node:stream';
import { escapeUTF8 as escaped } from 'entities';
import { ZipFile } from 'yazl';
import { limitExceeded } from '../../../limits.js';
import type { WrittenCell } from '../tables/row.js';
import { columnName, SHEET_COLUMNS, SHEET_ROWS } from '../workbooks/grid.js';
import type { Write } from './whole-file.js';
import { type Style, Styles } from './workbook-styles.js';

export interface StyledText {
  readonly text: string;
  /** Only http and https. A link that Excel could not hold is left out, and the text stays. */
  readonly link?: string;
  /** RRGGBB. */
  readonly fill?: string;
}

export type SheetCell = WrittenCell | undefined | StyledText;

export interface Sheet {
  /** Changed where Excel would not take it. */
  readonly name: string;
  readonly rows: Iterable<readonly SheetCell[]>;
  /** Whether the first row is bold and frozen, with a filter. */
  readonly hasHeader?: boolean;
  /** The header's row, from 1, where titles stand above it. */
  readonly headerRow?: number;
  /** In characters. */
  readonly widths?: readonly number[];
}

/** Past these, Excel calls a file damaged. */
export const SHEET_LINKS = 65_530;
const LINK_LENGTH = 2079;
const CELL_LENGTH = 32_767;
const NAME_LENGTH = 31;

const CHUNK_LENGTH = 64 * 1024;
const AS_CSV = 'Write the table as CSV, which has no such limit.';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES = `xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${RELATIONS}"`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** What XML cannot hold or would change, and an underscore that would be read as the start of an escape. */
const NEEDS_ESCAPE =
  /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\dA-Fa-f]{4}|x[\dA-Fa-f]{1,3}_)/gu;

const cellText = (text: string): string =>
  escaped(
    text.replace(
      NEEDS_ESCAPE,
      (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    ),
  );

function linkTarget(link: string): string | undefined {
  if (!/^https?:\/\//i.test(link) || !URL.canParse(link)) return undefined;
  const { href, hostname } = new URL(link);
  const target = href.replace(/[|^`{}\\]|%(?![\da-f]{2})/gi, encodeURIComponent);
  return target.length <= LINK_LENGTH && /^[\w.:[\]-]+$/.test(hostname) ? target : undefined;
}

function sheetNames(sheets: readonly Sheet[]): string[] {
  const taken = new Set(['history']);
  return sheets.map(({ name }) => {
    for (let copy = 1; ; copy++) {
      const suffix = copy > 1 ? ` (${copy})` : '';
      const start = name.slice(0, NAME_LENGTH - suffix.length);
      const fit =
        (start.replace(/[\\/?*:[\]\p{Cc}\p{Cs}\ufffe\uffff]|^'|'$/gu, ' ').trim() || 'Sheet') + suffix;
      if (taken.size < taken.add(fit.toLowerCase()).size) return fit;
    }
  });
}

function* relationships(targets: readonly (readonly [type: string, target: string])[]): Generator<string> {
  yield `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`;
  for (const [position, [type, target]] of targets.entries()) {
    const mode = type === 'hyperlink' ? ' TargetMode="External"' : '';
    yield `<Relationship Id="rId${position + 1}" Type="${RELATIONS}/${type}" Target="${escaped(target)}"${mode}/>`;
  }
  yield '</Relationships>';
}

class SheetWriter {
  readonly links: { readonly cell: string; readonly target: string }[] = [];
  /** The cells under the filter, known once the rows are written. */
  filtered: string | undefined;

  constructor(
    private readonly sheet: Sheet,
    private readonly styles: Styles,
  ) {}

  *xml(): Generator<string> {
    const { rows, hasHeader, headerRow = hasHeader ? 1 : 0, widths = [] } = this.sheet;
    const pane = `<pane ySplit="${headerRow}" topLeftCell="A${headerRow + 1}" activePane="bottomLeft" state="frozen"/>`;
    yield `<worksheet ${NAMESPACES}><sheetViews><sheetView workbookViewId="0">${headerRow ? pane : ''}</sheetView></sheetViews>`;
    const columns = widths.map(
      (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${Math.min(width, 255)}" customWidth="1"/>`,
    );
    yield `${columns.length > 0 ? `<cols>${columns.join('')}</cols>` : ''}<sheetData>`;
    let [line, width] = [0, 0];
    for (const row of rows) {
      if (++line > SHEET_ROWS) throw limitExceeded('the sheet', SHEET_ROWS, 'rows', AS_CSV);
      if (row.length > SHEET_COLUMNS) throw limitExceeded('the sheet', SHEET_COLUMNS, 'columns', AS_CSV);
      width = Math.max(width, row.length);
      const font = line === headerRow ? 'bold' : undefined;
      yield `<row r="${line}">${row.map((cell, at) => this.cell(cell, columnName(at) + line, font)).join('')}</row>`;
    }
    yield '</sheetData>';
    if (headerRow > 0 && line >= headerRow && width > 0) {
      this.filtered = `$A$${headerRow}:$${columnName(width - 1)}$${line}`;
      yield `<autoFilter ref="${this.filtered.replaceAll('$', '')}"/>`;
    }
    const links = this.links.map(({ cell }, at) => `<hyperlink ref="${cell}" r:id="rId${at + 1}"/>`);
    yield `${links.length > 0 ? `<hyperlinks>${links.join('')}</hyperlinks>` : ''}</worksheet>`;
  }

  private cell(cell: SheetCell, name: string, font: Style['font']): string {
    const { styles } = this;
    if (cell === undefined || cell === '') return '';
    if (typeof cell === 'string') return this.text({ text: cell }, name, font);
    if (typeof cell === 'boolean')
      return `<c r="${name}" s="${styles.numberOf({ font })}" t="b"><v>${Number(cell)}</v></c>`;
    if (!('value' in cell) || !Number.isFinite(cell.value) || !styles.canHold(cell.format))
      return this.text(cell, name, font);
    return `<c r="${name}" s="${styles.numberOf({ font, format: cell.format })}"><v>${cell.value}</v></c>`;
  }

  private text({ text, link, fill }: StyledText, name: string, font: Style['font']): string {
    if (text.length > CELL_LENGTH)
      throw limitExceeded(`cell ${name} of the workbook`, CELL_LENGTH, 'characters', AS_CSV);
    const target = link && this.links.length < SHEET_LINKS ? linkTarget(link) : undefined;
    if (target) this.links.push({ cell: name, target });
    const style = this.styles.numberOf({
      font: target ? 'link' : font,
      fill,
      wraps: text.includes('\n'),
      isQuoted: /^[=+\-@]/.test(text),
    });
    return `<c r="${name}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${cellText(text)}</t></is></c>`;
  }
}

function* workbookXml(names: readonly string[], writers: readonly SheetWriter[]): Generator<string> {
  yield `<workbook ${NAMESPACES}><bookViews><workbookView/></bookViews><sheets>`;
  yield* names.map((name, at) => `<sheet name="${cellText(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`);
  const filters = writers.map(({ filtered }, at) =>
    filtered
      ? `<definedName name="_xlnm._FilterDatabase" localSheetId="${at}" hidden="1">'${cellText(names[at]!.replaceAll("'", "''"))}'!${filtered}</definedName>`
      : '',
  );
  yield `</sheets>${filters.some(Boolean) ? `<definedNames>${filters.join('')}</definedNames>` : ''}</workbook>`;
}

function* contentTypes(parts: readonly (readonly [type: string, path: string])[]): Generator<string> {
  const type = 'application/vnd.openxmlformats';
  yield `<Types xmlns="${SCHEMAS}/package/2006/content-types">`;
  yield `<Default Extension="rels" ContentType="${type}-package.relationships+xml"/>`;
  yield '<Default Extension="xml" ContentType="application/xml"/>';
  for (const [kind, path] of parts)
    yield `<Override PartName="/xl/${path}" ContentType="${type}-officedocument.spreadsheetml.${kind}+xml"/>`;
  yield '</Types>';
}

function* inChunks(xml: () => Iterable<string>): Generator<Buffer> {
  let chunk = DECLARATION;
  for (const piece of xml()) {
    if ((chunk += piece).length < CHUNK_LENGTH) continue;
    yield Buffer.from(chunk);
    chunk = '';
  }
  yield Buffer.from(chunk);
}

export async function writeWorkbook(sheets: readonly Sheet[], write: Write): Promise<void> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  // Parts are made one after another, so each may use what those before it found. A fixed date makes runs repeatable.
  const add = (path: string, xml: () => Iterable<string>): void =>
    zip.addReadStreamLazy(path, { mtime: new Date(1980, 0, 1), forceDosTimestamp: true }, (give) =>
      give(
        null,
        Readable.from(inChunks(xml)).on('error', (error) => output.destroy(error)),
      ),
    );
  const styles = new Styles();
  const writers = sheets.map((sheet) => new SheetWriter(sheet, styles));
  const parts = [
    ...sheets.map((_, at) => ['worksheet', `worksheets/sheet${at + 1}.xml`] as const),
    ['styles', 'styles.xml'] as const,
  ];
  add('[Content_Types].xml', () => contentTypes([['sheet.main', 'workbook.xml'], ...parts]));
  add('_rels/.rels', () => relationships([['officeDocument', 'xl/workbook.xml']]));
  add('xl/_rels/workbook.xml.rels', () => relationships(parts));
  for (const [at, writer] of writers.entries()) {
    add(`xl/worksheets/sheet${at + 1}.xml`, () => writer.xml());
    add(`xl/worksheets/_rels/sheet${at + 1}.xml.rels`, () =>
      relationships(writer.links.map(({ target }) => ['hyperlink', target])),
    );
  }
  add('xl/workbook.xml', () => workbookXml(sheetNames(sheets), writers));
  add('xl/styles.xml', () => [`<styleSheet ${NAMESPACES}>${styles.toXml()}</styleSheet>`]);
  zip.end();
  for await (const chunk of output) await write(chunk as Buffer);
}
