/**
 * Term ↔ integer. Texts lie end to end in one byte buffer under an open-addressing hash table, so a reader
 * interns a term without making a string, the garbage collector has nothing to trace, and a snapshot loads
 * with no parsing.
 */
import { constants } from 'node:buffer';
import type * as RDF from '@rdfjs/types';
import { entryOf } from '../collections.js';
import { limitExceeded, LIMITS } from '../limits.js';
import { canonicalText, typedText } from './canonical.js';
import { enlarged, growthOf, NO_INTS } from './int-list.js';
import { iriText, type TermText, toQuad, toTerm, unescape } from './term-text.js';
import { isInvented } from './invented-nodes.js';
import { nested } from './tuples.js';

export type TermId = number;

/** The dictionary's whole state. The hash function is part of the snapshot format. */
export interface DictionaryImage {
  readonly bytes: Uint8Array;
  /** Where each term starts, unsigned, and then where the last one ends. */
  readonly offsets: Int32Array;
  /** Pairs of a hash and a term id plus one; zero marks a free slot. */
  readonly slots: Int32Array;
  /** Absent from snapshots of version 1. */
  readonly retyped?: Int32Array;
}

const MAX_BYTES = Math.min(constants.MAX_LENGTH, 2 ** 32 - 1);
const LESS_THAN = 0x3c;
const QUOTE = 0x22;
const [SPACE, BACKSLASH] = [0x20, 0x5c];
/** The UTF-8 byte that starts U+0300. Text of lower characters is in normal form C. */
const FIRST_COMBINING = 0xcc;
const UNDERSCORE = 0x5f;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function hashBytes(source: DataView, start: number, end: number): number {
  let hash = end - start;
  let position = start;
  for (; position + 4 <= end; position += 4) {
    hash = Math.imul(hash ^ source.getInt32(position, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  for (; position < end; position++) hash = Math.imul(hash ^ source.getUint8(position), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

export class Dictionary {
  size: number = 0;
  private bytes: Buffer = Buffer.allocUnsafeSlow(4096);
  private view: DataView = viewOf(this.bytes);
  private offsets: Int32Array = new Int32Array(64);
  private slots: Int32Array = new Int32Array(256);
  /** Whether an image holds the slots too, so that they must be copied before they change. */
  private isShared: boolean = false;
  /** For each term, its canonical form plus one; zero until asked for. */
  private canonicalIds: Int32Array = NO_INTS;
  /** The canonical forms that stand for a term of another type or zone. */
  private readonly retyped = new Set<TermId>();
  private readonly typedIds = new Map<TermId, TermId>();
  private scratch: Buffer = Buffer.allocUnsafeSlow(1024);
  private scratchView: DataView = viewOf(this.scratch);

  /** `languages` are the tags, in lower case, that canonical forms drop. */
  constructor(
    readonly languages: readonly string[] = [],
    image?: DictionaryImage,
  ) {
    if (!image) return;
    this.bytes = Buffer.from(image.bytes.buffer, image.bytes.byteOffset, image.bytes.length);
    this.view = viewOf(this.bytes);
    this.offsets = image.offsets;
    this.slots = image.slots;
    this.isShared = true;
    this.size = image.offsets.length - 1;
    for (const id of image.retyped ?? []) this.retyped.add(id);
  }

  image(): DictionaryImage {
    this.isShared = true;
    const bytes = new Uint8Array(this.bytes.buffer, this.bytes.byteOffset, this.byteLength);
    return {
      bytes,
      offsets: this.offsets.subarray(0, this.size + 1),
      slots: this.slots,
      retyped: Int32Array.from(this.retyped),
    };
  }

  get byteLength(): number {
    return this.startOf(this.size);
  }

  intern(text: TermText): TermId {
    const length = this.toScratch(text);
    return this.internBytes(this.scratchView, 0, length);
  }

  iri(iri: string): TermId {
    return this.intern(iriText(iri));
  }

  /** Interns the term whose text is these UTF-8 bytes. */
  internBytes(source: DataView, start: number, end: number): TermId {
    const hash = hashBytes(source, start, end);
    const slot = this.slotOf(hash, source, start, end);
    const found = this.slots[slot + 1]!;
    if (found !== 0) return found - 1;
    this.append(source, start, end);
    if (this.isShared) [this.slots, this.isShared] = [this.slots.slice(), false];
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (this.size * 3 > this.slots.length) this.rehash();
    return this.size - 1;
  }

  /** The id of the term, or -1. */
  find(text: TermText): TermId {
    const length = this.toScratch(text);
    return (
      this.slots[this.slotOf(hashBytes(this.scratchView, 0, length), this.scratchView, 0, length) + 1]! - 1
    );
  }

  /** The term that stands for this one in joins. */
  canonical(id: TermId): TermId {
    if (!this.isLiteral(id)) return id;
    if (id >= this.canonicalIds.length) this.canonicalIds = enlarged(this.canonicalIds, this.size);
    if (this.canonicalIds[id] === 0) {
      if (this.isPlainString(id)) return (this.canonicalIds[id] = id + 1) - 1;
      const text = this.text(id);
      const canonical = canonicalText(text, this.languages);
      this.canonicalIds[id] = (canonical === text ? id : this.intern(canonical)) + 1;
      if (canonical !== text && text.endsWith('>') && canonical !== typedText(text, this.languages))
        this.retyped.add(this.canonicalIds[id] - 1);
    }
    return this.canonicalIds[id]! - 1;
  }

  /** The term in canonical spelling, but with its own type and zone. */
  typed(id: TermId): TermId {
    const canonical = this.canonical(id);
    if (canonical === id || !this.isRetyped(canonical)) return canonical;
    return entryOf(this.typedIds, id, () => this.intern(typedText(this.text(id), this.languages)));
  }

  /** Whether any term so far has this canonical form, but another type or zone. */
  isRetyped(canonical: TermId): boolean {
    return this.retyped.size > 0 && this.retyped.has(canonical);
  }

  text(id: TermId): TermText {
    return this.bytes.toString('utf8', this.startOf(id), this.startOf(id + 1));
  }

  /** Of a term that is an IRI. A string of its own compares several times as fast as a slice of the term's text. */
  iriOf(id: TermId): string {
    return unescape(this.bytes.toString('utf8', this.startOf(id) + 1, this.startOf(id + 1) - 1));
  }

  term(id: TermId): RDF.Term {
    return toTerm(this.text(id));
  }

  quad([subject, predicate, ...rest]: readonly [TermId, TermId, ...TermId[]]): RDF.Quad {
    return toQuad(this.term(subject), this.term(predicate), nested(rest.map((id) => this.term(id))));
  }

  isIri(id: TermId): boolean {
    const start = this.startOf(id);
    return this.bytes[start] === LESS_THAN && this.bytes[start + 1] !== LESS_THAN;
  }

  isLiteral(id: TermId): boolean {
    return this.bytes[this.startOf(id)] === QUOTE;
  }

  isBlank(id: TermId): boolean {
    return this.bytes[this.startOf(id)] === UNDERSCORE;
  }

  isInvented(id: TermId): boolean {
    return this.isBlank(id) && isInvented(this.text(id));
  }

  /** Of the term's text, so that it does not depend on the order of the input, as the id does. */
  hashOf(id: TermId): number {
    return hashBytes(this.view, this.startOf(id), this.startOf(id + 1));
  }

  lengthOf(id: TermId): number {
    return this.startOf(id + 1) - this.startOf(id);
  }

  /** Copies the term's text into `target`, and returns the position after it. */
  copyTo(id: TermId, target: DataView, position: number): number {
    return copyBytes(this.view, this.startOf(id), this.startOf(id + 1), target, position);
  }

  /** Whether these bytes are the text of term `id`. */
  hasBytes(id: TermId, source: DataView, start: number, end: number): boolean {
    const own = this.startOf(id);
    if (this.startOf(id + 1) - own !== end - start) return false;
    // From the end, because IRIs share their beginnings.
    let rest = end - start;
    for (; rest >= 4; rest -= 4) {
      if (this.view.getInt32(own + rest - 4, true) !== source.getInt32(start + rest - 4, true)) return false;
    }
    for (; rest > 0; rest--)
      if (this.bytes[own + rest - 1] !== source.getUint8(start + rest - 1)) return false;
    return true;
  }

  private startOf(id: TermId): number {
    return this.offsets[id]! >>> 0;
  }

  /** Untyped, untagged, and Latin with no escapes or combining marks, so that it has no other spelling. */
  private isPlainString(id: TermId): boolean {
    const last = this.startOf(id + 1) - 1;
    for (let position = this.startOf(id) + 1; position < last; position++) {
      const byte = this.bytes[position]!;
      if (byte < SPACE || byte >= FIRST_COMBINING || byte === BACKSLASH || byte === QUOTE) return false;
    }
    return this.bytes[last] === QUOTE;
  }

  private toScratch(text: string): number {
    if (text.length * 3 > this.scratch.length) {
      this.scratch = Buffer.allocUnsafeSlow(text.length * 3);
      this.scratchView = viewOf(this.scratch);
    }
    return this.scratch.write(text);
  }

  /** The slot that holds these bytes, or else the free one where they belong. */
  private slotOf(hash: number, source: DataView, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1]!;
      if (entry === 0 || (slots[slot] === hash && this.hasBytes(entry - 1, source, start, end))) return slot;
    }
  }

  private append(source: DataView, start: number, end: number): void {
    if (end - start > LIMITS.termBytes) {
      throw limitExceeded(
        'a literal or IRI',
        LIMITS.termBytes,
        'bytes',
        'Shorten it, or look for a missing quote.',
      );
    }
    const used = this.byteLength;
    if (used + end - start > this.bytes.length) this.reserve(used + end - start);
    if (this.size + 2 > this.offsets.length) this.offsets = enlarged(this.offsets, this.size + 2);
    this.offsets[++this.size] = copyBytes(source, start, end, this.view, used);
  }

  private reserve(length: number): void {
    if (length > MAX_BYTES) {
      const hint = 'Load the data into a SPARQL store, and give that as an endpoint.';
      throw limitExceeded('the text of all distinct terms', MAX_BYTES, 'bytes', hint);
    }
    const larger = Buffer.allocUnsafeSlow(
      Math.min(MAX_BYTES, Math.max(length, this.bytes.length * growthOf(this.bytes.length))),
    );
    this.bytes.copy(larger, 0, 0, this.byteLength);
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
  }
}

/** For spans as short as terms, this loop is faster than a call to `Buffer.copy`. */
function copyBytes(source: DataView, start: number, end: number, target: DataView, position: number): number {
  let from = start;
  let to = position;
  for (; from + 4 <= end; from += 4, to += 4) target.setInt32(to, source.getInt32(from, true), true);
  while (from < end) target.setUint8(to++, source.getUint8(from++));
  return to;
}
