/** Finds names with a server's own search, in batches like any lookup. What that does not find stays unseen. */
import { unique } from '../../../collections.js';
import type { Allowance } from '../../../engine/remote.js';
import { literalParts, type TermText } from '../../../terms/term-text.js';
import { count, excerpt } from '../../../wording.js';
import type { Batches, KeyRows } from '../batches.js';
import type { ResolvedEndpoint } from '../settings.js';
import { MOST_HITS, searchKey, type SearchLookup, SOME_NAMES, type Trial } from './search-lookup.js';
import { indexTrial, virtuosoSearch } from './virtuoso.js';
import { serviceTrial, wikibaseSearch, wikiOf } from './wikibase.js';
import { allHits, type Hits, type NameFinder, noHits } from './word-search.js';
import { plainWords, writtenWords } from '../../../rules/words.js';

/** A server runs the searches of a query one after another, each a request of its own in Wikidata's case. */
const SEARCHES_IN_QUERY = 20;
/** With `LONGEST_WORD`, this keeps a search below MediaWiki's 300 characters. */
const MOST_WORDS = 6;
const LONGEST_WORD = 40;

/** Words that a text index may leave out, and then refuses to look for. */
const NOISE = /^(.|an|and|are|as|at|be|by|for|from|in|is|it|not|of|on|or|that|the|this|to|was|with)$/u;

/** The words to send. Leaving one out loses no name, and the hits are checked for all of them. */
function telling(words: readonly string[]): string[] {
  const possible = words.filter(({ length }) => length <= LONGEST_WORD);
  const good = possible.filter((word) => !NOISE.test(word));
  return (good.length > 0 ? good : possible)
    .sort((one, other) => other.length - one.length)
    .slice(0, MOST_WORDS)
    .sort();
}

/** A server may or may not ignore accents and apostrophes, so it is asked both ways. */
function searchesFor(text: string): TermText[] {
  const spellings = [writtenWords(text), plainWords(text)].map(telling);
  return unique(spellings.filter(({ length }) => length > 0).flatMap(searchKey));
}

export class ServerSearch implements NameFinder {
  constructor(
    private readonly settings: ResolvedEndpoint,
    private readonly batches: Batches,
  ) {}

  async find(texts: readonly string[], labels: readonly TermText[], allowance: Allowance): Promise<Hits[]> {
    if (texts.length === 0) return [];
    const lookup = await this.lookupFor(labels, allowance);
    if (typeof lookup === 'string') return texts.map(() => noHits(lookup));
    const searches = texts.map(searchesFor);
    const answers = await this.rowsFor(lookup, unique(searches.flat()), allowance);
    // The service passes no error of its wiki on. One hit shows that it works.
    if (this.settings.search === 'wikibase' && [...answers.values()].every(isEmpty)) {
      const failure = await this.tried(serviceTrial(lookup), labels, allowance);
      if (failure !== undefined) return texts.map(() => noHits(failure));
    }
    return texts.map((text, position) =>
      searches[position]!.length === 0
        ? noHits(`skipped the search for "${excerpt(text, 60)}", whose words are too long for a server`)
        : allHits(searches[position]!.map((search) => hitsOf(text, answers.get(search)!, lookup))),
    );
  }

  private async rowsFor(
    lookup: SearchLookup,
    searches: readonly TermText[],
    allowance: Allowance,
  ): Promise<Map<TermText, KeyRows>> {
    const parts = Array.from({ length: Math.ceil(searches.length / SEARCHES_IN_QUERY) }, (_, part) =>
      searches.slice(part * SEARCHES_IN_QUERY, (part + 1) * SEARCHES_IN_QUERY).map((search) => [search]),
    );
    const answers = await Promise.all(parts.map((keys) => this.batches.rowsFor(lookup, keys, allowance)));
    return new Map(answers.flat().map((answer, position) => [searches[position]!, answer]));
  }

  /** Or else why the server cannot be searched. */
  private async lookupFor(labels: readonly TermText[], allowance: Allowance): Promise<SearchLookup | string> {
    const { search, entities } = this.settings;
    if (search === 'none') return 'a rule needs word search, and its "search" is none';
    if (search !== 'wikibase')
      return (await this.tried(indexTrial(labels), labels, allowance)) ?? virtuosoSearch(labels);
    const wiki = wikiOf(entities);
    return wiki
      ? wikibaseSearch(wiki, labels)
      : 'word search needs to know its wiki; give the beginning of its items, up to /entity/, under "entities"';
  }

  /**
   * A search that does not work just finds nothing. So it is tried on words from names that are known to be
   * there. Gives what went wrong, if anything did.
   */
  private async tried(
    { lookup, keysFor, failure }: Trial,
    labels: readonly TermText[],
    allowance: Allowance,
  ): Promise<string | undefined> {
    const [names] = await this.batches.rowsFor(SOME_NAMES, [labels.slice(0, 1)], allowance);
    if (names!.failure !== undefined) return names!.failure;
    const known = names!.rows.flatMap(([, name]) => writtenWords(literalParts(name!).lexical)).sort();
    const words = telling(unique(known));
    const answers = words.length > 0 ? await this.batches.rowsFor(lookup, keysFor(words), allowance) : [];
    if (answers.some(({ rows }) => rows.length > 0)) return undefined;
    const cause = answers.find((answer) => answer.failure !== undefined)?.failure;
    return cause === undefined ? failure : `its word search could not be tried: ${cause}`;
  }
}

const isEmpty = ({ rows, failure }: KeyRows): boolean => rows.length === 0 && failure === undefined;

function hitsOf(text: string, { rows, requests, failure }: KeyRows, lookup: SearchLookup): Hits {
  const hits = rows.map(([, entity, name]) => ({
    entity: entity!,
    words: plainWords(literalParts(name!).lexical),
  }));
  const tooMany = `the search for "${excerpt(text, 60)}" has more than ${count(MOST_HITS, 'hit')}, and the rest were not tried; search for more words at once`;
  return { hits, requests, failure: failure ?? (lookup.hitsIn(rows) > MOST_HITS ? tooMany : undefined) };
}
