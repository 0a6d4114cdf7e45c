/** RDF/XML, which rdflib and SPARQLWrapper ask for unless they are told otherwise. */
import type * as RDF from '@rdfjs/types';
import { escapeUTF8 } from 'entities';
import { entryOf } from '../../collections.js';
import { RDF as RDF_NAMESPACE, XSD_STRING } from '../../terms/vocabulary.js';

/** A property is an element, so its IRI has to end in a name. These letters are names in every edition of XML. */
const LETTER = String.raw`A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u0131\u0391-\u03A1\u03A3-\u03CE\u0410-\u044F\u4E00-\u9FA5`;
const LOCAL_NAME = new RegExp(String.raw`[${LETTER}][${LETTER}\d.-]{0,200}$`);
const SYNTAX_NAMES = /^(RDF|ID|about|parseType|resource|nodeID|datatype|Description|li)$/;

/** The syntax has no way to write some properties, triple terms, and most control characters. */
export function fitsRdfXml({ subject, predicate, object }: RDF.BaseQuad): boolean {
  const { value } = predicate;
  return (
    LOCAL_NAME.test(value) &&
    !(value.startsWith(RDF_NAMESPACE) && SYNTAX_NAMES.test(value.slice(RDF_NAMESPACE.length))) &&
    [subject, predicate, object].every(
      (term) => term.termType !== 'Quad' && !/[\0-\b\v\f\x0e-\x1f\uFFFE\uFFFF]/.test(term.value),
    )
  );
}

const escaped = (text: string): string => escapeUTF8(text).replaceAll('\r', '&#13;');

export function* rdfXmlText(quads: readonly RDF.BaseQuad[]): Generator<string> {
  const blanks = new Map<string, number>();
  const node = ({ termType, value }: RDF.Term, attribute: string): string =>
    termType === 'BlankNode'
      ? `rdf:nodeID="b${entryOf(blanks, value, () => blanks.size)}"`
      : `rdf:${attribute}="${escaped(value)}"`;
  const kindOf = ({ language, datatype }: RDF.Literal): string => {
    if (language) return ` xml:lang="${escaped(language)}"`;
    return datatype.value === XSD_STRING ? '' : ` rdf:datatype="${escaped(datatype.value)}"`;
  };
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF xmlns:rdf="${RDF_NAMESPACE}">\n`;
  for (const { subject, predicate, object } of quads) {
    const [name] = LOCAL_NAME.exec(predicate.value)!;
    const start = `<p:${name} xmlns:p="${escaped(predicate.value.slice(0, -name.length))}"`;
    const property =
      object.termType === 'Literal'
        ? `${start}${kindOf(object)}>${escaped(object.value)}</p:${name}>`
        : `${start} ${node(object, 'resource')}/>`;
    yield `<rdf:Description ${node(subject, 'about')}>${property}</rdf:Description>\n`;
  }
  yield '</rdf:RDF>\n';
}
