/** The few kinds of question that a survey puts to an endpoint. They are batched and cached like any subquery. */
import type { Call } from '../../calls/call.js';
import { unique } from '../../collections.js';
import type { FactText, KeyAnswer, SubqueryPattern } from '../../engine/remote.js';
import { WORD_SEARCH } from '../../rules/word-search.js';
import type { Endpoint } from '../../sources/endpoints/endpoint.js';
import { canonicalText } from '../../terms/canonical.js';
import { iriText, literalText, type TermText } from '../../terms/term-text.js';

export class Lookups {
  readonly endpoint: Endpoint;
  readonly gaps = new Set<string>();

  constructor(private readonly call: Call) {
    this.endpoint = call.workspace.endpoints[0]!;
  }

  /** Those of the properties that the endpoint has. */
  async served(properties: readonly string[]): Promise<string[]> {
    const failure = await this.endpoint.probe(properties.map(iriText), this.call.allowance);
    if (failure !== undefined) this.gaps.add(`${this.endpoint.name}: ${failure}`);
    return properties.filter((property) => this.endpoint.serves(iriText(property)));
  }

  /** Some objects of the property, or without one some properties. */
  async some(property?: string): Promise<TermText[]> {
    const found = await this.endpoint.sample(property && iriText(property), this.call.allowance);
    return typeof found === 'string' ? [] : found;
  }

  /** For each value, the facts that have it as their object. */
  withObject(
    property: string | undefined,
    values: readonly TermText[],
  ): Promise<Map<TermText, readonly FactText[]>> {
    return this.factsFor([1, property ? iriText(property) : 2, 0], values);
  }

  withSubject(
    property: string | undefined,
    entities: readonly TermText[],
  ): Promise<Map<TermText, readonly FactText[]>> {
    return this.factsFor([0, property ? iriText(property) : 2, 1], entities);
  }

  /** A search that has too many hits is the link's to report, and no loss to a sample. */
  async search(texts: readonly TermText[]): Promise<Map<TermText, readonly FactText[]>> {
    const answers = await this.answers([1, WORD_SEARCH, 0], texts);
    return new Map(Array.from(answers, ([key, { facts }]) => [key, facts]));
  }

  /** Why the endpoint cannot find these words, which one of its names has. */
  async searchFailure(words: string): Promise<string | undefined> {
    const [answer] = (await this.answers([1, WORD_SEARCH, 0], [literalText(words)])).values();
    return answer!.facts.length > 0 ? undefined : answer!.failure;
  }

  private async factsFor(
    pattern: SubqueryPattern,
    keys: readonly TermText[],
  ): Promise<Map<TermText, readonly FactText[]>> {
    const answers = await this.answers(pattern, keys);
    for (const { failure } of answers.values())
      if (failure !== undefined) this.gaps.add(`${this.endpoint.name}: ${failure}`);
    return new Map(Array.from(answers, ([key, { facts }]) => [key, facts]));
  }

  private async answers(
    pattern: SubqueryPattern,
    texts: readonly TermText[],
  ): Promise<Map<TermText, KeyAnswer>> {
    const { workspace, allowance } = this.call;
    const keys = unique(texts);
    if (keys.length === 0) return new Map();
    const subquery = {
      patterns: [pattern],
      keyCount: 1,
      variableCount: pattern[1] === 2 ? 3 : 2,
      isDownload: false,
    };
    const canonical = unique(keys.map((key) => canonicalText(key, workspace.store.terms.languages)));
    const answers = await this.endpoint.answer(
      subquery,
      canonical.map((key) => [key]),
      allowance,
    );
    const byKey = new Map(canonical.map((key, at) => [key, answers[at]!]));
    return new Map(keys.map((key) => [key, byKey.get(canonicalText(key, workspace.store.terms.languages))!]));
  }
}
