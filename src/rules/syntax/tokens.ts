import { type ErrorCode, type Location, SamewiseError } from '../../errors.js';
import { limitExceeded, LIMITS } from '../../limits.js';
import { excerpt } from '../../wording.js';
import type { Comment } from './annotations.js';

export interface Token {
  /** A key of the lexicon, or `end`. */
  readonly type: string;
  readonly text: string;
  readonly line: number;
  /** Those between the previous token and this one. */
  readonly comments: readonly Comment[];
}

/** Sticky patterns, tried in order. `space` and `comment` yield no token. */
export type Lexicon = Readonly<Record<string, RegExp>>;

function lineBreaksIn(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++)
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) count++;
  return count;
}

/** A cursor over the tokens of a file, with the errors that every hand-written reader needs. */
export class Tokens {
  current: Token;
  private position: number = 0;
  private line: number = 1;
  private depth: number = 0;
  private readonly patterns: readonly (readonly [string, RegExp])[];

  constructor(
    private readonly text: string,
    private readonly file: string,
    lexicon: Lexicon,
  ) {
    this.patterns = Object.entries(lexicon);
    this.current = this.scan();
  }

  get location(): Required<Location> {
    return { file: this.file, line: this.current.line };
  }

  next(): Token {
    const token = this.current;
    this.current = this.scan();
    return token;
  }

  /** Whether the next token is this symbol, or this keyword in any case. */
  sees(text: string): boolean {
    const { type, text: seen } = this.current;
    return type === 'word' ? seen.toUpperCase() === text : type === 'symbol' && seen === text;
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.next();
    return seen;
  }

  expect(text: string, hint?: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`, hint);
  }

  take(type: string, description: string): Token {
    if (this.current.type !== type) throw this.unexpected(description);
    return this.next();
  }

  /** `( member, member, … )`, which may be empty. */
  list<T>(member: () => T): T[] {
    const members: T[] = [];
    this.expect('(');
    if (this.accept(')')) return members;
    do members.push(member());
    while (this.accept(','));
    this.expect(')');
    return members;
  }

  /** Runs a production that may contain itself, within the nesting limit. */
  nested<T>(production: () => T): T {
    if (++this.depth > LIMITS.nesting) {
      throw limitExceeded('the nesting of brackets', LIMITS.nesting, 'levels', 'Flatten the rule.').at(
        this.location,
      );
    }
    const result = production();
    this.depth--;
    return result;
  }

  unexpected(wanted: string, hint: string = 'docs/rules.md describes the syntax.'): SamewiseError {
    const found = this.current.type === 'end' ? 'the end of the file' : `"${excerpt(this.current.text)}"`;
    return this.error('rule-syntax', `expected ${wanted}, found ${found}`, hint);
  }

  error(code: ErrorCode, problem: string, hint: string): SamewiseError {
    return new SamewiseError(code, problem, hint, this.location);
  }

  private scan(): Token {
    const comments: Comment[] = [];
    while (this.position < this.text.length) {
      const { line } = this;
      const [type, text] = this.match();
      this.position += text.length;
      this.line += lineBreaksIn(text);
      if (type === 'comment') comments.push({ text, line });
      else if (type !== 'space') return { type, text, line, comments };
    }
    return { type: 'end', text: '', line: this.line, comments };
  }

  private match(): [type: string, text: string] {
    for (const [type, pattern] of this.patterns) {
      pattern.lastIndex = this.position;
      const match = pattern.exec(this.text);
      if (match) return [type, match[0]];
    }
    const rest = this.text.slice(this.position, this.position + 30).split(/[\r\n]/)[0]!;
    const hint = /^["']/.test(rest)
      ? 'Close the string on the same line, and write a backslash in it as \\\\.'
      : 'Remove the character, or put it in a string. Quotes must be straight ones.';
    throw new SamewiseError('rule-syntax', `cannot read ${excerpt(rest)}`, hint, {
      file: this.file,
      line: this.line,
    });
  }
}
