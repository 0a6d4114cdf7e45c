/**
 * Gets all the rows for many keys. A batch that is too much for the server is split, and a single key that is
 * too much is paged. What cannot be had that way is a failure of just the keys concerned.
 */
import type { Pattern } from 'sparqljs';
import { entryOf } from '../../collections.js';
import type { Allowance, Key } from '../../engine/remote.js';
import { excerpt } from '../../wording.js';
import { type AnswerCache, keyText } from './answer-cache.js';
import type { Connection, RequestScope } from './connection.js';
import { downloadRefusal } from './endpoint.js';
import { RequestFailure } from './failure.js';
import type { Lookup, Row } from './lookups.js';
import { Capped, type RowReader, type Search } from './row-reader.js';
import { kindOfValue } from './value-forms.js';

export interface KeyRows {
  rows: readonly Row[];
  readonly requests: number[];
  failure?: string;
}

interface Entry extends KeyRows {
  readonly key: Key;
}

/** Characters of keys in one query. Servers refuse long queries whatever the number of keys. */
const BATCH_TEXT = 30_000;

/** So many successes in a row double a batch size that failures have cut. */
const SUCCESSES_TO_GROW = 8;

export class Batches {
  private successesInRow: number = 0;
  private size: number;

  constructor(
    private readonly connection: Connection,
    private readonly reader: RowReader,
    private readonly cache: AnswerCache,
    private readonly largestSize: number,
  ) {
    this.size = largestSize;
  }

  async rowsFor(lookup: Lookup, keys: readonly Key[], allowance: Allowance): Promise<KeyRows[]> {
    const cached = await this.cache.get(lookup.topic, keys);
    const entries = keys.map((key, position): Entry => ({ key, rows: cached[position] ?? [], requests: [] }));
    const groups = new Map<string, Entry[]>();
    for (const entry of entries.filter((_, position) => !cached[position])) {
      const kinds = entry.key.map(kindOfValue);
      if (kinds.includes('unaskable')) {
        entry.failure = `skipped ${excerpt(entry.key[kinds.indexOf('unaskable')]!, 100)}, which SPARQL cannot write`;
        continue;
      }
      entryOf(groups, lookup.downloadFor?.(entry.key) ?? kinds.join(), () => []).push(entry);
    }
    const batches = [...groups.values()].flatMap((alike) =>
      isDownload(lookup, alike) ? [alike] : evenParts(alike, this.largestSize),
    );
    await Promise.all(
      batches.map((batch) => this.connection.limit(() => this.fetch(lookup, batch, allowance))),
    );
    await this.addOutdated(lookup, entries);
    return entries;
  }

  /** An outdated answer can still give proofs. The failure stays, as it is not the whole answer. */
  private async addOutdated(lookup: Lookup, entries: readonly Entry[]): Promise<void> {
    const failed = entries.filter(({ failure }) => failure !== undefined);
    const keys = failed.map(({ key }) => key);
    const outdated = await this.cache.outdated(lookup.topic, keys);
    for (const [position, entry] of failed.entries()) {
      if (!outdated[position]) continue;
      entry.rows = [...entry.rows, ...outdated[position]];
      entry.failure +=
        '; used an older cached answer, which asked for fewer spellings of a date or an integer';
    }
  }

  private async fetch(lookup: Lookup, batch: readonly Entry[], allowance: Allowance): Promise<void> {
    const refusal = this.connection.refusal(allowance);
    if (refusal) return fail(batch, refusal);
    const downloads = isDownload(lookup, batch);
    const isIndivisible = downloads || batch.length === 1;
    const isTooLong = batch.reduce((sum, { key }) => sum + keyText(key).length, 0) > BATCH_TEXT;
    if (!isIndivisible && (batch.length > this.size || isTooLong))
      return this.split(lookup, batch, allowance);
    const scope: RequestScope = { allowance, requests: [] };
    const keys = batch.map(({ key }) => key);
    const received: Row[] = [];
    const rowsWhere = async (where: readonly Pattern[], rows: Row[]): Promise<void> => {
      const search = { where, width: lookup.width, mostRows: lookup.isTest ? batch.length : undefined };
      if (isIndivisible) await this.paged(lookup, search, downloads, scope, rows);
      else receive(await this.reader.whole(search, scope, true), lookup, scope, rows);
    };
    try {
      await rowsWhere(lookup.where(keys), received);
      const respelled = this.reader.isVirtuoso ? undefined : lookup.whereRespelled?.(keys);
      if (respelled) {
        const [known, more] = [new Set(received.map(keyText)), [] as Row[]];
        // Most rows come again, and must not count twice.
        allowance.importedFacts -= received.length;
        await rowsWhere(respelled, more);
        for (const row of more) if (!known.has(keyText(row))) received.push(row);
      }
      if (++this.successesInRow % SUCCESSES_TO_GROW === 0)
        this.size = Math.min(this.largestSize, this.size * 2);
      await this.distribute(lookup, batch, received);
    } catch (error) {
      if (!(error instanceof RequestFailure)) throw error;
      batch[0]!.rows = received;
      if (error.kind !== 'heavy' || isIndivisible) return fail(batch, error.message);
      // A cap says something about these keys, and little about the next.
      if (!(error instanceof Capped))
        [this.size, this.successesInRow] = [Math.min(this.size, Math.ceil(batch.length / 2)), 0];
      await this.split(lookup, batch, allowance);
    } finally {
      for (const entry of batch) for (const request of scope.requests) entry.requests.push(request);
    }
  }

  private async split(lookup: Lookup, batch: readonly Entry[], allowance: Allowance): Promise<void> {
    for (const half of evenParts(batch, Math.min(this.size, Math.ceil(batch.length / 2))))
      await this.fetch(lookup, half, allowance);
  }

  private async paged(
    lookup: Lookup,
    search: Search,
    downloads: boolean,
    scope: RequestScope,
    received: Row[],
  ): Promise<void> {
    const { budget } = scope.allowance;
    const isTooLarge = (): Promise<boolean> =>
      this.reader.hasMoreThan(budget.downloadRows, search, scope, false).catch((error: unknown) => {
        // The rows are counted as they come, too.
        if (error instanceof RequestFailure && error.kind === 'heavy') return false;
        throw error;
      });
    if (downloads && (await isTooLarge())) throw new RequestFailure('final', downloadRefusal(budget));
    for await (const page of this.reader.pages(search, scope)) {
      receive(page, lookup, scope, received);
      if (downloads && received.length > budget.downloadRows)
        throw new RequestFailure('final', downloadRefusal(budget));
    }
  }

  private async distribute(lookup: Lookup, batch: readonly Entry[], rows: readonly Row[]): Promise<void> {
    const byKey = new Map(batch.map(({ key }): [string, Row[]] => [keyText(key), []]));
    const strays: Row[] = [];
    for (const row of rows) {
      const key = lookup.keyOf(row);
      ((key && byKey.get(keyText(key))) ?? strays).push(row);
    }
    for (const entry of batch) entry.rows = byKey.get(keyText(entry.key))!;
    await this.cache.set(lookup.topic, batch);
    // Rows that belong to no key are facts all the same, and count as imported.
    batch[0]!.rows = [...batch[0]!.rows, ...strays];
  }
}

function isDownload(lookup: Lookup, batch: readonly Entry[]): boolean {
  return lookup.downloadFor?.(batch[0]!.key) !== undefined;
}

function receive(
  rows: readonly Row[],
  { isTest }: Lookup,
  { allowance }: RequestScope,
  received: Row[],
): void {
  for (const row of rows) received.push(row);
  if (!isTest) allowance.importedFacts += rows.length;
}

function fail(batch: readonly Entry[], failure: string): void {
  for (const entry of batch) entry.failure = failure;
}

function evenParts<T>(items: readonly T[], largest: number): T[][] {
  const parts = Math.ceil(items.length / largest);
  const boundary = (part: number): number => Math.round((part * items.length) / parts);
  return Array.from({ length: parts }, (_, part) => items.slice(boundary(part), boundary(part + 1)));
}
