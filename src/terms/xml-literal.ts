/** The content of an `rdf:XMLLiteral`, as Exclusive XML Canonicalization with comments has it. */
import { createRequire } from 'node:module';
import type * as Saxes from '@rubensworks/saxes';
import { byText } from '../collections.js';
import { SamewiseError } from '../errors.js';
import { limitExceeded, LIMITS } from '../limits.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

const attribute = (name: string, value: string): string =>
  ` ${name}="${value.replace(/[&<"\t\n\r]/g, (sign) => ESCAPES[sign]!)}"`;

export class XmlLiteral {
  private readonly parts: string[] = [];
  private length: number = 0;
  /** The open elements, each with the namespaces that it declares in the literal. */
  private readonly open: { name: string; declared: ReadonlyMap<string, string> }[] = [];

  get text(): string {
    return this.parts.join('');
  }

  openElement(tag: Saxes.SaxesTagNS): void {
    const attributes = Object.values(tag.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .sort((one, other) => byText(one.uri, other.uri) || byText(one.local, other.local));
    const inScope = (prefix: string): string =>
      this.open.findLast(({ declared }) => declared.has(prefix))?.declared.get(prefix) ?? '';
    const declared = new Map(
      [tag, ...attributes.filter(({ prefix }) => prefix)]
        .filter(({ prefix, uri }) => prefix !== 'xml' && inScope(prefix) !== uri)
        .sort((one, other) => byText(one.prefix, other.prefix))
        .map(({ prefix, uri }) => [prefix, uri]),
    );
    const written = [
      ...[...declared].map(([prefix, uri]) => attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri)),
      ...attributes.map(({ name, value }) => attribute(name, value)),
    ];
    this.open.push({ name: tag.name, declared });
    this.addMarkup(`<${tag.name}${written.join('')}>`);
  }

  /** False if no element is open, and so the literal itself ends. */
  closeElement(): boolean {
    const element = this.open.pop();
    if (element) this.addMarkup(`</${element.name}>`);
    return element !== undefined;
  }

  addText(text: string): void {
    this.addMarkup(text.replace(/[&<>\r]/g, (sign) => ESCAPES[sign]!));
  }

  addMarkup(markup: string): void {
    if ((this.length += markup.length) > LIMITS.termBytes)
      throw limitExceeded('an XML literal', LIMITS.termBytes, 'characters', 'Shorten it.');
    if (markup) this.parts.push(markup);
  }
}

/** One spelling for each value. Nothing if the fragment is not well-formed XML that declares its own prefixes. */
export function canonicalXml(fragment: string): string | undefined {
  // Loaded here, because few runs meet an XML literal.
  const { SaxesParser } = createRequire(import.meta.url)('@rubensworks/saxes') as typeof Saxes;
  const parser = new SaxesParser({ fragment: true, xmlns: true });
  const literal = new XmlLiteral();
  parser.on('opentag', (tag) => literal.openElement(tag));
  parser.on('closetag', () => void literal.closeElement());
  parser.on('text', (text) => literal.addText(text));
  parser.on('cdata', (text) => literal.addText(text));
  parser.on('comment', (text) => literal.addMarkup(`<!--${text}-->`));
  parser.on('processinginstruction', ({ target, body }) =>
    literal.addMarkup(`<?${target}${body && ` ${body}`}?>`),
  );
  try {
    parser.write(fragment).close();
    return literal.text;
  } catch (error) {
    if (error instanceof SamewiseError) throw error;
    return undefined;
  }
}
