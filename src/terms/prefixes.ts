import type * as RDF from '@rdfjs/types';
import { SamewiseError } from '../errors.js';
import { didYouMean, excerpt } from '../wording.js';
import { factory, iriText, literalText, toText, unicodeEscape } from './term-text.js';
import { DBPEDIA_RESOURCE, WIKIDATA_ENTITY, wikidataItem } from './addresses.js';
import { OWL, RDF as RDF_NAMESPACE, RDF_TYPE, RDFS, SKOS, SW, XSD } from './vocabulary.js';
import { DLGP_BASE, unnested, withoutArity } from './tuples.js';

/** Known everywhere without being declared. */
const BUILT_IN_PREFIXES: Readonly<Record<string, string>> = {
  rdf: RDF_NAMESPACE,
  rdfs: RDFS,
  owl: OWL,
  xsd: XSD,
  sw: SW,
};

/** These need no declaration either, but give way to any that a configuration or a file makes. */
const USUAL_PREFIXES: Readonly<Record<string, string>> = {
  dbr: DBPEDIA_RESOURCE,
  dbo: 'http://dbpedia.org/ontology/',
  dbp: 'http://dbpedia.org/property/',
  wd: WIKIDATA_ENTITY,
  wdt: 'http://www.wikidata.org/prop/direct/',
  wdtn: 'http://www.wikidata.org/prop/direct-normalized/',
  p: 'http://www.wikidata.org/prop/',
  ps: 'http://www.wikidata.org/prop/statement/',
  psv: 'http://www.wikidata.org/prop/statement/value/',
  pq: 'http://www.wikidata.org/prop/qualifier/',
  wikibase: 'http://wikiba.se/ontology#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  schema: 'http://schema.org/',
  skos: SKOS,
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  dct: 'http://purl.org/dc/terms/',
  viaf: 'http://viaf.org/viaf/',
  gnd: 'https://d-nb.info/gnd/',
  orcid: 'https://orcid.org/',
  lcnaf: 'http://id.loc.gov/authorities/names/',
  ulan: 'http://vocab.getty.edu/ulan/',
  tgn: 'http://vocab.getty.edu/tgn/',
  aat: 'http://vocab.getty.edu/aat/',
};

/** Schemes whose IRIs have no `//`, and so look like prefixed names. */
const OPAQUE_SCHEMES = new Set(['urn', 'mailto', 'tag', 'doi', 'info', 'did', 'tel', 'geo', 'ark', 'file']);

/** The local names that a person can read, though Turtle may not allow them. */
const READABLE = /^[^\s/#<>"]+$/;

export function unknownPrefix(prefix: string, known: Iterable<string>, remedy: string): SamewiseError {
  return new SamewiseError(
    'unknown-prefix',
    `unknown prefix "${prefix}:"`,
    didYouMean(prefix, known) + remedy,
  );
}

/** The prefixes in which users write terms and read proofs. */
export class Prefixes {
  /** Those that a rule file may use without declaring them. */
  readonly configured: Readonly<Record<string, string>>;
  /** Set once a DLGP file is read, whose names need no prefix. */
  allowsBareNames: boolean = false;
  private readonly namespaces = new Map<string, string>();

  constructor(declared: Readonly<Record<string, string>> = {}) {
    this.configured = { ...USUAL_PREFIXES, ...BUILT_IN_PREFIXES, ...declared };
    for (const table of [declared, BUILT_IN_PREFIXES]) {
      for (const [prefix, namespace] of Object.entries(table)) this.offer(prefix, namespace);
    }
  }

  /** Declares a prefix unless it is taken: the configuration's come first, then those of the files. */
  offer(prefix: string, namespace: string): void {
    if (!this.namespaces.has(prefix)) this.namespaces.set(prefix, namespace);
  }

  /** Those that are declared, and so belong at the top of a file that we write. */
  toRecord(): Record<string, string> {
    return Object.fromEntries(this.namespaces);
  }

  /** All that a user may write. */
  get known(): Record<string, string> {
    return { ...USUAL_PREFIXES, ...this.toRecord() };
  }

  /** The IRI that a user means by a full IRI, with or without `<>`, by a prefixed name, or by a Wikidata id. */
  expand(written: string): string {
    const text = written.trim();
    const bracketed = /^<([a-z][a-z\d+.-]*:.*)>$/is.exec(text);
    if (bracketed) return bracketed[1]!;
    const [, prefix, rest = ''] = /^([^\s:<>/"]*):(.*)$/s.exec(text) ?? [];
    if (prefix === undefined && this.allowsBareNames && /^<?\w+>?$/.test(text))
      return DLGP_BASE + text.replace(/[<>]/g, '');
    if (prefix === undefined) {
      const item = wikidataItem(text);
      if (item) return item;
      const hint = 'Write a full IRI such as http://example.org/a, or a prefixed name such as ex:a.';
      throw new SamewiseError('invalid-term', `"${excerpt(text)}" is not an IRI`, hint);
    }
    if (rest.startsWith('//')) return text;
    const namespace =
      this.namespaces.get(prefix) ??
      (Object.hasOwn(USUAL_PREFIXES, prefix) ? USUAL_PREFIXES[prefix] : undefined);
    if (namespace !== undefined) return namespace + rest.replace(/\\([^\w\s])/g, '$1');
    if (OPAQUE_SCHEMES.has(prefix.toLowerCase())) return text;
    const remedy = 'Declare it under "prefixes" in the configuration, or write the full IRI between < and >.';
    throw unknownPrefix(prefix, Object.keys(this.known), remedy);
  }

  /** The prefixed name of an IRI, if it has one whose local part fits `localName`. */
  abbreviate(iri: string, localName: RegExp): string | undefined {
    let best: [prefix: string, namespace: string] | undefined;
    const consider = (namespace: string, prefix: string): void => {
      const fits = iri.startsWith(namespace) && localName.test(iri.slice(namespace.length));
      if (fits && namespace.length > (best?.[1].length ?? 0)) best = [prefix, namespace];
    };
    this.namespaces.forEach(consider);
    // What people read needs no declarations. What we write for other programs does.
    if (localName === READABLE)
      for (const prefix in USUAL_PREFIXES)
        if (!this.namespaces.has(prefix)) consider(USUAL_PREFIXES[prefix]!, prefix);
    return best && `${best[0]}:${iri.slice(best[1].length)}`;
  }

  /** A term for people to read. Control characters are escaped, so that data cannot drive a terminal. */
  show(term: RDF.Term): string {
    const isBare = term.termType === 'NamedNode' && term.value.startsWith(DLGP_BASE);
    return (isBare ? term.value.slice(DLGP_BASE.length) : this.write(term, READABLE)).replace(
      /\p{Cc}/gu,
      unicodeEscape,
    );
  }

  showTriple({ subject, predicate, object }: RDF.BaseQuad): string {
    const name = withoutArity(predicate.value);
    if (name !== predicate.value)
      return `${this.show(factory.namedNode(name))}(${[subject, ...unnested(object)].map((term) => this.show(term)).join(', ')})`;
    return `${this.show(subject)} ${predicate.value === RDF_TYPE ? 'a' : this.show(predicate)} ${this.show(object)}`;
  }

  /** A term in the syntax of Turtle and SRL. */
  write(term: RDF.Term, localName: RegExp = /^\w(?:[\w.-]*[\w-])?$/): string {
    if (term.termType === 'Variable') return `?${term.value}`;
    if (term.termType === 'NamedNode') return this.abbreviate(term.value, localName) ?? iriText(term.value);
    const text = toText(term);
    if (term.termType !== 'Literal' || !text.endsWith('>')) return text;
    return `${literalText(term.value)}^^${this.write(term.datatype, localName)}`;
  }
}
