/** Answers the subquery `?entity sw:nameHasWords ?words`, for any kind of endpoint. */
import { entryOf, unique } from '../../../collections.js';
import type { Allowance, ExternalSubquery, FactText, Key, KeyAnswer } from '../../../engine/remote.js';
import { ANY_WORDS, WORD_SEARCH } from '../../../rules/word-search.js';
import { hasWords, lexicalOf, wordsOfTerm } from '../../../rules/words.js';
import { iriOf, iriText, literalText, type TermText } from '../../../terms/term-text.js';
import { LABEL, SKOS } from '../../../terms/vocabulary.js';
import type { Endpoint } from '../endpoint.js';
import { listsPredicate } from '../settings.js';

export const USUAL_LABELS: readonly string[] = [
  LABEL,
  `${SKOS}prefLabel`,
  `${SKOS}altLabel`,
  'http://xmlns.com/foaf/0.1/name',
  'http://schema.org/name',
  'https://schema.org/name',
  'http://purl.org/dc/terms/title',
  'http://purl.org/dc/elements/1.1/title',
];

export interface Hit {
  readonly entity: TermText;
  /** The `plainWords` of one of its names. */
  readonly words: readonly string[];
}

export interface Hits extends Omit<KeyAnswer, 'facts'> {
  readonly hits: readonly Hit[];
}

export interface NameFinder {
  /** For each text, names that may have its words. `labels` are the properties that hold names. */
  find(texts: readonly string[], labels: readonly TermText[], allowance: Allowance): Promise<Hits[]>;
}

export const noHits = (failure?: string): Hits => ({ hits: [], requests: [], failure });

export function allHits(parts: readonly Hits[]): Hits {
  return {
    hits: parts.flatMap(({ hits }) => hits),
    requests: parts.flatMap(({ requests }) => requests),
    failure: parts.find(({ failure }) => failure !== undefined)?.failure,
  };
}

/** A search goes to an endpoint alone. */
export const isSearch = ({ patterns }: ExternalSubquery): boolean => patterns[0]?.[1] === WORD_SEARCH;

const asFact = ({ entity, words }: Hit): FactText => [entity, WORD_SEARCH, literalText(words.join(' '))];

export class WordSearch {
  /** The properties that hold names, if the endpoint has them. */
  private readonly labels: readonly TermText[];
  /** An endpoint that cannot search is asked all the same, so that it can say so. */
  readonly isOffered: boolean;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly finder: NameFinder,
  ) {
    const { labels = USUAL_LABELS, predicates } = endpoint.settings;
    this.labels = labels.map(iriText);
    this.isOffered =
      !predicates || [WORD_SEARCH, ...this.labels].some((text) => listsPredicate(predicates, iriOf(text)));
  }

  async answer(subquery: ExternalSubquery, keys: readonly Key[], allowance: Allowance): Promise<KeyAnswer[]> {
    const [entityAt, , wordsAt] = subquery.patterns[0]!;
    const nothing = (failure?: string): KeyAnswer[] => keys.map(() => ({ facts: [], requests: [], failure }));
    // A listing of what the endpoint describes loses nothing here, but a rule or a query would.
    if (subquery.keyCount === 0 && !subquery.isDownload) return nothing();
    if (wordsAt >= subquery.keyCount) return nothing('nothing gives sw:nameHasWords its words');
    const labels = await this.servedLabels(allowance);
    if (labels.length === 0)
      return nothing('word search finds no names there; list the properties that hold them under "labels"');
    // A known entity needs no search: its own names tell.
    const isTest = entityAt < subquery.keyCount;
    const leadOf = (key: Key): string => (isTest ? key[entityAt]! : lexicalOf(key[wordsAt]!));
    const split = new Map<TermText, string[]>();
    const wordsOf = (key: Key): string[] => entryOf(split, key[wordsAt]!, () => wordsOfTerm(key[wordsAt]!));
    const wantsNames = (key: Key): boolean => isTest && key[wordsAt] === ANY_WORDS;
    const leads = unique(keys.filter((key) => wantsNames(key) || wordsOf(key).length > 0).map(leadOf));
    const found = await (isTest
      ? this.namesOf(leads, labels, allowance)
      : this.finder.find(leads, labels, allowance));
    const byLead = new Map(leads.map((lead, position) => [lead, found[position]!]));
    return keys.map((key) => {
      const { hits, requests, failure } = byLead.get(leadOf(key)) ?? noHits();
      if (wantsNames(key)) return { facts: hits.map(asFact), requests, failure };
      const words = wordsOf(key);
      const entities = unique(hits.filter((hit) => hasWords(hit.words, words)).map(({ entity }) => entity));
      return {
        facts: entities.map((entity): FactText => [entity, WORD_SEARCH, key[wordsAt]!]),
        requests,
        failure,
      };
    });
  }

  /** Some of the names that are searched. */
  async sample(allowance: Allowance): Promise<TermText[] | string> {
    const [label] = await this.servedLabels(allowance);
    return label === undefined ? [] : this.endpoint.sample(label, allowance);
  }

  private async servedLabels(allowance: Allowance): Promise<TermText[]> {
    await this.endpoint.probe(this.labels, allowance);
    return this.labels.filter((label) => this.endpoint.serves(label));
  }

  private async namesOf(
    entities: readonly TermText[],
    labels: readonly TermText[],
    allowance: Allowance,
  ): Promise<Hits[]> {
    const keys = entities.map((entity) => [entity]);
    const byLabel = await Promise.all(
      labels.map((label) =>
        this.endpoint.answer(
          { patterns: [[0, label, 1]], keyCount: 1, variableCount: 2, isDownload: false },
          keys,
          allowance,
        ),
      ),
    );
    const asHits = ({ facts, ...outcome }: KeyAnswer): Hits => ({
      hits: facts.map(([entity, , name]) => ({ entity, words: wordsOfTerm(name) })),
      ...outcome,
    });
    return entities.map((_, position) => allHits(byLabel.map((answers) => asHits(answers[position]!))));
  }
}
