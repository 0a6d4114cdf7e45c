import type { Work } from '../match-protocol.js';

const PRESETS = new Map([
  ['dbpedia', 'DBpedia'],
  ['wikidata', 'Wikidata'],
]);

export const endpointName = (name: string): string => PRESETS.get(name) ?? name;

export function purposeOf({ endpoint, targetFile }: Work): string {
  const target = endpoint === undefined ? targetFile : endpointName(endpoint);
  return target === undefined ? 'against itself, for duplicates' : `against ${target}`;
}
