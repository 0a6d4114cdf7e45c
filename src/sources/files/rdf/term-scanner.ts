/** Reads IRIs and literals from a file's bytes. One that is in our spelling goes into the dictionary without becoming a string. */
import { type Dictionary, type TermId, viewOf } from '../../../terms/dictionary.js';
import { iriText, literalText, unescape } from '../../../terms/term-text.js';
import { XSD_STRING } from '../../../terms/vocabulary.js';
import { LINE_FEED } from '../text/lines.js';

export const byteOf = (character: string): number => character.charCodeAt(0);
const OPEN = byteOf('<');
const CLOSE = byteOf('>');
const QUOTE = byteOf('"');
const BACKSLASH = byteOf('\\');
const COLON = byteOf(':');
const AT = byteOf('@');
const CARET = byteOf('^');
const SPACE = byteOf(' ');
const TAB = byteOf('\t');

export const bytesMatching = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const IN_IRI = bytesMatching(/[^\0- <>"{}|^`\\]/);
const IN_SCHEME = bytesMatching(/[a-zA-Z\d+.-]/);
const IN_STRING = bytesMatching(/[^"\\\n]/);
export const IN_LABEL = bytesMatching(/[\w-]/);
const IN_LOWER_TAG = bytesMatching(/[a-z]/);

const UNICODE = String.raw`\\u(?![dD][89a-fA-F])[\da-fA-F]{4}|\\U000(?!0[dD][89a-fA-F])[\da-fA-F]{5}`;
const IRI = String.raw`<([a-zA-Z][a-zA-Z\d+.-]*:(?:[^\0- <>"{}|^\x60\\]|${UNICODE})*)>`;
const ESCAPED_IRI = new RegExp(`^${IRI}`);
const ESCAPED_LITERAL = new RegExp(
  String.raw`^"([^"\\]*(?:(?:\\[tbnrf"'\\]|${UNICODE})[^"\\]*)*)"(?:@([a-zA-Z]+(?:-[a-zA-Z\d]+)*)|\^\^${IRI})?`,
);
/** A longer line could overflow the stack of the regular expressions. */
const LONGEST_RESPELLED = 100_000;

/** In the place of a term that has to be left to a parser. */
export const NONE: TermId = -1;

export class TermScanner {
  protected bytes: Buffer = Buffer.alloc(0);
  protected view: DataView = viewOf(this.bytes);
  protected position: number = 0;
  private readonly stringType: TermId;

  constructor(protected readonly terms: Dictionary) {
    this.stringType = terms.iri(XSD_STRING);
  }

  /** `bytes` end with a line feed. */
  protected open(bytes: Buffer, start: number = 0): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.position = start;
  }

  /** Returns the byte after the space. */
  protected skipSpace(): number {
    let next = this.bytes[this.position]!;
    while (next === SPACE || next === TAB) next = this.bytes[++this.position]!;
    return next;
  }

  protected skip(allowed: Uint8Array, start: number): number {
    const { bytes } = this;
    let position = start;
    while (allowed[bytes[position]!] === 1) position++;
    return position;
  }

  /** The position after the absolute IRI at `start`, or -1 if there is none in our spelling. */
  private iriEnd(start: number): number {
    const { bytes } = this;
    if (bytes[start] !== OPEN) return -1;
    const colon = this.skip(IN_SCHEME, start + 1);
    const close = this.skip(IN_IRI, colon);
    return colon > start + 1 && bytes[colon] === COLON && bytes[close] === CLOSE ? close + 1 : -1;
  }

  protected iri(): TermId {
    const end = this.iriEnd(this.position);
    if (end >= 0) return this.take(end);
    const escaped = this.match(ESCAPED_IRI);
    return escaped ? this.terms.intern(iriText(unescape(escaped[1]!))) : NONE;
  }

  protected literal(): TermId {
    const end = this.literalEnd();
    if (end >= 0) return this.take(end);
    const [, lexical, language, datatype = ''] = this.match(ESCAPED_LITERAL) ?? [];
    return lexical === undefined
      ? NONE
      : this.terms.intern(literalText(unescape(lexical), unescape(datatype), language));
  }

  /** The position after the literal that comes next, or -1 if it is not in our spelling. */
  private literalEnd(): number {
    const { bytes } = this;
    let close = this.skip(IN_STRING, this.position + 1);
    while (bytes[close] === BACKSLASH && bytes[close + 1] === QUOTE) close = this.skip(IN_STRING, close + 2);
    if (bytes[close] !== QUOTE) return -1;
    if (bytes[close + 1] === AT) {
      const end = this.skip(IN_LOWER_TAG, close + 2);
      return end > close + 2 && IN_LABEL[bytes[end]!] === 0 ? end : -1;
    }
    if (bytes[close + 1] !== CARET) return close + 1;
    const end = bytes[close + 2] === CARET ? this.iriEnd(close + 3) : -1;
    return end < 0 || this.terms.hasBytes(this.stringType, this.view, close + 3, end) ? -1 : end;
  }

  private take(end: number): TermId {
    const term = this.terms.internBytes(this.view, this.position, end);
    this.position = end;
    return term;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    const end = this.bytes.indexOf(LINE_FEED, this.position);
    const match =
      end - this.position > LONGEST_RESPELLED
        ? null
        : pattern.exec(this.bytes.toString('utf8', this.position, end));
    if (match) this.position += Buffer.byteLength(match[0]);
    return match;
  }
}
