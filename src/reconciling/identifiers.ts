/** Ids and addresses, as people paste them. */
import { unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import type { Found } from '../entities/records.js';
import { SamewiseError } from '../errors.js';
import { asIriPart } from '../sources/files/tables/cell-text.js';
import { articleAt, usualAddresses } from '../terms/addresses.js';
import type { Prefixes } from '../terms/prefixes.js';
import type { Catalogue } from './catalogue.js';

/** From an article to its subject in Wikidata, and from a redirect to its page in DBpedia. */
const ONWARD = ['http://schema.org/about', 'http://dbpedia.org/ontology/wikiPageRedirects'];

/** The IRI that a text spells, if it does. A name may hold a colon too. */
export function iriMeant(text: string, prefixes: Prefixes): string | undefined {
  const written = text.trim().replace(/^www\./, 'https://www.');
  if (/^P[1-9]\d*$/.test(written)) return prefixes.expand(`wdt:${written}`);
  if (/\s/.test(written) && !articleAt(written)) return undefined;
  try {
    return prefixes.expand(written);
  } catch (error) {
    if (error instanceof SamewiseError) return undefined;
    throw error;
  }
}

/** Each address under which a source may hold what the text names. */
export function addressesIn(text: string, prefixes: Prefixes): string[] {
  const iri = iriMeant(text, prefixes);
  return iri === undefined ? [] : unique([...usualAddresses(iri), iri]).filter((each) => !/\s/.test(each));
}

/** Those of the addresses that a source describes. One that only leads on gives way to where it leads. */
export async function entitiesAt(
  addresses: readonly string[],
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Found<string>> {
  const [onward, described] = await Promise.all([
    catalogue.related(addresses.filter(articleAt), ONWARD, allowance),
    Promise.all(addresses.map((iri) => catalogue.records.describe(iri, allowance))),
  ]);
  const found = addresses.flatMap((iri, position) => {
    const further = onward.of(iri);
    return further.length > 0 ? further : described[position]!.items.length > 0 ? iri : [];
  });
  return { items: unique(found), gaps: [...onward.gaps, ...described.flatMap(({ gaps }) => gaps)] };
}

/** What a bare id such as 118540238 would be in the target. */
export const underNamespaces = (text: string, { namespaces }: Catalogue): string[] =>
  /^[^\s:]*\d[^\s:]*$/.test(text) ? namespaces.map((namespace) => namespace + asIriPart(text)) : [];
