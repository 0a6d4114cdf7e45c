/** The whole answers of one endpoint, key by key, so that they serve again in whatever batch a key comes. */
import { LRUCache } from 'lru-cache';
import type { Key } from '../../engine/remote.js';
import { DiskCache } from './disk-cache.js';
import { fingerprint, type Network } from './endpoint.js';
import type { Row } from './lookups.js';
import type { ResolvedEndpoint } from './settings.js';
import { hasSeveralTypes } from './value-forms.js';

const MEMORY_CHARACTERS = 32 * 1024 * 1024;
const ENTRY_OVERHEAD = 100;
const DEFAULT_EXPIRY_HOURS = 168;

export const keyText = (key: Key): string => key.join(' ');

/**
 * Under its bare text, a key with a day or an integer has only the rows in its own datatype, which is all that
 * earlier versions kept. No key's text ends like this mark.
 */
const entryName = (key: Key): string => keyText(key) + (key.some(hasSeveralTypes) ? ' #any-type' : '');

export class AnswerCache {
  private readonly memory = new LRUCache<string, readonly Row[]>({
    maxSize: MEMORY_CHARACTERS,
    sizeCalculation: (rows, name): number =>
      rows.flat().reduce((sum, { length }) => sum + length, name.length + ENTRY_OVERHEAD),
  });
  private readonly disk: DiskCache | undefined;

  constructor(
    private readonly endpoint: ResolvedEndpoint,
    { cache, offline, warn }: Network,
  ) {
    const expiryMs = offline ? Infinity : (cache?.expiryHours ?? DEFAULT_EXPIRY_HOURS) * 3_600_000;
    this.disk = cache && new DiskCache(cache.directory, expiryMs, warn);
  }

  async get(topic: unknown, keys: readonly Key[]): Promise<(readonly Row[] | undefined)[]> {
    const name = this.nameOf(topic);
    const texts = keys.map(entryName);
    const remembered = texts.map((text) => this.memory.get(name + text));
    const stored = await this.disk?.read(
      name,
      texts.filter((_, position) => !remembered[position]),
    );
    return texts.map((text, position) => remembered[position] ?? stored?.get(text));
  }

  /** What an earlier version stored for keys that now ask for more spellings. The rows are true, but may not be all. */
  async outdated(topic: unknown, keys: readonly Key[]): Promise<(readonly Row[] | undefined)[]> {
    const texts = keys.filter((key) => key.some(hasSeveralTypes)).map(keyText);
    const stored = await this.disk?.read(this.nameOf(topic), texts);
    return keys.map((key) => (key.some(hasSeveralTypes) ? stored?.get(keyText(key)) : undefined));
  }

  async set(topic: unknown, answers: readonly { key: Key; rows: readonly Row[] }[]): Promise<void> {
    const name = this.nameOf(topic);
    const entries = new Map(answers.map(({ key, rows }) => [entryName(key), rows]));
    for (const [text, rows] of entries) this.memory.set(name + text, rows);
    await this.disk?.write(name, entries);
  }

  forget(): void {
    this.memory.clear();
  }

  /** Other credentials may see other data. The names of their variables tell them apart without their values. */
  private nameOf(topic: unknown): string {
    const { url, graph, auth } = this.endpoint;
    return fingerprint([url, graph, auth, topic], 32);
  }
}
