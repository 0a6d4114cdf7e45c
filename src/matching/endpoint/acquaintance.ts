/** What has to be known of an endpoint before a name can be looked up: its labels, their languages, and its search. */
import { byText, groupBy, unique } from '../../collections.js';
import type { EndpointSettings } from '../../sources/endpoints/settings.js';
import { USUAL_LABELS } from '../../sources/endpoints/word-search/word-search.js';
import { WIKIDATA_ENTITY } from '../../terms/addresses.js';
import { iriOf, isIri, isLiteral, literalParts } from '../../terms/term-text.js';
import { TYPINGS } from '../../terms/vocabulary.js';
import type { Lookups } from './lookups.js';

export interface Acquaintance {
  readonly settings: EndpointSettings;
  readonly labels: readonly string[];
  readonly languages: readonly string[];
  /** Whether it writes "Family, Given". */
  readonly hasInvertedNames: boolean;
  /** Why it has no word search. */
  readonly searchFailure: string | undefined;
}

/** Opens the endpoint with these settings, for one piece of work. */
export type Visit = <T>(
  settings: EndpointSettings,
  languages: readonly string[] | undefined,
  work: (lookups: Lookups) => Promise<T>,
) => Promise<T>;

const NAMING = /(?:name|label|title|titel|titre|nom|nombre|nome|naam)$/i;
const MOST_LABELS = 3;

async function labelsAt(lookups: Lookups): Promise<string[]> {
  const usual = await lookups.served(lookups.endpoint.settings.labels ?? USUAL_LABELS);
  if (usual.length > 0) return usual;
  const properties = unique((await lookups.some()).filter(isIri).map(iriOf)).sort(byText);
  return properties.filter((property) => NAMING.test(property)).slice(0, MOST_LABELS);
}

/** English and `mul`, which a sample of many languages may lack by chance, and the commonest tag. */
function languagesOf(tags: readonly string[]): string[] {
  const [commonest] = [...groupBy(tags.filter(Boolean), String)].sort(
    ([, some], [, others]) => others.length - some.length,
  );
  if (!commonest) return [];
  return unique([
    'en',
    ...tags.filter((tag) => tag === 'mul'),
    ...(2 * commonest[1].length > tags.length ? [commonest[0]] : []),
  ]);
}

/** `given` are properties that the user has named for the names. */
export async function acquaintance(
  settings: EndpointSettings,
  given: readonly string[],
  visit: Visit,
): Promise<Acquaintance> {
  const first = await visit(settings, undefined, async (lookups) => {
    const labels = unique([...given, ...(await labelsAt(lookups))]);
    if (settings.preset !== undefined || lookups.gaps.size > 0)
      return { labels, names: [], isWikidata: false };
    const names = (await Promise.all(labels.map((label) => lookups.some(label))))
      .flat()
      .filter(isLiteral)
      .map(literalParts);
    const [typing] = await lookups.served(TYPINGS.slice(1));
    return { labels, names, isWikidata: typing !== undefined };
  });
  const { labels, names, isWikidata } = first;
  const isUsual = settings.preset !== undefined && given.length === 0;
  const known = isUsual || labels.length === 0 ? settings : { ...settings, labels };
  const languages = unique([
    ...languagesOf(names.map(({ language }) => language)),
    ...(isWikidata ? ['en', 'mul'] : []),
  ]);
  const words =
    names
      .map(({ lexical }) => lexical)
      .sort(byText)
      .find((name) => /^[a-z]{3,}(?: [a-z]{3,})+$/i.test(name)) ?? names[0]?.lexical;
  const hasInvertedNames = 10 * names.filter(({ lexical }) => lexical.includes(', ')).length > names.length;
  const tried = (each: EndpointSettings): Promise<string | undefined> =>
    visit(each, languages, (lookups) => lookups.searchFailure(words!));
  const searchFailure = words === undefined ? undefined : await tried(known);
  if (searchFailure === undefined || !isWikidata || settings.search !== undefined)
    return { settings: known, labels, languages, hasInvertedNames, searchFailure };
  const wikibase = { entities: [WIKIDATA_ENTITY], ...known, search: 'wikibase' } as const;
  return (await tried({ ...wikibase, retries: 0 })) === undefined
    ? { settings: wikibase, labels, languages, hasInvertedNames, searchFailure: undefined }
    : { settings: known, labels, languages, hasInvertedNames, searchFailure };
}
