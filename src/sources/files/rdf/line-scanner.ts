/**
 * The fast path for N-Triples and N-Quads, because reading dominates most runs. The scanner stops at anything
 * unusual, and leaves that to n3.
 */
import type { Store } from '../../../store/store.js';
import type { TermId } from '../../../terms/dictionary.js';
import { blankText } from '../../../terms/term-text.js';
import { PROBABILITY } from '../../../terms/vocabulary.js';
import type { Reading } from '../reading.js';
import { LINE_FEED } from '../text/lines.js';
import { byteOf, IN_LABEL, NONE, TermScanner } from './term-scanner.js';

const QUOTE = byteOf('"');
const UNDERSCORE = byteOf('_');
const COLON = byteOf(':');
const DOT = byteOf('.');
const HASH = byteOf('#');
const SPACE = byteOf(' ');

/** What goes before a label that the file gives, as against one that the parser makes up. */
export const LABELLED = 'b';

export class LineScanner extends TermScanner {
  /** How many lines have been read since this was last set. */
  lineCount: number = 0;
  private readonly store: Store;
  private readonly probability: TermId;
  private lastSubject: TermId = NONE;
  private lastPredicate: TermId = NONE;
  /** Records repeat their layout, so the predicate that followed this one before is a good guess. */
  private readonly successors = new Map<TermId, TermId>();

  constructor(
    private readonly reading: Reading,
    private readonly allowsGraphs: boolean,
  ) {
    super(reading.store.terms);
    this.store = reading.store;
    this.probability = this.terms.iri(PROBABILITY);
  }

  /** Reads whole lines from `start`, and returns where the first one that it cannot read begins. */
  scan(bytes: Buffer, start: number): number {
    this.open(bytes, start);
    for (let lineStart = start; lineStart < bytes.length; lineStart = this.position) {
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
}
