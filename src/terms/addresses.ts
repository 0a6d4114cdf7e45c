/**
 * The web gives one entity many addresses: its page and its IRI, with and without `https`, escaped or not. Each
 * site that we know has one preferred address for an entity, which is the one in its own RDF.
 */
import { entryOf, unique } from '../collections.js';

export const WIKIDATA_ENTITY = 'http://www.wikidata.org/entity/';
export const DBPEDIA_RESOURCE = 'http://dbpedia.org/resource/';

interface Authority {
  /** Matches an address after its scheme and any `www.`. The first group is the id. */
  readonly written: RegExp;
  /** What goes before the id, in the preferred address and then in the others that endpoints hold. */
  readonly namespaces: readonly string[];
  readonly normalise?: (id: string) => string;
}

const upper = (id: string): string => id.toUpperCase();

const getty = (vocabulary: string, focus: string): Authority => ({
  written: new RegExp(
    `^(?:vocab\\.getty\\.edu/(?:page/)?${vocabulary}/|getty\\.edu/vow/${vocabulary}FullDisplay\\?.*\\bsubjectid=)` +
      `(\\d+)(?:${focus}|\\.\\w+)?/?(?:[?#&].*)?$`,
    'i',
  ),
  namespaces: [`http://vocab.getty.edu/${vocabulary}/`],
});

const AUTHORITIES: readonly Authority[] = [
  {
    written:
      /^(?:(?:m\.)?wikidata\.org\/(?:entity\/|wiki\/(?:Special:EntityData\/|Special:EntityPage\/|Property:)?|w\/index\.php\?title=)|wikidata\.dbpedia\.org\/(?:resource|page)\/)([QP][1-9]\d*)(?:\.\w+)?\/?(?:[?#&].*)?$/i,
    namespaces: [WIKIDATA_ENTITY],
    normalise: upper,
  },
  {
    written: /^viaf\.org\/(?:[a-z]{2}\/)?viaf\/(\d+)(?:\/(?:viaf\.\w+|rdf\.xml)?)?(?:[?#].*)?$/i,
    namespaces: ['http://viaf.org/viaf/', 'https://viaf.org/viaf/'],
  },
  {
    written:
      /^(?:d-nb\.info|lobid\.org|explore\.gnd\.network)\/gnd\/(\d[\dX-]*)(?:\/about(?:\/\w+)?)?\/?(?:[?#].*)?$/i,
    namespaces: ['https://d-nb.info/gnd/', 'http://d-nb.info/gnd/'],
    normalise: upper,
  },
  {
    written: /^orcid\.org\/((?:\d{4}-?){3}\d{3}[\dX])\/?(?:[?#].*)?$/i,
    namespaces: ['https://orcid.org/', 'http://orcid.org/'],
    normalise: (id) =>
      upper(id)
        .replaceAll('-', '')
        .replace(/.{4}(?!$)/g, '$&-'),
  },
  {
    written:
      /^(?:id\.loc\.gov\/(?:authorities\/(?:names\/)?|rwo\/agents\/)|lccn\.loc\.gov\/)(n[a-z]?\d+)(?:\.[\w.]+)?\/?(?:[?#].*)?$/i,
    namespaces: ['http://id.loc.gov/authorities/names/', 'http://id.loc.gov/rwo/agents/'],
    normalise: (id) => id.toLowerCase(),
  },
  {
    written:
      /^(?:id\.loc\.gov\/authorities\/(?:subjects\/)?|lccn\.loc\.gov\/)(sh\d+)(?:\.[\w.]+)?\/?(?:[?#].*)?$/i,
    namespaces: ['http://id.loc.gov/authorities/subjects/'],
    normalise: (id) => id.toLowerCase(),
  },
  getty('ulan', '-agent'),
  getty('tgn', '-place'),
  getty('aat', ''),
];

/** An article of one edition of Wikipedia, and so the resource of that edition of DBpedia. */
export interface Article {
  readonly language: string;
  /** Unescaped, with underscores. */
  readonly title: string;
}

// A fragment names a section, which is not the article's subject. `#:~:` is only a browser's highlight.
const ARTICLE_ADDRESSES = [
  /^([a-z-]+)\.(?:m\.)?wikipedia\.org\/wiki\/([^?#]+)(?:\?[^#]*)?(?:#|#:~:.*)?$/i,
  /^([a-z-]+)\.(?:m\.)?wikipedia\.org\/w\/index\.php\?(?:[^#]*&)?title=([^&#]+)[^#]*$/i,
  /^(?:([a-z-]+)\.)?dbpedia\.org\/(?:resource|page)\/([^#]+)$/i,
  /^(?:([a-z-]+)\.)?dbpedia\.org\/data\/([^#]+)\.(?:rdf|xml|json|jsonld|n3|ttl|ntriples)$/i,
];

const afterScheme = (iri: string): string | undefined => /^https?:\/\/(?:www\.)?(.*)$/is.exec(iri)?.[1];

function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

export function articleAt(iri: string): Article | undefined {
  const address = afterScheme(iri) ?? '';
  const [, edition = 'en', written] = ARTICLE_ADDRESSES.map((form) => form.exec(address)).find(Boolean) ?? [];
  const language = edition.toLowerCase();
  if (written === undefined || language === 'wikidata' || /\p{Cs}/u.test(written)) return undefined;
  const title = unescaped(written).normalize('NFC').replaceAll(' ', '_');
  // MediaWiki capitalises a title, except in Georgian, and where the capital is two letters.
  const capitalised = title.replace(/^\P{Script=Georgian}/u, (first) =>
    upper(first).length === first.length ? upper(first) : first,
  );
  return { language: language === 'live' ? 'en' : language, title: capitalised };
}

const resourcesOf = (language: string): string =>
  language === 'en' ? DBPEDIA_RESOURCE : `http://${language}.dbpedia.org/resource/`;

/** DBpedia keeps Unicode, and escapes only what an IRI cannot hold. */
const asInDbpedia = (title: string): string =>
  title.replace(/["#%<>?[\\\]^`{|}\p{Cc}]/gu, encodeURIComponent);

/** MediaWiki escapes all but a few marks, and Wikidata's sitelinks follow it. */
const asInSitelinks = (title: string): string =>
  title.replace(/[^\w.;@$!*(),/~:-]/gu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(character),
  );

/** The addresses under which endpoints hold this entity, the preferred one first. None for a site we do not know. */
export function usualAddresses(iri: string): string[] {
  const article = articleAt(iri);
  if (article) {
    const { language, title } = article;
    return unique([
      resourcesOf(language) + asInDbpedia(title),
      `https://${language}.wikipedia.org/wiki/${asInSitelinks(title)}`,
      ...(language === 'en' ? [DBPEDIA_RESOURCE + asInSitelinks(title)] : []),
    ]);
  }
  const address = afterScheme(iri) ?? '';
  for (const { written, namespaces, normalise = String } of AUTHORITIES) {
    const id = written.exec(address)?.[1];
    if (id !== undefined) return namespaces.map((namespace) => namespace + normalise(id));
  }
  return [];
}

/** Rules out most other IRIs at the cost of one match. */
const KNOWN_SITE = /^https?:\/\/[^/]*(?:pedia|wikidata|viaf|d-nb|lobid|gnd|orcid|loc|getty)\.[a-z]+\//i;

export const preferredAddress = (iri: string): string | undefined =>
  KNOWN_SITE.test(iri) ? usualAddresses(iri)[0] : undefined;

/** The item that a bare id such as `Q42` means. */
export const wikidataItem = (id: string): string | undefined =>
  /^Q[1-9]\d*$/.test(id) ? WIKIDATA_ENTITY + id : undefined;

/** The scheme and the host. */
export const siteOf = (iri: string): string => /^[^:]*:(\/\/[^/]*)?/.exec(iri)?.[0] ?? '';

/** The articles of all Wikimedia's projects, which are subjects in Wikidata. */
export const SITELINKS = 'https://*.wik*.org/wiki/';

const wildcards = new Map<string, RegExp>();

/** A `*` in the beginning stands for a part of the host. */
export function beginsWith(iri: string, beginning: string): boolean {
  if (!beginning.includes('*')) return iri.startsWith(beginning);
  const pattern = (): RegExp =>
    new RegExp(`^${beginning.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replaceAll('*', '[^/]*')}`);
  return entryOf(wildcards, beginning, pattern).test(iri);
}
