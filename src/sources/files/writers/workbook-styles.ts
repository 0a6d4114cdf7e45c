/** The styles of a workbook that is being written, numbered as its cells come to need them. */
import { escapeUTF8 as escaped } from 'entities';
import { isValidFormat } from 'numfmt';
import { LOCAL_DATE_FORMATS } from '../workbooks/grid.js';

export interface Style {
  readonly font?: 'bold' | 'link';
  /** RRGGBB. */
  readonly fill?: string;
  readonly format?: string;
  readonly wraps?: boolean;
  /** Keeps text that starts like a formula from becoming one when the cell is edited. */
  readonly isQuoted?: boolean;
}

/** Excel holds between 200 and 250 formats, by language. */
const MOST_FORMATS = 200;
const BUILT_IN: ReadonlyMap<string, number> = new Map([['General', 0], ...LOCAL_DATE_FORMATS]);
const FIRST_OWN_FORMAT = 164;
const FIRST_OWN_FILL = 2;
const FACE = '<sz val="11"/><name val="Calibri"/>';
const FONTS = [FACE, `<b/>${FACE}`, '<u/><sz val="11"/><color rgb="FF0563C1"/><name val="Calibri"/>'];

function numbered(numbers: Map<string, number>, key: string): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key)!;
}

const list = (name: string, items: readonly string[]): string =>
  items.length > 0 ? `<${name} count="${items.length}">${items.join('')}</${name}>` : '';

export class Styles {
  private readonly formats = new Map<string, number>();
  private readonly fills = new Map<string, number>();
  private readonly styles = new Map<string, number>();

  constructor() {
    this.numberOf({});
  }

  canHold(format: string): boolean {
    if (BUILT_IN.has(format) || this.formats.has(format)) return true;
    return this.formats.size < MOST_FORMATS && /^\P{Cc}{1,255}$/u.test(format) && isValidFormat(format);
  }

  numberOf({ font, fill, format = 'General', wraps, isQuoted }: Style): number {
    const formatId = BUILT_IN.get(format) ?? FIRST_OWN_FORMAT + numbered(this.formats, format);
    const fillId = fill && /^[\da-f]{6}$/i.test(fill) ? FIRST_OWN_FILL + numbered(this.fills, fill) : 0;
    const fontId = [undefined, 'bold', 'link'].indexOf(font);
    return numbered(
      this.styles,
      `<xf numFmtId="${formatId}" fontId="${fontId}" fillId="${fillId}" borderId="0" xfId="0"` +
        `${isQuoted ? ' quotePrefix="1"' : ''} applyNumberFormat="1" applyFont="1" applyFill="1"` +
        (wraps ? ' applyAlignment="1"><alignment wrapText="1"/></xf>' : '/>'),
    );
  }

  toXml(): string {
    const formats = [...this.formats].map(
      ([code, number]) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + number}" formatCode="${escaped(code)}"/>`,
    );
    const fills = [
      '<patternFill patternType="none"/>',
      '<patternFill patternType="gray125"/>',
      ...[...this.fills.keys()].map(
        (colour) => `<patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill>`,
      ),
    ];
    return [
      list('numFmts', formats),
      list(
        'fonts',
        FONTS.map((font) => `<font>${font}</font>`),
      ),
      list(
        'fills',
        fills.map((fill) => `<fill>${fill}</fill>`),
      ),
      list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
      list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list('cellXfs', [...this.styles.keys()]),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ].join('');
  }
}
