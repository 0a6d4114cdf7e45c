/**
 * Wikidata's `SERVICE wikibase:mwapi`, in front of an endpoint that lacks it. The clause is answered from the
 * labels and aliases, and the rest of the query is passed on. Whatever else a service is asked is refused.
 */
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import {
  Generator,
  Parser,
  type Pattern,
  type SelectQuery,
  type ServicePattern,
  type ValuePatternRow,
  type ValuesPattern,
} from 'sparqljs';
import type { Upstream } from './upstreams.js';

const WIKIBASE = 'http://wikiba.se/ontology#';
const MWAPI = 'https://www.mediawiki.org/ontology#API/';
const LONGEST_SEARCH = 300;

const NAMES = `SELECT ?item ?name {
  { ?item <http://www.w3.org/2000/01/rdf-schema#label> ?name }
  UNION { ?item <http://www.w3.org/2004/02/skos/core#altLabel> ?name }
}`;

type ItemsByWord = ReadonlyMap<string, ReadonlySet<string>>;

interface Names {
  results: { bindings: Record<'item' | 'name', { value: string }>[] };
}

/** As in Elasticsearch, an apostrophe does not end a word. */
const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll('’', "'")
    .match(/[\p{L}\p{N}]+(?:'\p{L}+)*/gu) ?? [];

async function indexOf(upstream: Upstream): Promise<ItemsByWord> {
  const index = new Map<string, Set<string>>();
  for (const { item, name } of (JSON.parse(await upstream(NAMES)) as Names).results.bindings)
    for (const word of wordsOf(name.value)) index.set(word, (index.get(word) ?? new Set()).add(item.value));
  return index;
}

/** The words may be in different names of an item. */
function itemsFor(search: string, index: ItemsByWord): string[] {
  if (search.length > LONGEST_SEARCH || !/^(inlabel:[\p{L}\p{M}\p{N}'’]+( |$))+$/u.test(search))
    throw new Error(`the mock does not know this search: ${search}`);
  const [first, ...rest] = wordsOf(search.replaceAll('inlabel:', '')).map((word) => index.get(word));
  return [...(first ?? [])].filter((item) => rest.every((items) => items?.has(item)));
}

/** Each of the rows that go into the service, once for each of its hits. */
function served(
  service: ServicePattern,
  rows: readonly ValuePatternRow[],
  index: ItemsByWord,
): ValuesPattern {
  const triples = service.patterns.flatMap((pattern) => (pattern.type === 'bgp' ? pattern.triples : []));
  const withPredicate = (iri: string): (typeof triples)[number] | undefined =>
    triples.find(({ predicate }) => (predicate as RDF.Term).value === iri);
  const parameter = (iri: string): string | undefined => withPredicate(iri)?.object.value;
  const output = withPredicate(`${WIKIBASE}apiOutputItem`);
  const isSearch =
    service.name.value === `${WIKIBASE}mwapi` &&
    parameter(`${WIKIBASE}api`) === 'Search' &&
    parameter(`${WIKIBASE}endpoint`) === 'www.wikidata.org' &&
    output?.object.value === `${MWAPI}title`;
  if (!isSearch) throw new Error('the mock knows only the Search API of www.wikidata.org');
  const values = rows.flatMap((row) =>
    itemsFor(row[`?${parameter(`${MWAPI}srsearch`)}`]!.value, index)
      .slice(0, Number(parameter(`${WIKIBASE}limit`) ?? 10_000))
      .map((item) => ({ ...row, [`?${output.subject.value}`]: DataFactory.namedNode(item) })),
  );
  return { type: 'values', values };
}

export function withWikidataSearch(upstream: Upstream): Upstream {
  let index: Promise<ItemsByWord> | undefined;
  return async (text) => {
    if (!/\bSERVICE\s*</i.test(text)) return upstream(text);
    const query = new Parser().parse(text) as SelectQuery;
    const isHint = (pattern: Pattern): boolean =>
      pattern.type === 'bgp' &&
      pattern.triples.every(({ subject }) => subject.value.endsWith('queryHints#Query'));
    const [input, service, ...rest] = query.where!.filter((pattern) => !isHint(pattern));
    if (input?.type !== 'values' || service?.type !== 'service' || JSON.stringify(rest).includes('"service"'))
      throw new Error('the mock knows only one service, after the VALUES that bind its input');
    const hits = served(service, input.values, await (index ??= indexOf(upstream)));
    if (hits.values.length === 0) return JSON.stringify({ head: { vars: [] }, results: { bindings: [] } });
    const hints = query.where!.filter(isHint);
    return upstream(new Generator().stringify({ ...query, where: [...hints, hits, ...rest] }));
  };
}
