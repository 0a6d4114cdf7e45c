/** A loose alias is the object of one sameAs link and occurs in no other fact, so that no proof runs through it. */
import type { Pattern } from 'sparqljs';
import type { Key } from '../../engine/remote.js';
import { factory } from '../../terms/term-text.js';
import { SAME_AS } from '../../terms/vocabulary.js';
import type { Lookup } from './lookups.js';
import { filter, operation, plain, triples, variable } from './sparql-text.js';

/** For the lookup `?v0 owl:sameAs ?v1`. An alias with one of the beginnings is kept. */
export function withoutLooseAliases(lookup: Lookup, beginnings: readonly string[]): Lookup {
  const [entity, alias, other, property] = [variable(0), variable(1), variable('s'), variable('p')];
  const isAnother = operation(
    '||',
    operation('!=', other, entity),
    operation('!=', property, factory.namedNode(SAME_AS)),
  );
  const isKept = [
    operation('!', operation('isiri', alias)),
    ...beginnings.map((beginning) => operation('strstarts', operation('str', alias), plain(beginning))),
    operation('exists', triples([alias, variable('q'), variable('o')])),
    operation('exists', { type: 'group', patterns: [triples([other, property, alias]), filter(isAnother)] }),
  ];
  return {
    topic: [lookup.topic, 'no loose aliases but', beginnings],
    width: lookup.width,
    keyOf: (row) => lookup.keyOf(row),
    where: (keys: readonly Key[]): Pattern[] => [
      ...lookup.where(keys),
      filter(isKept.reduce((earlier, test) => operation('||', earlier, test))),
    ],
  };
}
