/** The content of `rdf:parseType="Literal"`, as Exclusive XML Canonicalization with comments has it. */
import type { SaxesTagNS } from '@rubensworks/saxes';
import { byText } from '../../../collections.js';
import { limitExceeded, LIMITS } from '../../../limits.js';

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

  openElement(tag: SaxesTagNS): void {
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
