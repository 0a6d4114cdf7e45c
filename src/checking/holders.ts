/** The facts of one predicate in one source, and how to look values up in them without a download. */
import { entryOf, unique } from '../collections.js';
import { Allowance, type KeyAnswer } from '../engine/remote.js';
import { downloadRefusal, type Endpoint, SAMPLE_SIZE } from '../sources/endpoints/endpoint.js';
import type { Store } from '../store/store.js';
import { canonicalText } from '../terms/canonical.js';
import type { TermId } from '../terms/dictionary.js';
import { isBlank, isLiteral, literalParts, type TermText } from '../terms/term-text.js';
import { precisionOf } from './value-shapes.js';

export const LOCAL = 'local data';
export const [SUBJECT, OBJECT] = [0, 1] as const;
export type Column = typeof SUBJECT | typeof OBJECT;

/** For each key that was answered, the other ends of its facts. */
export type Found = Map<TermText, readonly TermText[] | 'many'>;

/** Values are in canonical form throughout. */
export interface Holder {
  readonly source: string;
  readonly endpoint?: Endpoint;
  /** Some of the objects. */
  readonly sample: readonly TermText[];
  /** Whether the sample has them all. */
  readonly isWhole: boolean;
  lookUp(column: Column, keys: readonly TermText[]): Promise<Found>;
}

const LOCAL_ROWS = 20_000;
const FIRST_KEYS = 20;
/** What one lookup may cost an endpoint. */
const LIMITS = { requests: 8, importedFacts: 2000, downloadRows: 200 };

/** Up to `limit` positions, evenly spaced below `size`. */
function positions(size: number, limit: number): number[] {
  const length = Math.min(size, limit);
  return Array.from({ length }, (_, index) => Math.floor((index * size) / length));
}

export const spread = <T>(items: readonly T[], limit: number): T[] =>
  positions(items.length, limit).map((position) => items[position]!);

/** The facts of a predicate as (subject, object), thinned out if they are very many. */
export function localFacts(store: Store, predicate: TermId): Int32Array[] {
  const relation = store.properties.get(predicate);
  return positions(relation?.size ?? 0, LOCAL_ROWS).map((row) => relation!.tuple(row));
}

export function localHolder(store: Store, predicate: TermId): Holder {
  const { terms } = store;
  const relation = store.relation(predicate);
  const facts = localFacts(store, predicate);
  const othersOf = (column: Column, key: TermText): TermText[] =>
    relation.rowsWith([column], [terms.find(key)]).map((row) => terms.text(relation.at(row, 1 - column)));
  return {
    source: LOCAL,
    sample: unique(facts.map((fact) => fact[OBJECT]!)).map((object) => terms.text(object)),
    isWhole: facts.length === relation.size,
    lookUp: (column, keys) => Promise.resolve(new Map(keys.map((key) => [key, othersOf(column, key)]))),
  };
}

/** A name or a day is shared by few. A class, a country, a year or 1 January may be shared by millions. */
const isRare = (value: TermText): boolean =>
  isLiteral(value) && (precisionOf(value) ? precisionOf(value) === 'day' : !literalParts(value).datatype);

export class EndpointHolder implements Holder {
  readonly source: string;
  readonly sample: readonly TermText[];
  readonly isWhole: boolean;
  /** Why some keys had no answer. */
  failure: string | undefined;
  private readonly known = new Map<Column, Found>();

  constructor(
    readonly endpoint: Endpoint,
    private readonly predicate: TermText,
    objects: readonly TermText[],
    private readonly languages: readonly string[],
    private readonly allowance: Allowance,
  ) {
    this.source = endpoint.name;
    this.sample = unique(objects.map((object) => canonicalText(object, languages)));
    this.isWhole = objects.length < Math.min(SAMPLE_SIZE, endpoint.settings.maxRows);
  }

  async lookUp(column: Column, keys: readonly TermText[]): Promise<Found> {
    const known = entryOf(this.known, column, (): Found => new Map());
    const waiting = unique(keys).filter((key) => !known.has(key) && !isBlank(key));
    if (column === SUBJECT || this.endpoint.settings.file) await this.fetch(column, waiting, known);
    else await this.fetchWarily(waiting, known);
    return new Map(keys.filter((key) => known.has(key)).map((key) => [key, known.get(key)!]));
  }

  /** Goes from one key to a few to all, and stops where the rows of the last step forbid the next. */
  private async fetchWarily(keys: readonly TermText[], known: Found): Promise<void> {
    const suspect = keys.find((key) => this.sample.includes(key)) ?? keys.find((key) => !isRare(key));
    if (suspect !== undefined) await this.fetch(OBJECT, [suspect], known, true);
    if ([...known.values()].includes('many')) return;
    const waiting = (): TermText[] => keys.filter((key) => !known.has(key));
    const first = spread(waiting(), FIRST_KEYS);
    await this.fetch(OBJECT, first, known);
    if (first.some((key) => !known.has(key))) return;
    const rows = first.reduce((sum, key) => sum + known.get(key)!.length, 1);
    const affordable = Math.floor((LIMITS.importedFacts * first.length) / rows) - first.length;
    await this.fetch(OBJECT, spread(waiting(), Math.max(affordable, 0)), known);
  }

  private async fetch(
    column: Column,
    keys: readonly TermText[],
    known: Found,
    isCapped: boolean = false,
  ): Promise<void> {
    if (keys.length === 0) return;
    const { budget, cancellation, refusal } = this.allowance;
    this.failure = refusal ?? this.failure;
    if (refusal) return;
    const requests = Math.min(
      LIMITS.requests + Math.ceil(keys.length / this.endpoint.settings.batchSize),
      budget.requests - this.allowance.requests,
    );
    const share = new Allowance({ ...budget, ...LIMITS, requests }, cancellation);
    const pattern =
      column === SUBJECT ? ([0, this.predicate, 1] as const) : ([1, this.predicate, 0] as const);
    const answers: KeyAnswer[] = await this.endpoint
      .answer(
        { patterns: [pattern], keyCount: 1, variableCount: 2, isDownload: isCapped },
        keys.map((key) => [key]),
        share,
      )
      .finally(() => share.close());
    this.allowance.requests += share.requests;
    for (const [position, { facts, failure }] of answers.entries()) {
      const key = keys[position]!;
      const others = facts
        .map(([subject, , object]) => [subject, canonicalText(object, this.languages)])
        .filter((ends) => ends[column] === key)
        .map((ends) => ends[1 - column]!);
      if (failure === undefined) known.set(key, unique(others));
      else if (others.length > 0 || failure === downloadRefusal(share.budget)) known.set(key, 'many');
      else this.failure = failure;
    }
  }
}
