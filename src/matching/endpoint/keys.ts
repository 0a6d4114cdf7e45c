/** The keys that an endpoint can look up. Each is a rule, and can be tried on a sample before it is kept. */
import { unique } from '../../collections.js';
import type { FactText } from '../../engine/remote.js';
import { nameSpellings, nameWords } from '../../rules/measures/name-parts.js';
import { DBPEDIA_RESOURCE } from '../../terms/addresses.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { iriText, literalText, type TermText } from '../../terms/term-text.js';
import { XSD_DATE } from '../../terms/vocabulary.js';
import { type DateOrder, isoDay } from '../../terms/written-dates.js';
import type { Comparison } from '../aligning/comparison.js';
import type { Profile } from '../profiling/profile.js';
import { type Key, pathText, slugOf, written } from '../rules-text.js';
import { shown } from '../survey.js';
import type { Lookups } from './lookups.js';

export interface EndpointKey extends Key {
  readonly column: Profile;
  readonly isSearch?: true;
  /** What is looked up for one of the column's values. */
  readonly termsFor: (value: string) => TermText[];
  readonly find: (terms: readonly TermText[], lookups: Lookups) => Promise<Map<TermText, TermText[]>>;
}

export const REDIRECTS = 'http://dbpedia.org/ontology/wikiPageRedirects';
const SPELLINGS = [1, 2, 3, 4, 5, 6, 7];
const SOMEWHAT_ALIKE = 0.55;
const QUALIFIER = String.raw`\s*[(\[].*`;

const ends = (found: Map<TermText, readonly FactText[]>, end: 0 | 2): Map<TermText, TermText[]> =>
  new Map(Array.from(found, ([key, facts]) => [key, unique(facts.map((fact) => fact[end]))]));

const holdersBy =
  (property: string): EndpointKey['find'] =>
  async (terms, lookups) =>
    ends(await lookups.withObject(property, terms), 0);

interface Spellings {
  readonly of: (value: string) => string[];
  readonly lookedUp: NonNullable<Key['lookedUp']>;
}

/** Those with a comma are worth asking for only where the endpoint writes names so. */
function spellingsOf(column: Profile, isInverted: boolean, prefixes: Prefixes): Spellings {
  const [property, pattern] = [slugOf(column.name, 'spelling'), `?x ${pathText(column, prefixes)} ?name .`];
  if (column.kind !== 'person')
    return {
      of: (value) => unique([value, value.replace(new RegExp(QUALIFIER), '')]).filter(Boolean),
      lookedUp: {
        property,
        purpose: `${column.name} as it is written, and without what stands in brackets.`,
        patterns: `${pattern}\nVALUES ?rest { " $" ${literalText(QUALIFIER)} }\nSET(?key := REPLACE(STR(?name), ?rest, ""))\nFILTER(?key != "")`,
      },
    };
  return {
    of: (value) =>
      nameSpellings(value)
        .slice(0, SPELLINGS.length)
        .filter((each) => isInverted || !each.includes(',')),
    lookedUp: {
      property,
      purpose: `How ${column.name} may be written: in full, without initials, and without middle names.`,
      patterns: `${pattern}\nVALUES ?n { ${SPELLINGS.join(' ')} }\nSET(?key := sw:nameSpelling(STR(?name), ?n))${isInverted ? '' : '\nFILTER(!CONTAINS(?key, ","))'}`,
    },
  };
}

export function labelKey(
  column: Profile,
  label: string,
  isInverted: boolean,
  prefixes: Prefixes,
): EndpointKey {
  const { of, lookedUp } = spellingsOf(column, isInverted, prefixes);
  return {
    name: slugOf(column.name, 'is', shown(label, prefixes)),
    purpose: `a spelling of ${column.name} as their ${shown(label, prefixes)}`,
    patterns: `?x key:${lookedUp.property} ?key . ?y ${written(label, prefixes)} ?key .`,
    lookedUp,
    column,
    termsFor: (value) => of(value).map((each) => literalText(each)),
    find: holdersBy(label),
  };
}

export function redirectKey(column: Profile, prefixes: Prefixes): EndpointKey {
  const { of, lookedUp } = spellingsOf(column, false, prefixes);
  const property = slugOf(column.name, 'page');
  const title = (spelling: string): string => spelling.replaceAll(' ', '_');
  return {
    name: slugOf(column.name, 'redirects'),
    purpose: `a redirect from a spelling of ${column.name}`,
    patterns: `?x key:${property} ?page . ?page ${written(REDIRECTS, prefixes)} ?y .`,
    lookedUp: {
      property,
      purpose: `The page that each spelling of ${column.name} would have.`,
      patterns: `${lookedUp.patterns.replaceAll('?key', '?title')}\nFILTER(!REGEX(?title, ${literalText(UNFIT.source)}))\nSET(?key := IRI(CONCAT("${DBPEDIA_RESOURCE}", REPLACE(?title, " ", "_"))))`,
    },
    column,
    termsFor: (value) =>
      of(value)
        .filter((each) => !UNFIT.test(each))
        .map((each) => iriText(DBPEDIA_RESOURCE + title(each))),
    find: async (terms, lookups) => ends(await lookups.withSubject(REDIRECTS, terms), 2),
  };
}

/** What an IRI cannot hold. */
const UNFIT = /[<>"{}|^`\\\t\n\r]/;

/** One word alone would find too much at a large endpoint, and is left to the exact keys. */
export function wordsKey(column: Profile, prefixes: Prefixes): EndpointKey {
  const property = slugOf(column.name, 'words');
  const isPerson = column.kind === 'person';
  const words = isPerson
    ? 'VALUES ?n { 1 2 }\nSET(?key := sw:nameWords(STR(?name), ?n))'
    : `SET(?key := REPLACE(STR(?name), ${literalText(QUALIFIER)}, ""))\nFILTER(REGEX(?key, "\\\\S\\\\s+\\\\S"))`;
  const of = (value: string): string[] =>
    isPerson
      ? nameWords(value)
      : [value.replace(new RegExp(QUALIFIER), '')].filter((text) => /\S\s+\S/.test(text));
  return {
    name: slugOf(column.name, 'words-in-a-name'),
    purpose: `a name with the words of ${column.name}`,
    isSearch: true,
    patterns: `?x key:${property} ?words . ?y sw:nameHasWords ?words .`,
    lookedUp: {
      property,
      purpose: `The words of ${column.name} to search for.`,
      patterns: `?x ${pathText(column, prefixes)} ?name .\n${words}`,
    },
    column,
    termsFor: (value) => of(value).map((each) => literalText(each)),
    find: async (terms, lookups) => ends(await lookups.search(terms), 0),
  };
}

export const identifierTerms = (column: Profile, value: string): TermText[] =>
  column.shares.iri < 0.5
    ? [literalText(value)]
    : /^\w+:\S+$/.test(value) && !UNFIT.test(value)
      ? [iriText(value)]
      : [];

export function identifierKey(column: Profile, by: string, prefixes: Prefixes): EndpointKey {
  const isIri = column.shares.iri >= 0.5;
  const property = slugOf(column.name, 'value');
  return {
    name: slugOf(column.name, 'is', shown(by, prefixes)),
    purpose: `${column.name} as their ${shown(by, prefixes)}`,
    patterns: `?x key:${property} ?key . ?y ${written(by, prefixes)} ?key .`,
    lookedUp: {
      property,
      purpose: `${column.name} as ${isIri ? 'an IRI' : 'a text'}.`,
      patterns: `?x ${pathText(column, prefixes)} ?value .\nSET(?key := ${isIri ? 'IRI(STR(?value))' : 'STR(?value)'})`,
    },
    column,
    termsFor: (value) => identifierTerms(column, value),
    find: holdersBy(by),
  };
}

/** Many share a birthday, so the day finds only those whose name is at least somewhat alike. */
export function withLikeName(
  key: EndpointKey,
  { own, far, measure }: Comparison,
  prefixes: Prefixes,
): EndpointKey {
  const names = `?x ${pathText(own[0]!, prefixes)} ?a . ?y ${pathText(far[0]!, prefixes)} ?b .`;
  return {
    ...key,
    purpose: `${key.purpose}, and a like name`,
    patterns: `${key.patterns}\n${names} FILTER(sw:${measure}(?a, ?b) >= ${SOMEWHAT_ALIKE})`,
  };
}

/** 1 January often stands for a whole year, which singles nobody out. */
export function dayKey(column: Profile, order: DateOrder, by: string, prefixes: Prefixes): EndpointKey {
  const property = slugOf(column.name, 'day');
  return {
    name: slugOf(column.name, 'is', shown(by, prefixes)),
    purpose: `the day of ${column.name} as their ${shown(by, prefixes)}`,
    patterns: `?x key:${property} ?day . ?y ${written(by, prefixes)} ?day .`,
    lookedUp: {
      property,
      purpose: `${column.name}, where it names a day. 1 January often stands for a year, and is left out.`,
      patterns: `?x ${pathText(column, prefixes)} ?date .\nSET(?day := sw:isoDay(STR(?date), "${order}"))\nFILTER(!STRENDS(?day, "-01-01"))\nSET(?key := xsd:date(?day))`,
    },
    column,
    termsFor: (value) =>
      [isoDay(value, order) ?? []]
        .flat()
        .filter((day) => !day.endsWith('-01-01'))
        .map((day) => literalText(day, XSD_DATE)),
    find: holdersBy(by),
  };
}
