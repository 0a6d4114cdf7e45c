/**
 * A DLGP file is often a large table, with one plain fact on each line. Those lines go straight into the store, as
 * N-Triples do. The parser gets the rest, with its lines where they were.
 */
import { isReserved } from '../../rules/syntax/reserved.js';
import type { Store } from '../../store/store.js';
import { type TermId, viewOf } from '../../terms/dictionary.js';
import { iriText, literalText } from '../../terms/term-text.js';
import { DLGP_BASE, tupleIri } from '../../terms/tuples.js';
import { RDF_TYPE, XSD_INTEGER } from '../../terms/vocabulary.js';
import { byteOf, bytesMatching, NONE, TermScanner } from '../files/rdf/term-scanner.js';
import { LINE_FEED, type Lines } from '../files/text/lines.js';

const [OPEN, CLOSE, COMMA, DOT, COLON] = [...'(),.:'].map(byteOf) as [number, number, number, number, number];
const [QUOTE, CARET, LESS, GREATER] = [...'"^<>'].map(byteOf) as [number, number, number, number];
const IS_LOWER = bytesMatching(/[a-z]/);
const IS_DIGIT = bytesMatching(/\d/);
const IN_WORD = bytesMatching(/\w/);
const IN_NAME = bytesMatching(/[\w-]/);
const LONGEST_NAME = 256;

const IRI = String.raw`<([a-zA-Z][a-zA-Z\d+.-]*:[^\0- <>"{}|^\x60\\]*)>`;
const PREFIX = new RegExp(String.raw`^\s*@prefix\s+([a-zA-Z][\w-]*|):\s*${IRI}\s*\.?\s*$`);
const BASE = new RegExp(String.raw`^\s*@base\s+<([a-z]+://[\w.-]+(?:/[\w-]+)*/)>\s*\.?\s*$`);
/** A comment with an @ may be an annotation, which has to stay with the statement below it. */
const SAYS_NOTHING = /^\s*(@(facts|rules|constraints|queries|una)\s*)?(%[^@]*)?$/;
/** After these, what a line means cannot be told from the line. */
const NEEDS_PARSER = /"""|'''|@(prefix|base|top)/;

/** The text of an IRI that begins with the namespace, with room for the rest. */
class Namespace {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly length: number;

  constructor(iri: string) {
    const start = Buffer.from(iriText(iri).slice(0, -1));
    this.length = start.length;
    this.bytes = Buffer.concat([start], start.length + LONGEST_NAME + 1);
    this.view = viewOf(this.bytes);
  }
}

export class DlgpFacts extends TermScanner {
  /** How many facts went into the store. */
  count: number = 0;
  private state: 'between statements' | 'in a statement' | 'given up' = 'between statements';
  private base: Namespace = new Namespace(DLGP_BASE);
  private readonly namespaces: Map<string, Namespace>;
  private readonly reserved = new Map<TermId, boolean>();
  /** By number of places, the table of each name. */
  private readonly tables: Map<TermId, TermId>[] = [];
  private readonly rows: Int32Array[] = [];
  private readonly args: TermId[] = [];
  private readonly type: TermId;

  constructor(
    private readonly store: Store,
    prefixes: Readonly<Record<string, string>>,
  ) {
    super(store.terms);
    this.type = store.terms.iri(RDF_TYPE);
    this.namespaces = new Map(Object.entries(prefixes).map(([prefix, iri]) => [prefix, new Namespace(iri)]));
  }

  /** The lines, with an empty one in the place of each fact that it has taken. */
  async *without(chunks: AsyncIterable<Lines>, signal?: AbortSignal): AsyncGenerator<Lines> {
    for await (const lines of chunks) {
      signal?.throwIfAborted();
      const { bytes, firstLine } = lines;
      const rest = Buffer.allocUnsafe(bytes.length);
      let length = 0;
      this.open(bytes);
      lines.count = 0;
      for (let start = 0; start < bytes.length; start = this.position, lines.count++) {
        if (this.state === 'between statements' && this.facts()) {
          rest[length++] = LINE_FEED;
          continue;
        }
        this.position = bytes.indexOf(LINE_FEED, start) + 1;
        length += bytes.copy(rest, length, start, this.position);
        if (this.state !== 'given up') this.follow(bytes.toString('utf8', start, this.position - 1));
      }
      yield { bytes: Buffer.from(rest.subarray(0, length)), firstLine };
    }
  }

  /** Keeps up with a line that is left to the parser. In doubt, the statement counts as going on. */
  private follow(line: string): void {
    if (SAYS_NOTHING.test(line)) return;
    const [prefix, base] = [PREFIX.exec(line), BASE.exec(line)];
    if (prefix) this.namespaces.set(prefix[1]!, new Namespace(prefix[2]!));
    else if (base) this.base = new Namespace(base[1]!);
    else if (NEEDS_PARSER.test(line)) this.state = 'given up';
    else this.state = /^[^%]*[^\\]\.\s*$/.test(` ${line}`) ? 'between statements' : 'in a statement';
  }

  /** Reads a whole line of facts. If only its first ones are plain, the parser states those again, which does no harm. */
  private facts(): boolean {
    do if (!this.fact()) return false;
    while (!this.accept(LINE_FEED));
    return true;
  }

  private fact(): boolean {
    const { args } = this;
    const name = this.name();
    if (name === NONE || !this.accept(OPEN) || this.isReserved(name)) return false;
    let arity = 0;
    do if ((args[arity++] = this.term()) === NONE) return false;
    while (this.accept(COMMA));
    if (!this.accept(CLOSE) || !this.accept(DOT) || IS_DIGIT[this.bytes[this.position]!]) return false;
    if (name === this.type && arity > 1 && this.isReserved(args[1]!)) return false;
    const subject = this.terms.canonical(args[0]!);
    if (arity === 1) this.store.state(subject, this.type, name);
    else if (arity === 2) this.store.state(subject, name, args[1]!);
    else this.stateRow(name, arity);
    this.count++;
    return true;
  }

  private stateRow(name: TermId, arity: number): void {
    const { terms } = this;
    const tables = (this.tables[arity] ??= new Map<TermId, TermId>());
    if (!tables.has(name)) tables.set(name, terms.iri(tupleIri(terms.iriOf(name), arity)));
    const row = (this.rows[arity] ??= new Int32Array(arity));
    for (let place = 0; place < arity; place++) row[place] = terms.canonical(this.args[place]!);
    this.store.table(tables.get(name)!, arity).insert(row);
  }

  private isReserved(term: TermId): boolean {
    if (!this.reserved.has(term))
      this.reserved.set(term, this.terms.isIri(term) && isReserved(this.terms.iriOf(term)));
    return this.reserved.get(term)!;
  }

  private accept(byte: number): boolean {
    if (this.skipSpace() !== byte) return false;
    this.position++;
    return true;
  }

  private term(): TermId {
    const first = this.skipSpace();
    if (first === QUOTE) return this.typed(this.literal());
    if (!IS_DIGIT[first]) return this.name();
    const start = this.position;
    this.position = this.skip(IS_DIGIT, start);
    return this.terms.intern(literalText(this.bytes.toString('latin1', start, this.position), XSD_INTEGER));
  }

  /** With the datatype that follows it, if that is a prefixed name. */
  private typed(literal: TermId): TermId {
    const { bytes, terms } = this;
    if (literal === NONE || bytes[this.position] !== CARET) return literal;
    const isPlain = bytes[this.position - 1] === QUOTE && bytes[this.position + 1] === CARET;
    const datatype =
      isPlain && bytes[this.skip(IN_NAME, (this.position += 2))] === COLON ? this.name() : NONE;
    return datatype === NONE
      ? NONE
      : terms.intern(literalText(terms.term(literal).value, terms.iriOf(datatype)));
  }

  private name(): TermId {
    const first = this.skipSpace();
    const { bytes, position: start } = this;
    if (first === LESS) {
      const end = this.skip(IN_NAME, start + 1);
      return bytes[end] === GREATER && end > start + 1
        ? this.named(this.base, start + 1, end, end + 1)
        : this.iri();
    }
    const end = this.skip(IN_WORD, start);
    if (bytes[end] !== COLON)
      return IS_LOWER[first] && !this.isBoolean(start, end) ? this.named(this.base, start, end, end) : NONE;
    const namespace =
      IS_LOWER[first] || end === start
        ? this.namespaces.get(bytes.toString('latin1', start, end))
        : undefined;
    const last = this.skip(IN_NAME, end + 1);
    return namespace && IN_WORD[bytes[end + 1]!] ? this.named(namespace, end + 1, last, last) : NONE;
  }

  private isBoolean(start: number, end: number): boolean {
    const text =
      (end - start === 4 || end - start === 5) &&
      this.bytes[end - 1] === byteOf('e') &&
      this.bytes.toString('latin1', start, end);
    return text === 'true' || text === 'false';
  }

  private named({ bytes, view, length }: Namespace, start: number, end: number, next: number): TermId {
    if (end - start > LONGEST_NAME) return NONE;
    let to = length;
    for (let from = start; from < end; from++) bytes[to++] = this.bytes[from]!;
    bytes[to++] = GREATER;
    this.position = next;
    return this.terms.internBytes(view, 0, to);
  }
}
