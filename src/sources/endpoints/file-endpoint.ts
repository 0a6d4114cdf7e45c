/** An RDF file that stands in for an endpoint. It has a store of its own, and gives out only what is asked. */
import { Join } from '../../engine/join/join.js';
import { patternOf } from '../../engine/join/query.js';
import { instance } from '../../engine/proofs/rule-matcher.js';
import type { Allowance, ExternalSubquery, FactText, Key, KeyAnswer } from '../../engine/remote.js';
import { Runtime } from '../../engine/runtime.js';
import { triple } from '../../rules/rule.js';
import { WORD_SEARCH } from '../../rules/word-search.js';
import type { Fact, Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { remoteBlank } from '../../terms/remote-blanks.js';
import { iriOf, type TermText } from '../../terms/term-text.js';
import { downloadRefusal, type Endpoint, fingerprint, SAMPLE_SIZE } from './endpoint.js';
import { listsPredicate, type ResolvedEndpoint } from './settings.js';
import { NameIndex } from './word-search/name-index.js';
import { isSearch, WordSearch } from './word-search/word-search.js';

export class FileEndpoint implements Endpoint {
  readonly name: string;
  readonly blankTag: string;
  readonly entities: readonly string[] | undefined;
  private readonly runtime: Runtime;
  private readonly predicates: ReadonlySet<TermText>;
  private readonly wordSearch: WordSearch;

  constructor(
    readonly settings: ResolvedEndpoint,
    private readonly store: Store,
  ) {
    this.name = settings.name;
    this.entities = settings.entities;
    this.blankTag = fingerprint(settings.name, 8);
    this.runtime = new Runtime(store);
    const held = [...store.properties.keys()].map((predicate) => store.terms.text(predicate));
    this.predicates = new Set(
      held.filter((text) => !settings.predicates || listsPredicate(settings.predicates, iriOf(text))),
    );
    this.wordSearch = new WordSearch(this, new NameIndex(store, (entity) => this.textOf(entity)));
  }

  serves(predicate: TermText): boolean {
    return predicate === WORD_SEARCH ? this.wordSearch.isOffered : this.predicates.has(predicate);
  }

  probe(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  answer(subquery: ExternalSubquery, keys: readonly Key[], allowance: Allowance): Promise<KeyAnswer[]> {
    if (isSearch(subquery)) return this.wordSearch.answer(subquery, keys, allowance);
    const { refusal, budget } = allowance;
    if (refusal) return Promise.resolve(keys.map(() => ({ facts: [], requests: [], failure: refusal })));
    const requests = [++allowance.requests];
    const search = this.search(subquery);
    const answers = keys.map((key): KeyAnswer => {
      const matches = search(key);
      if (subquery.isDownload && matches.length > budget.downloadRows)
        return { facts: [], requests, failure: downloadRefusal(budget) };
      return { facts: matches.flat(), requests };
    });
    return Promise.resolve(answers);
  }

  mentions(iris: readonly TermText[]): Promise<boolean[]> {
    return Promise.resolve(iris.map((iri) => this.store.terms.find(iri) >= 0));
  }

  sample(predicate: TermText | undefined, allowance: Allowance): Promise<TermText[] | string> {
    if (predicate === WORD_SEARCH) return this.wordSearch.sample(allowance);
    if (predicate === undefined) return Promise.resolve([...this.predicates]);
    const objects = this.store.someObjects(this.store.terms.find(predicate), SAMPLE_SIZE);
    return Promise.resolve(objects.map((object) => this.textOf(object)));
  }

  /** A function that gives the facts of each match for a key. */
  private search({
    patterns,
    keyCount,
    variableCount,
    keptAliases,
  }: ExternalSubquery): (key: Key) => FactText[][] {
    const { store } = this;
    const atoms = patterns.map(([subject, predicate, object]) =>
      triple(~subject, typeof predicate === 'number' ? ~predicate : store.terms.intern(predicate), ~object),
    );
    let matches: FactText[][] = [];
    const collect = (): unknown => {
      const facts = atoms
        .map((atom) => instance(atom, join.frame))
        .filter(
          (fact) =>
            this.serves(this.textOf(fact[1])) && !(keptAliases && isLooseAlias(fact, keptAliases, store)),
        );
      return matches.push(
        facts.flatMap((fact) =>
          store
            .spellingsOf([fact[0], fact[1], fact[2]])
            .map((object): FactText => [this.textOf(fact[0]), this.textOf(fact[1]), this.textOf(object)]),
        ),
      );
    };
    const variables = Array.from({ length: variableCount }, (_, index) => ~index);
    const query = {
      variableCount,
      patterns: atoms.map((atom) => patternOf(atom, store)),
      conditions: [],
      conclusions: [{ sink: { insert: collect }, args: variables }],
    };
    const join: Join = new Join(query, this.runtime, { given: variables.slice(0, keyCount) });
    return (key) => {
      matches = [];
      const values = key.map((text) => store.terms.find(text));
      join.frame.set(values);
      if (!values.includes(-1)) join.run(query.patterns.map(({ relation }) => relation.size));
      return matches;
    };
  }

  private textOf(term: TermId): TermText {
    return this.store.terms.isBlank(term)
      ? remoteBlank(this.blankTag, '0', term)
      : this.store.terms.text(term);
  }
}

/** The test of `withoutLooseAliases`, on a store. */
function isLooseAlias([, , alias]: Fact, beginnings: readonly string[], store: Store): boolean {
  const { terms, properties } = store;
  if (!terms.isIri(alias) || beginnings.some((beginning) => terms.term(alias).value.startsWith(beginning)))
    return false;
  let mentions = 0;
  for (const relation of properties.values())
    for (const column of [0, 1]) mentions += relation.rowsWith([column], [alias]).length;
  return mentions === 1;
}
