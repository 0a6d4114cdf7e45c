/** Splits text whose quotes have been mended. Most lines have none, and need no look at each character. */
import { closingQuote } from './quotes.js';

export interface Split {
  readonly cells: string[];
  /** The position of the line feed that ends the record. */
  readonly end: number;
}

function quotedRecordAt(text: string, start: number, delimiter: string): Split | undefined {
  const cells: string[] = [];
  for (let from = start, lineEnd = -1; ;) {
    const close = text[from] === '"' ? closingQuote(text, from) : -1;
    const past = Math.max(from, close + 1);
    if (lineEnd < past) lineEnd = text.indexOf('\n', past);
    if (lineEnd < 0) return undefined;
    const next = text.slice(past, lineEnd).indexOf(delimiter);
    const end = next < 0 ? lineEnd : past + next;
    cells.push(close < 0 ? text.slice(from, end) : text.slice(from + 1, close).replaceAll('""', '"'));
    if (next < 0) return { cells, end };
    from = end + delimiter.length;
  }
}

/** Nothing if the text ends before the record does. */
export function recordAt(
  text: string,
  start: number,
  delimiter: string,
  hasQuotes: boolean,
): Split | undefined {
  const end = text.indexOf('\n', start);
  if (end < 0) return undefined;
  const line = text.slice(start, end);
  return hasQuotes && line.includes('"')
    ? quotedRecordAt(text, start, delimiter)
    : { cells: line.split(delimiter), end };
}
