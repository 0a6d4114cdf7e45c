/**
 * The fast path for N-Triples and N-Quads, because reading dominates most runs. A term that is already in our
 * spelling goes from the file's bytes into the dictionary without becoming a string. The scanner stops at
 * anything unusual, and leaves that to n3.
 */
import type { Store } from '../../../store/store.js';
import { type Dictionary, type TermId, viewOf } from '../../../terms/dictionary.js';
import { blankText, iriText, literalText, unescape } from '../../../terms/term-text.js';
import { PROBABILITY, XSD_STRING } from '../../../terms/vocabulary.js';
import type { Reading } from '../reading.js';
import { LINE_FEED } from '../text/lines.js';

const byteOf = (character: string): number => character.charCodeAt(0);
const OPEN = byteOf('<');
const CLOSE = byteOf('>');
const QUOTE = byteOf('"');
const BACKSLASH = byteOf('\\');
const UNDERSCORE = byteOf('_');
const COLON = byteOf(':');
const DOT = byteOf('.');
const HASH = byteOf('#');
const AT = byteOf('@');
const CARET = byteOf('^');
const SPACE = byteOf(' ');
const TAB = byteOf('\t');

const bytesMatching = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const IN_IRI = bytesMatching(/[^\0- <>"{}|^`\\]/);
const IN_SCHEME = bytesMatching(/[a-zA-Z\d+.-]/);
const IN_STRING = bytesMatching(/[^"\\\n]/);
const IN_LABEL = bytesMatching(/[\w-]/);
const IN_LOWER_TAG = bytesMatching(/[a-z]/);

const UNICODE = String.raw`\\u(?![dD][89a-fA-F])[\da-fA-F]{4}|\\U000(?!0[dD][89a-fA-F])[\da-fA-F]{5}`;
const IRI = String.raw`<([a-zA-Z][a-zA-Z\d+.-]*:(?:[^\0- <>"{}|^\x60\\]|${UNICODE})*)>`;
const ESCAPED_IRI = new RegExp(`^${IRI}`);
const ESCAPED_LITERAL = new RegExp(
  String.raw`^"([^"\\]*(?:(?:\\[tbnrf"'\\]|${UNICODE})[^"\\]*)*)"(?:@([a-zA-Z]+(?:-[a-zA-Z\d]+)*)|\^\^${IRI})?`,
);
/** A longer line could overflow the stack of the regular expressions. */
const LONGEST_RESPELLED = 100_000;

/** What goes before a label that the file gives, as against one that the parser makes up. */
export const LABELLED = 'b';

const NONE: TermId = -1;

export class LineScanner {
  /** How many lines have been read since this was last set. */
  lineCount: number = 0;
  private readonly store: Store;
  private readonly terms: Dictionary;
  private readonly stringType: TermId;
  private readonly probability: TermId;
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.bytes);
  private position: number = 0;
  private lastSubject: TermId = NONE;
  private lastPredicate: TermId = NONE;
  /** Records repeat their layout, so the predicate that followed this one before is a good guess. */
  private readonly successors = new Map<TermId, TermId>();

  constructor(
    private readonly reading: Reading,
    private readonly allowsGraphs: boolean,
  ) {
    this.store = reading.store;
    this.terms = reading.store.terms;
    this.probability = this.terms.iri(PROBABILITY);
    this.stringType = this.terms.iri(XSD_STRING);
  }

  /** Reads whole lines from `start`, and returns where the first one that it cannot read begins. */
  scan(bytes: Buffer, start: number): number {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    for (let lineStart = (this.position = start); lineStart < bytes.length; lineStart = this.position) {
      if (!this.endOfLine() && !this.statement()) return lineStart;
      this.lineCount++;
    }
    return bytes.length;
  }

  private statement(): boolean {
    const subject = this.accepts(this.lastSubject) ? this.lastSubject : this.resource();
    if (subject === NONE) return false;
    this.lastSubject = this.terms.isIri(subject) ? subject : NONE;
    this.skipSpace();
    const predicate = this.predicate();
    // An annotation has to be checked.
    if (predicate === NONE || predicate === this.probability) return false;
    const object = this.skipSpace() === QUOTE ? this.literal() : this.resource();
    if (object === NONE) return false;
    if (
      this.skipSpace() !== DOT &&
      (!this.allowsGraphs || this.resource() === NONE || this.skipSpace() !== DOT)
    )
      return false;
    this.position++;
    if (!this.endOfLine()) return false;
    this.store.state(subject, predicate, object);
    return true;
  }

  private endOfLine(): boolean {
    const next = this.skipSpace();
    if (next === HASH) this.position = this.bytes.indexOf(LINE_FEED, this.position);
    else if (next !== LINE_FEED) return false;
    this.position++;
    return true;
  }

  /** Returns the byte after the space. */
  private skipSpace(): number {
    let next = this.bytes[this.position]!;
    while (next === SPACE || next === TAB) next = this.bytes[++this.position]!;
    return next;
  }

  private skip(allowed: Uint8Array, start: number): number {
    const { bytes } = this;
    let position = start;
    while (allowed[bytes[position]!] === 1) position++;
    return position;
  }

  /** Steps over the IRI if it comes next. */
  private accepts(iri: TermId): boolean {
    if (iri === NONE) return false;
    const end = this.position + this.terms.lengthOf(iri);
    if (end >= this.bytes.length || !this.terms.hasBytes(iri, this.view, this.position, end)) return false;
    this.position = end;
    return true;
  }

  private predicate(): TermId {
    let predicate = this.successors.get(this.lastPredicate) ?? NONE;
    if (!this.accepts(predicate)) this.successors.set(this.lastPredicate, (predicate = this.iri()));
    return (this.lastPredicate = predicate);
  }

  private resource(): TermId {
    const { bytes, position } = this;
    if (bytes[position] !== UNDERSCORE) return this.iri();
    const end = this.skip(IN_LABEL, position + 2);
    if (bytes[position + 1] !== COLON || end === position + 2 || bytes[end]! > SPACE) return NONE;
    this.position = end;
    return this.terms.intern(
      blankText(this.reading.blankScope + LABELLED + bytes.toString('latin1', position + 2, end)),
    );
  }

  /** The position after the absolute IRI at `start`, or -1 if there is none in our spelling. */
  private iriEnd(start: number): number {
    const { bytes } = this;
    if (bytes[start] !== OPEN) return -1;
    const colon = this.skip(IN_SCHEME, start + 1);
    const close = this.skip(IN_IRI, colon);
    return colon > start + 1 && bytes[colon] === COLON && bytes[close] === CLOSE ? close + 1 : -1;
  }

  private iri(): TermId {
    const end = this.iriEnd(this.position);
    if (end >= 0) return this.take(end);
    const escaped = this.match(ESCAPED_IRI);
    return escaped ? this.terms.intern(iriText(unescape(escaped[1]!))) : NONE;
  }

  private literal(): TermId {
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
