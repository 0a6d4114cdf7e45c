import type { Allowance, ExternalSubquery, Key, KeyAnswer } from '../../engine/remote.js';
import { WORD_SEARCH } from '../../rules/word-search.js';
import { iriOf, type TermText, toTerm } from '../../terms/term-text.js';
import { AnswerCache } from './answer-cache.js';
import { Batches } from './batches.js';
import { Connection } from './connection.js';
import { type Endpoint, fingerprint, type Network, SAMPLE_SIZE } from './endpoint.js';
import { RequestFailure } from './failure.js';
import { MENTIONS, PROBE, SubqueryLookup } from './lookups.js';
import { withoutLooseAliases } from './loose-aliases.js';
import { RowReader } from './row-reader.js';
import { listsPredicate, type ResolvedEndpoint } from './settings.js';
import { triples, variable } from './sparql-text.js';
import { ServerSearch } from './word-search/server-search.js';
import { isSearch, WordSearch } from './word-search/word-search.js';

const asKeys = (terms: readonly TermText[]): Key[] => terms.map((term) => [term]);

/** An endpoint that speaks the SPARQL protocol. */
export class SparqlEndpoint implements Endpoint {
  readonly name: string;
  readonly blankTag: string;
  readonly entities: readonly string[] | undefined;
  private readonly reader: RowReader;
  private readonly cache: AnswerCache;
  private readonly batches: Batches;
  private readonly wordSearch: WordSearch;
  private readonly probed = new Map<TermText, boolean>();

  constructor(
    readonly settings: ResolvedEndpoint,
    private readonly network: Network,
  ) {
    this.name = settings.name;
    this.entities = settings.entities;
    this.blankTag = fingerprint([settings.url, settings.graph], 8);
    const connection = new Connection(settings, network);
    this.reader = new RowReader(connection, settings, this.blankTag);
    this.cache = new AnswerCache(settings, network);
    this.batches = new Batches(connection, this.reader, this.cache, settings.batchSize);
    this.wordSearch = new WordSearch(this, new ServerSearch(settings, this.batches));
  }

  forget(): void {
    this.cache.forget();
    this.probed.clear();
  }

  serves(predicate: TermText): boolean {
    if (predicate === WORD_SEARCH) return this.wordSearch.isOffered;
    const listed = this.settings.predicates;
    return (!listed || listsPredicate(listed, iriOf(predicate))) && this.probed.get(predicate) !== false;
  }

  async probe(predicates: readonly TermText[], allowance: Allowance): Promise<string | undefined> {
    const unknown = this.settings.predicates
      ? []
      : predicates.filter((predicate) => predicate !== WORD_SEARCH && !this.probed.has(predicate));
    const answers = await this.batches.rowsFor(PROBE, asKeys(unknown), allowance);
    for (const [position, { rows, failure }] of answers.entries()) {
      if (failure === undefined) this.probed.set(unknown[position]!, rows.length > 0);
    }
    return answers.find(({ failure }) => failure !== undefined)?.failure;
  }

  async answer(subquery: ExternalSubquery, keys: readonly Key[], allowance: Allowance): Promise<KeyAnswer[]> {
    if (isSearch(subquery)) return this.wordSearch.answer(subquery, keys, allowance);
    const lookup = new SubqueryLookup(subquery, this.network.languages);
    const { keptAliases } = subquery;
    const answers = await this.batches.rowsFor(
      keptAliases ? withoutLooseAliases(lookup, keptAliases) : lookup,
      keys,
      allowance,
    );
    return answers.map(({ rows, requests, failure }) => ({
      facts: rows.flatMap((row) => lookup.factsIn(row)).filter(([, predicate]) => this.serves(predicate)),
      requests,
      failure,
    }));
  }

  async mentions(iris: readonly TermText[], allowance: Allowance): Promise<(boolean | undefined)[]> {
    const answers = await this.batches.rowsFor(MENTIONS, asKeys(iris), allowance);
    return answers.map(({ rows, failure }) => (failure === undefined ? rows.length > 0 : undefined));
  }

  async sample(predicate: TermText | undefined, allowance: Allowance): Promise<TermText[] | string> {
    if (predicate === WORD_SEARCH) return this.wordSearch.sample(allowance);
    const pattern = predicate
      ? triples([variable('s'), toTerm(predicate), variable(0)])
      : triples([variable('s'), variable(0), variable('o')]);
    const limit = predicate ? SAMPLE_SIZE : 50 * SAMPLE_SIZE;
    try {
      return (
        await this.reader.some({ where: [pattern], width: 1 }, limit, { allowance, requests: [] })
      ).flat();
    } catch (error) {
      if (error instanceof RequestFailure) return error.message;
      throw error;
    }
  }
}
