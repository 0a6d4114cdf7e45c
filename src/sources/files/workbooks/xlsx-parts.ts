/** The parts of an .xlsx workbook that its sheets refer to. */
import { posix } from 'node:path';
import { getFormatFromId } from 'numfmt';
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { type Archive, checkCellLength, damaged, SPLIT_IT } from './archive.js';
import { LOCAL_DATE_FORMATS } from './grid.js';
import type { SheetName } from './sheet.js';
import { type Epoch, GENERAL, ISO_DAY, type NumberFormat, numberFormat } from './values.js';

export interface Book {
  /** A chart has no path. */
  readonly sheets: readonly (SheetName & { readonly path?: string })[];
  readonly epoch: Epoch;
  /** Set by programs that write formulas without calculating them. */
  readonly asksForCalculation: boolean;
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly formats: readonly NumberFormat[];
}

interface Relation {
  readonly id: string;
  readonly type: string;
  readonly path: string;
}

export const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

export const unescaped = (text: string): string =>
  text.includes('_x')
    ? text.replace(/_x([\dA-Fa-f]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : text;

/** Gathers the text of a string's runs, without the guides to their pronunciation. */
export class Runs {
  private gathered: string = '';
  private isPhonetic: boolean = false;
  private isInText: boolean = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
    this.isInText = (name === 't' && !this.isPhonetic) || name === 'v';
  }

  close(name: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) checkCellLength((this.gathered += text).length);
  }

  take(): string {
    const { gathered } = this;
    this.gathered = '';
    return unescaped(gathered);
  }
}

/** Strict and transitional files differ in all of a relation's type but its last word. */
export async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const relations: Relation[] = [];
  await archive.read(posix.join(posix.dirname(part), '_rels', `${posix.basename(part)}.rels`), {
    open(name, { Id: id = '', Type: type = '', Target: target = '' }) {
      const path = posix.resolve('/', posix.dirname(part), target.replaceAll('\\', '/')).slice(1);
      if (name === 'Relationship' && archive.has(path))
        keep(relations, { id, type: posix.basename(type), path }, 'parts');
    },
  });
  return relations;
}

function keep<Item>(items: Item[], item: Item, unit: string, limit: number = LIMITS.workbookParts): void {
  if (items.push(item) > limit) throw limitExceeded('the workbook', limit, unit, SPLIT_IT);
}

async function stringsIn(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const runs = new Runs();
  await archive.read(path, {
    open: (name) => runs.open(name),
    text: (text) => runs.text(text),
    close: (name) =>
      name === 'si' ? keep(strings, runs.take(), 'texts', LIMITS.sheetCells) : runs.close(name),
  });
  return strings;
}

function builtInFormat(id: number): NumberFormat {
  const isEastAsianDate = (id >= 27 && id <= 36 && id !== 32 && id !== 33) || (id >= 50 && id <= 58);
  if (isEastAsianDate) return ISO_DAY;
  const [local] = [...LOCAL_DATE_FORMATS].find(([, number]) => number === id) ?? [];
  return id > 0 && id < 50 ? numberFormat(local ?? getFormatFromId(id)) : GENERAL;
}

async function formatsIn(archive: Archive, path: string): Promise<NumberFormat[]> {
  const byId = new Map<number, NumberFormat>();
  const formats: NumberFormat[] = [];
  let list = '';
  await archive.read(path, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      const id = Number(numFmtId);
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) list = name;
      else if (name === 'numFmt' && list === 'numFmts') byId.set(id, numberFormat(formatCode));
      else if (name === 'xf' && list === 'cellXfs') {
        if (!byId.has(id)) byId.set(id, builtInFormat(id));
        keep(formats, byId.get(id)!, 'styles', LIMITS.sheetCells);
      }
    },
  });
  return formats;
}

export async function bookOf(archive: Archive): Promise<Book> {
  const main = (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main) throw damaged('it lacks its list of sheets');
  if (!/^xl\/.*\.xml$|workbook[^/]*\.xml$/i.test(main)) {
    const kind = main.endsWith('.bin')
      ? 'a binary workbook (.xlsb)'
      : 'an Office document, but not a workbook';
    throw new SamewiseError('file-format', `it is ${kind}`, 'Save the table as .xlsx, .ods or CSV.');
  }
  const relations = await relationsOf(archive, main);
  const sheets: Book['sheets'][number][] = [];
  let epoch: Epoch = '1900';
  let asksForCalculation = false;
  await archive.read(main, {
    open(element, attributes) {
      if (element === 'fileVersion' && attributes.appName === 'Calc') epoch = '1899';
      if (element === 'workbookPr' && isTrue(attributes.date1904)) epoch = '1904';
      if (element === 'calcPr') asksForCalculation = isTrue(attributes.fullCalcOnLoad);
      if (element !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const relation = relations.find((candidate) => candidate.id === id);
      if (id && !relation) throw damaged(`it lacks the sheet "${name}"`);
      const path = relation?.type === 'worksheet' ? relation.path : undefined;
      keep(
        sheets,
        { name: unescaped(name), number: sheets.length + 1, isHidden: state !== 'visible', path },
        'sheets',
      );
    },
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map((kind) =>
    relations.find(({ type }) => type === kind),
  );
  return {
    sheets,
    epoch,
    asksForCalculation,
    strings: strings ? await stringsIn(archive, strings.path) : [],
    formats: styles ? await formatsIn(archive, styles.path) : [],
  };
}
