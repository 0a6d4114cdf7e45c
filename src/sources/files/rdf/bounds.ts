/** A parser holds what it has not finished. These bounds keep that small, whatever a file unpacks to. */
import type { Token } from 'n3';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { countLines } from '../text/lines.js';

/** Some writers nest the cells of a list, so this is far above the nesting of rules. */
export const DEEPEST_NESTING = 10_000;
export const LONGEST_LIST = 500_000;
const STATEMENT_TOKENS = 10_000_000;
const JSON_VALUES = 5_000_000;

/** n3 looks for the end of a long token again only when its text has doubled. */
const TEXT_WITHOUT_TOKEN = 2 * LIMITS.termBytes;

const OPENING = new Set(['[', '(', '{', '<<', '<<(', '{|']);
const CLOSING = new Set([']', ')', '}', '>>', ')>>', '|}']);

export class TurtleBounds {
  private line: number = 1;
  private depth: number = 0;
  private tokens: number = 0;
  private anonymousNodes: number = 0;
  private unfinished: number = 0;

  constructor(
    private readonly file: string,
    private readonly firstLine: number,
  ) {}

  noteToken({ type, line }: Token): void {
    this.line = line;
    this.unfinished = 0;
    if (type === '.' || type === '}') this.tokens = this.anonymousNodes = 0;
    if (OPENING.has(type)) this.check(++this.depth, DEEPEST_NESTING, 'the nesting of brackets', 'levels');
    else if (CLOSING.has(type)) this.depth--;
    this.check(++this.tokens, STATEMENT_TOKENS, 'a statement', 'terms and signs');
  }

  noteAnonymousNode(): void {
    this.check(++this.anonymousNodes, LONGEST_LIST, 'a statement', 'list items and blank nodes');
  }

  noteText(length: number): void {
    this.check(this.unfinished, TEXT_WITHOUT_TOKEN, 'a literal, IRI, comment or gap', 'characters');
    this.unfinished += length;
  }

  private check(amount: number, limit: number, what: string, unit: string): void {
    if (amount <= limit) return;
    const hint = 'Look for a missing quote, bracket or dot there, or split the statement.';
    throw limitExceeded(what, limit, unit, hint).at({
      file: this.file,
      line: this.firstLine + this.line - 1,
    });
  }
}

/** Looks at the text before any of it becomes objects. */
export function checkJsonBounds(text: string, file: string): void {
  let [position, depth, values, stringStart] = [0, 0, 0, -1];
  const check = (amount: number, limit: number, what: string, unit: string): void => {
    if (amount <= limit) return;
    const line = countLines(text.slice(0, position)) + 1;
    throw limitExceeded(what, limit, unit, 'Split it, or convert it to N-Triples.').at({ file, line });
  };
  for (; position < text.length; position++) {
    const sign = text[position];
    if (stringStart >= 0) {
      if (sign === '"') stringStart = -1;
      else if (sign === '\\') position++;
      else check(position - stringStart, LIMITS.termBytes, 'a string', 'characters');
    } else if (sign === '"') stringStart = position;
    else if (sign === '[' || sign === '{')
      check(++depth, LIMITS.nesting, 'the nesting of the JSON', 'levels');
    else if (sign === ']' || sign === '}') depth--;
    else if (sign === ',') check(++values, JSON_VALUES, 'the JSON', 'values');
  }
}
