/** The styles of an .ods workbook. Its number styles are put as the format codes of .xlsx. */
import { limitExceeded, LIMITS } from '../../../limits.js';
import { type Attributes, checkCellLength, SPLIT_IT, type XmlListener } from './archive.js';
import { GENERAL, type NumberFormat, numberFormat } from './values.js';

const NUMBER_STYLE = /^(number|percentage|currency|date|time|text)-style$/;
const LETTERS: ReadonlyMap<string, string> = new Map(
  Object.entries({ year: 'yy', month: 'm', day: 'd', hours: 'h', minutes: 'm', seconds: 's' }),
);

const zeros = (count: string = '0'): string => '0'.repeat(Math.min(Math.abs(Number(count)) || 0, 30));

function codeOf(name: string, attributes: Attributes): string {
  const isLong = attributes['number:style'] === 'long';
  if (name === 'month' && attributes['number:textual'] === 'true') return isLong ? 'mmmm' : 'mmm';
  if (name === 'day-of-week') return isLong ? 'dddd' : 'ddd';
  if (name === 'am-pm') return 'AM/PM';
  if (name === 'text-content') return '@';
  if (name === 'fraction') return '# ?/?';
  if (name !== 'number' && name !== 'scientific-number')
    return LETTERS.get(name)?.repeat(isLong ? 2 : 1) ?? '';
  const whole = zeros(attributes['number:min-integer-digits']);
  const places = attributes['number:decimal-places'];
  if (places === undefined && whole.length <= 1) return GENERAL.code;
  const grouping = attributes['number:grouping'] === 'true' ? '#,##' : '';
  return `${grouping}${whole || '#'}${zeros(places) && `.${zeros(places)}`}${name === 'number' ? '' : 'E+00'}`;
}

export class OdsStyles implements XmlListener {
  /** The styles of hidden sheets. */
  readonly hidden = new Set<string>();
  private readonly formats = new Map<string, NumberFormat>();
  private readonly cellStyles = new Map<string, { readonly format?: string; readonly parent?: string }>();
  private name: string = '';
  /** Of the number style that is open. */
  private code: string | undefined;
  /** Those of its sections that apply under a condition, such as to numbers that are not negative. */
  private sections: string = '';
  /** How many digits follow the text that is open, if it stands among them. */
  private digitsAfter: number = 0;
  private isElapsed: boolean = false;
  private isInLiteral: boolean = false;

  formatOf(style: string | undefined): NumberFormat {
    for (let depth = 0; style !== undefined && depth < LIMITS.nesting; depth++) {
      const { format, parent } = this.cellStyles.get(style) ?? {};
      if (format !== undefined) return this.formats.get(format) ?? GENERAL;
      style = parent;
    }
    return GENERAL;
  }

  open(name: string, attributes: Attributes): void {
    this.isInLiteral = name === 'text' || name === 'currency-symbol' || name === 'embedded-text';
    this.digitsAfter = zeros(attributes['number:position']).length;
    if (name === 'style' || NUMBER_STYLE.test(name)) {
      if (this.cellStyles.size + this.formats.size + this.hidden.size > LIMITS.sheetRows)
        throw limitExceeded('the workbook', LIMITS.sheetRows, 'styles', SPLIT_IT);
      this.name = attributes['style:name'] ?? '';
      this.code = name === 'style' ? undefined : '';
      this.sections = '';
      this.isElapsed = attributes['number:truncate-on-overflow'] === 'false';
      const { 'style:data-style-name': format, 'style:parent-style-name': parent } = attributes;
      if (attributes['style:family'] === 'table-cell') this.cellStyles.set(this.name, { format, parent });
    } else if (name === 'table-properties' && attributes['table:display'] === 'false')
      this.hidden.add(this.name);
    else if (name === 'map') {
      const condition = attributes['style:condition']?.replace('value()', '') ?? '';
      const { code } = this.formats.get(attributes['style:apply-style-name'] ?? '') ?? GENERAL;
      checkCellLength(
        (this.sections += `${/^(>=?|<|=)0$/.test(condition) ? '' : `[${condition}]`}${code};`).length,
      );
    } else if (this.code !== undefined) {
      const code = codeOf(name, attributes);
      checkCellLength((this.code += this.isElapsed && name === 'hours' ? `[${code}]` : code).length);
    }
  }

  text(text: string): void {
    if (!this.isInLiteral || this.code === undefined) return;
    const literal = /^[-/: %]+$/.test(text) ? text : `"${text.replaceAll('"', '')}"`;
    let at = this.code.length;
    for (let digits = 0; at > 0 && digits < this.digitsAfter;) if (this.code[--at] === '0') digits++;
    this.code = this.code.slice(0, at) + literal + this.code.slice(at);
  }

  close(name: string): void {
    this.isInLiteral = false;
    if (this.code === undefined || !NUMBER_STYLE.test(name)) return;
    this.formats.set(this.name, numberFormat(this.sections + this.code));
    this.code = undefined;
  }
}
