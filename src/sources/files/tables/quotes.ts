/** Tells the quotes that enclose a cell from those that are part of its text, and writes both as strict CSV does. */
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { countLines } from '../text/lines.js';

export interface Quoting {
  /** Whether quotes enclose cells. Default: yes, but for a stray one between tabs. */
  readonly quote?: boolean;
  readonly warn?: (message: string) => void;
}

export const cellTooLong = (): SamewiseError =>
  limitExceeded(
    'a cell',
    LIMITS.termBytes,
    'bytes (16 MiB)',
    'Shorten it, or close a quote that is left open.',
  );

export function closingQuote(text: string, open: number): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

export class QuoteMender {
  /** From the start of a line whose quote has not closed yet. */
  private held: string = '';
  /** How much of `held` has been given out already. */
  private released: number = 0;
  private line: number = 1;
  private hasWarned: boolean = false;

  constructor(
    private readonly delimiter: string,
    private readonly file: string,
    private readonly quoting: Quoting,
  ) {}

  /** `lines` ends with a line feed. */
  mend(lines: string, isLast: boolean = false): string {
    const { delimiter } = this;
    const text = this.held + lines;
    let [mended, copied] = ['', this.released];
    for (let open = text.indexOf('"', copied), from; open >= 0; open = text.indexOf('"', from)) {
      from = open + 1;
      let start = open;
      while (this.isPadding(text[start - 1])) start--;
      if (start > 0 && text[start - 1] !== '\n' && !text.endsWith(delimiter, start)) continue;
      const close = closingQuote(text, open);
      if (close < 0 && !isLast && text.length - open <= LIMITS.termBytes)
        return this.release(text, start, mended + text.slice(copied, start));
      let end = close + 1;
      while (this.isPadding(text[end])) end++;
      const endsCell = close >= 0 && (text[end] === '\n' || text.startsWith(delimiter, end));
      const isQuoted = endsCell && !this.swallowsRows(text, open, close);
      from = isQuoted ? end : this.strayEnd(text, open, close);
      if (isQuoted && start === open && end === close + 1) continue;
      const cell = isQuoted
        ? text.slice(open, close + 1)
        : `"${text.slice(start, from).replaceAll('"', '""')}"`;
      mended += text.slice(copied, start) + cell;
      copied = from;
    }
    return this.release(text, text.length, mended + text.slice(copied));
  }

  private isPadding(character: string | undefined): boolean {
    return (character === ' ' || character === '\t') && !this.delimiter.includes(character);
  }

  private get mayStray(): boolean {
    return this.delimiter === '\t' && !this.quoting.quote;
  }

  private release(text: string, end: number, mended: string): string {
    const lineStart = text.slice(0, end).lastIndexOf('\n') + 1;
    this.held = text.slice(lineStart);
    this.released = end - lineStart;
    this.line += countLines(mended);
    return mended;
  }

  /** Tabs are rare inside a cell, and so give a stray quote away. Commas are not, and so only raise a doubt. */
  private swallowsRows(text: string, open: number, close: number): boolean {
    const cell = text.slice(open, close);
    if (this.quoting.quote || !cell.includes('\n') || !cell.includes(this.delimiter)) return false;
    if (this.mayStray) {
      const problem = 'read a quote as text, since it would join several rows into one cell';
      this.warn(text, open, `${problem}; if they are one cell, state "quote: true"`);
      return true;
    }
    const lines = text.slice(text.lastIndexOf('\n', open) + 1, text.indexOf('\n', close)).split('\n');
    if (lines.length > 2 && new Set(lines.map((line) => line.split(this.delimiter).length)).size === 1) {
      const problem = `a quoted cell spans ${lines.length} lines that look like rows`;
      this.warn(text, open, `${problem}; if they are rows, state "quote: false", and if not, "quote: true"`);
    }
    return false;
  }

  /** Where a cell ends that starts with a quote, but is not enclosed by it. */
  private strayEnd(text: string, open: number, close: number): number {
    const lineEnd = text.indexOf('\n', open);
    if (!this.mayStray && (close < 0 || close > lineEnd)) {
      const place = { file: this.file, line: this.lineAt(text, open) };
      if (close < 0 && text.length - open > LIMITS.termBytes) throw cellTooLong().at(place);
      const hint = 'Close the quote, and write a quote inside a quoted cell twice; or state "quote: false".';
      throw new SamewiseError(
        'data-syntax',
        'a quoted cell in this row does not end where the cell does',
        hint,
        place,
      );
    }
    const from = this.mayStray ? open : close;
    const next = text.slice(from, lineEnd).indexOf(this.delimiter);
    return next < 0 ? lineEnd : from + next;
  }

  private lineAt(text: string, position: number): number {
    return this.line + countLines(text.slice(0, position));
  }

  private warn(text: string, position: number, problem: string): void {
    if (!this.hasWarned) this.quoting.warn?.(`${this.file}:${this.lineAt(text, position)}: ${problem}`);
    this.hasWarned = true;
  }
}
