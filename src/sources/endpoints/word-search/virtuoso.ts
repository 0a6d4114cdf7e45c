/** Word search by Virtuoso's `bif:contains`. */
import type { Pattern } from 'sparqljs';
import type { Key } from '../../../engine/remote.js';
import { factory, iriOf, type TermText } from '../../../terms/term-text.js';
import { filter, keyed, operation, plain, selection, triples, union, variable } from '../sparql-text.js';
import {
  keyLexical,
  MOST_HITS,
  searchKey,
  type SearchLookup,
  type Trial,
  wordsInKey,
} from './search-lookup.js';

const CONTAINS = factory.namedNode('bif:contains');

const [entity, property, name] = [variable(1), variable('p'), variable('name')];

const branchFor = (key: Key, query: Parameters<typeof selection>[0]): Pattern =>
  keyed(plain(keyLexical(key)), selection(query));

/** Quotes make a word of `and`, `or`, `not` and `near`. */
function containing(key: Key, operator: 'AND' | 'OR', labels: readonly TermText[]): Pattern[] {
  const expression = wordsInKey(key)
    .map((word) => `"${word}"`)
    .join(` ${operator} `);
  const properties = labels.map((label) => factory.namedNode(iriOf(label)));
  return [
    triples([entity, property, name], [name, CONTAINS, plain(expression)]),
    filter(operation('in', property, properties)),
  ];
}

/** The expression must be a constant, so each key has a branch of its own. */
export function virtuosoSearch(labels: readonly TermText[]): SearchLookup {
  const branch = (key: Key): Pattern =>
    branchFor(key, {
      distinct: true,
      variables: [entity, { variable: variable(2), expression: operation('str', name) }],
      where: containing(key, 'AND', labels),
      limit: MOST_HITS + 1,
    });
  return {
    topic: ['bif:contains', labels, MOST_HITS],
    width: 3,
    keyOf: (row) => row.slice(0, 1),
    where: (keys) => union(keys.map(branch)),
    hitsIn: ({ length }) => length,
  };
}

/** One row if any of the words is found. To another server, `bif:contains` is just an unused property. */
export function indexTrial(labels: readonly TermText[]): Trial {
  const branch = (key: Key): Pattern =>
    branchFor(key, { variables: [entity], where: containing(key, 'OR', labels), limit: 1 });
  return {
    lookup: {
      topic: ['text index', labels],
      width: 1,
      isTest: true,
      keyOf: (row) => row,
      where: (keys) => union(keys.map(branch)),
    },
    keysFor: (words) => [searchKey(words)],
    failure:
      'a rule needs word search, and it has no text index that bif:contains can use; turn that on, set "search", or join on an exact key',
  };
}
