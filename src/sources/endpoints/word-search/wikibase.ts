/** Word search by the MediaWiki search behind Wikidata's `SERVICE wikibase:mwapi`. */
import type * as RDF from '@rdfjs/types';
import type { Pattern } from 'sparqljs';
import type { Key } from '../../../engine/remote.js';
import { factory, iriOf, type TermText } from '../../../terms/term-text.js';
import { XSD_INTEGER } from '../../../terms/vocabulary.js';
import { plain, textOf, triples, variable } from '../sparql-text.js';
import {
  keyLexical,
  MOST_HITS,
  searchKey,
  type SearchLookup,
  type Trial,
  wordsInKey,
} from './search-lookup.js';

const wikibase = (name: string): RDF.NamedNode => factory.namedNode(`http://wikiba.se/ontology#${name}`);
const mwapi = (name: string): RDF.NamedNode =>
  factory.namedNode(`https://www.mediawiki.org/ontology#API/${name}`);
const hint = (name: string): RDF.NamedNode => factory.namedNode(`http://www.bigdata.com/queryHints#${name}`);
const PARAMETER = factory.namedNode('http://www.bigdata.com/rdf#serviceParam');

const [search, item, name] = [variable('search'), variable(1), variable('name')];

/** The wiki whose items have IRIs that begin in one of these ways. */
export function wikiOf(entities: readonly string[] = []): string | undefined {
  const beginning = entities.find((each) =>
    /^https?:\/\/(www\.wikidata\.org\/|[\w.-]+\/entity\/)/.test(each),
  );
  return beginning && new URL(beginning).host;
}

/** `inlabel:` finds a word anywhere in a label or an alias. The API `EntitySearch` finds only beginnings. */
const searchText = (key: Key): string =>
  wordsInKey(key)
    .map((word) => `inlabel:${word}`)
    .join(' ');

export function wikibaseSearch(wiki: string, labels: readonly TermText[]): SearchLookup {
  const service: Pattern = {
    type: 'service',
    name: wikibase('mwapi'),
    silent: false,
    patterns: [
      triples(
        [PARAMETER, wikibase('api'), plain('Search')],
        [PARAMETER, wikibase('endpoint'), plain(wiki)],
        [PARAMETER, wikibase('limit'), factory.literal(`${MOST_HITS + 1}`, factory.namedNode(XSD_INTEGER))],
        [PARAMETER, mwapi('srsearch'), search],
        [PARAMETER, mwapi('srlimit'), plain('max')],
        [item, wikibase('apiOutputItem'), mwapi('title')],
      ),
    ],
  };
  const items = labels.map((label) => factory.namedNode(iriOf(label)));
  const predicate = items.length === 1 ? items[0]! : ({ type: 'path', pathType: '|', items } as const);
  return {
    topic: ['wikibase:mwapi', wiki, labels, MOST_HITS],
    width: 3,
    keyOf: (row) => row.slice(0, 1),
    where: (keys) => [
      // The service needs its input bound, and the names need their item.
      triples([hint('Query'), hint('optimizer'), plain('None')]),
      {
        type: 'values',
        values: keys.map((key) => ({ '?v0': plain(keyLexical(key)), '?search': plain(searchText(key)) })),
      },
      service,
      // A hit that the graph lacks, as it does scholarly works, still counts towards the bound.
      {
        type: 'optional',
        patterns: [{ type: 'bgp', triples: [{ subject: item, predicate, object: name }] }],
      },
      { type: 'bind', variable: variable(2), expression: textOf(name) },
    ],
    hitsIn: (rows) => new Set(rows.map(([, entity]) => entity)).size,
  };
}

export const serviceTrial = (lookup: SearchLookup): Trial => ({
  lookup,
  keysFor: (words) => words.map((word) => searchKey([word])),
  failure:
    'a rule needs word search, and its wikibase:mwapi service does not find names that it holds; check "url" and "search"',
});
