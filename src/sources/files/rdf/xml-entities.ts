/** The general entities of a document type (XML 1.0, section 4.4). Nothing outside the file is ever read. */
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { excerpt } from '../../../wording.js';

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Comments and other quoted text are matched too, so that a declaration within them does not count. */
const DECLARATION = /<!--.*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?|"[^"]*"|'[^']*'/gs;
const CHARACTER_REFERENCE = /&(#x[\da-fA-F]+|#\d+);/g;
const REFERENCE = /&([^\s&;]+);/g;

/** Entities may add this many characters, and `GROWTH` more for each character of the document. */
const ALLOWANCE = 4 * 1024 * 1024;
const GROWTH = 10;

const refusal = (name: string, problem: string): SamewiseError =>
  new SamewiseError(
    'data-syntax',
    `the entity &${excerpt(name)}; ${problem}`,
    'Write its text in its place.',
  );

function characterOf(reference: string): string {
  const code = Number(reference.replace('#', '0'));
  if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
  throw refusal(reference, 'is no character');
}

export class XmlEntities {
  /** An external entity has no text. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, string>();
  private spent: number = 0;

  /** `position` tells how much of the document has been read. */
  constructor(
    doctype: string,
    private readonly position: () => number,
  ) {
    for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || this.declared.has(name) || PREDEFINED.has(name)) continue;
      const text = (double ?? single)?.replace(CHARACTER_REFERENCE, (_, code: string) => characterOf(code));
      this.declared.set(name, text);
    }
  }

  get names(): Iterable<string> {
    return this.declared.keys();
  }

  /** `open` holds the entities within which this one occurs. */
  textOf(name: string, open: readonly string[] = []): string {
    const text = PREDEFINED.get(name) ?? this.expanded.get(name) ?? this.expand(name, open);
    const limit = ALLOWANCE + GROWTH * this.position();
    if ((this.spent += text.length) > limit)
      throw limitExceeded('the text of the XML entities', limit, 'characters', 'Write it in their place.');
    return text;
  }

  private expand(name: string, open: readonly string[]): string {
    if (name.startsWith('#')) return characterOf(name);
    const written = this.declared.get(name);
    if (!this.declared.has(name)) throw refusal(name, 'is not declared');
    if (written === undefined) throw refusal(name, 'is external, and is never fetched');
    if (written.includes('<')) throw refusal(name, 'holds markup, which is not read');
    if (open.includes(name)) throw refusal(name, 'refers to itself');
    if (open.length >= LIMITS.nesting)
      throw limitExceeded('the nesting of XML entities', LIMITS.nesting, 'levels', 'Flatten them.');
    const text = written.replace(REFERENCE, (_, inner: string) => this.textOf(inner, [...open, name]));
    this.expanded.set(name, text);
    return text;
  }
}
