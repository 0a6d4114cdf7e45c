/**
 * The library's parser, with what it leaves out of the specification: entities within entities, XML literals,
 * text around comments and CDATA, a root other than rdf:RDF, and a document that breaks off. It is also bounded.
 */
import type { SaxesParser, SaxesTagNS } from '@rubensworks/saxes';
import { type IRdfXmlParserArgs, RdfXmlParser } from 'rdfxml-streaming-parser';
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { RDF } from '../../../terms/vocabulary.js';
import { DEEPEST_NESTING, LONGEST_LIST } from './bounds.js';
import { XmlEntities } from './xml-entities.js';
import { XmlLiteral } from '../../../terms/xml-literal.js';

const MOST_ATTRIBUTES = 10_000;
const MOST_NAMESPACES = 200;
const IMPLIED_ROOT = { uri: RDF, local: 'RDF', attributes: {} } as SaxesTagNS;

function check(amount: number, limit: number, what: string, unit: string): void {
  if (amount > limit) throw limitExceeded(what, limit, unit, 'Look for a missing quote or end tag there.');
}

export class XmlParser extends RdfXmlParser {
  /** The first prefixes that the document declares. */
  readonly namespaces = new Map<string, string>();
  private readonly sax = (this as unknown as { saxParser: SaxesParser }).saxParser;
  private root: string | undefined;
  /** For each open element that is a collection, the number of its items. */
  private readonly open: (number | undefined)[] = [];
  private literal: XmlLiteral | undefined;
  private text: string = '';
  /** Characters since the last tag. */
  private unfinished: number = 0;
  /** Of the start tag that is being read, if one is. */
  private attributes: number | undefined;

  constructor(options: IRdfXmlParserArgs) {
    super(options);
    // `on` adds a property by a computed key. A seventh such makes V8 keep the parser as a hash table, at half the speed.
    const sax = this.sax as unknown as Record<string, undefined>;
    sax.openTagStartHandler = sax.attributeHandler = sax.commentHandler = sax.piHandler = undefined;
    this.sax.on('error', (error) => {
      throw error;
    });
    this.sax.on('opentagstart', () => (this.attributes = 0));
    this.sax.on('attribute', () => check(++this.attributes!, MOST_ATTRIBUTES, 'an element', 'attributes'));
    this.sax.on('comment', (comment) => this.literal?.addMarkup(`<!--${comment}-->`));
    this.sax.on('processinginstruction', ({ target, body }) =>
      this.literal?.addMarkup(`<?${target}${body && ` ${body}`}?>`),
    );
  }

  get line(): number {
    return this.sax.line;
  }

  noteText(length: number): void {
    check((this.unfinished += length), LIMITS.termBytes, 'a text, tag or comment', 'characters');
    // saxes may build its text a character at a time, at 32 bytes each. A search makes V8 join them.
    /^/.test((this.sax as unknown as { text: string }).text);
  }

  checkEnd(): void {
    if (this.root !== undefined && this.open.length === 0) return;
    const problem = `the document ends before ${this.root ? `</${this.root}>` : 'its first element'}`;
    throw new SamewiseError('data-syntax', problem, 'Download or export the file again.');
  }

  protected override onDoctype(doctype: string): void {
    const entities = new XmlEntities(doctype, () => this.sax.position);
    for (const name of entities.names) {
      const get = (): string => {
        const text = entities.textOf(name);
        check((this.unfinished += text.length), LIMITS.termBytes, 'a text with its entities', 'characters');
        return this.attributes === undefined ? text : text.replace(/[\t\n\r]/g, ' ');
      };
      Object.defineProperty(this.sax.ENTITIES, name, { get, configurable: true });
    }
  }

  protected override onTag(tag: SaxesTagNS): void {
    const { open } = this;
    this.attributes = undefined;
    this.unfinished = 0;
    this.text = '';
    if (this.root === undefined) this.onRoot(tag);
    if (open.at(-1) !== undefined) check(++open[open.length - 1]!, LONGEST_LIST, 'a collection', 'items');
    check(open.push(undefined), DEEPEST_NESTING, 'the nesting of elements', 'levels');
    if (this.literal) return this.literal.openElement(tag);
    let parseType: string | undefined;
    for (const attribute of Object.values(tag.attributes)) {
      const { prefix, uri, local, value } = attribute;
      if (prefix === 'xmlns' && this.namespaces.size < MOST_NAMESPACES && !this.namespaces.has(local))
        this.namespaces.set(local, value);
      if (uri === RDF && local === 'parseType')
        parseType = attribute.value = value === 'Resource' || value === 'Collection' ? value : 'Literal';
    }
    super.onTag(tag);
    if (parseType === 'Literal') this.literal = new XmlLiteral();
    if (parseType === 'Collection') open[open.length - 1] = 0;
  }

  protected override onText(text: string): void {
    if (this.literal) this.literal.addText(text);
    else this.text += text;
  }

  protected override onCloseTag(): void {
    this.open.pop();
    this.unfinished = 0;
    if (this.literal?.closeElement()) return;
    super.onText(this.literal?.text ?? this.text);
    this.literal = undefined;
    this.text = '';
    super.onCloseTag();
  }

  private onRoot({ name, uri, local }: SaxesTagNS): void {
    if (name === 'Ontology')
      throw new SamewiseError('file-format', 'it is OWL/XML', 'Save the ontology as RDF/XML or Turtle.');
    this.root = name;
    if (uri !== RDF || local !== 'RDF') super.onTag(IMPLIED_ROOT);
  }
}
