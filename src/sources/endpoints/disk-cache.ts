/**
 * `DIRECTORY/v1/TOPIC/TIME-RANDOM.json` holds the answers from one finished batch. A file is written once,
 * atomically, so processes share a directory without locks, and a killed one leaves nothing partial.
 */
import { randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, systemCodeOf } from '../../errors.js';
import { writeWhole } from '../files/writers/whole-file.js';
import { fingerprint } from './endpoint.js';
import type { Row } from './lookups.js';

const FORMAT = 'v1';
const FILE_NAME = /^(\d+)-[\da-f]+\.json$/;

type Answers = (readonly [key: string, rows: readonly Row[]])[];

interface Topic {
  readonly files: Set<string>;
  /** The newest file for each key. */
  readonly fileOf: Map<string, string>;
}

export class DiskCache {
  private readonly topics = new Map<string, Topic>();
  private hasWarned: boolean = false;

  constructor(
    private readonly directory: string,
    private readonly expiryMs: number,
    private readonly warn: (message: string) => void,
  ) {}

  async read(name: string, keys: readonly string[]): Promise<Map<string, readonly Row[]>> {
    const found = new Map<string, readonly Row[]>();
    if (keys.length === 0) return found;
    const { fileOf } = await this.catchUp(name);
    for (const file of new Set(keys.map((key) => fileOf.get(key)))) {
      if (file === undefined || this.isExpired(file)) continue;
      for (const [key, rows] of await this.answersIn(name, file))
        if (fileOf.get(key) === file) found.set(key, rows);
    }
    return found;
  }

  async write(name: string, byKey: ReadonlyMap<string, readonly Row[]>): Promise<void> {
    const answers: Answers = [...byKey];
    const text = JSON.stringify({ checksum: fingerprint(answers, 16), answers });
    try {
      await mkdir(this.pathOf(name), { recursive: true });
      await writeWhole(
        this.pathOf(name, `${Date.now()}-${randomBytes(6).toString('hex')}.json`),
        (write) => write(text),
        false,
      );
    } catch (error) {
      this.complain(
        `cannot write to the cache ${this.directory}, and goes on without it: ${messageOf(error)}`,
      );
    }
  }

  /** Indexes the files that have appeared since the last look, and removes the expired ones. */
  private async catchUp(name: string): Promise<Topic> {
    if (!this.topics.has(name)) this.topics.set(name, { files: new Set(), fileOf: new Map() });
    const topic = this.topics.get(name)!;
    const files = await readdir(this.pathOf(name)).catch((): string[] => []);
    for (const file of files.filter((each) => FILE_NAME.test(each) && !topic.files.has(each)).sort()) {
      if (this.isExpired(file)) await rm(this.pathOf(name, file), { force: true }).catch(() => undefined);
      else for (const [key] of await this.answersIn(name, file)) topic.fileOf.set(key, file);
      topic.files.add(file);
    }
    return topic;
  }

  private async answersIn(name: string, file: string): Promise<Answers> {
    try {
      const { checksum, answers } = JSON.parse(await readFile(this.pathOf(name, file), 'utf8')) as {
        checksum: string;
        answers: Answers;
      };
      if (checksum === fingerprint(answers, 16)) return answers;
    } catch (error) {
      // Another process has found it expired.
      if (systemCodeOf(error) === 'ENOENT') return [];
    }
    this.complain(`ignored the damaged cache file ${this.pathOf(name, file)}`);
    return [];
  }

  private isExpired(file: string): boolean {
    return Date.now() - parseInt(file, 10) >= this.expiryMs;
  }

  private pathOf(...parts: string[]): string {
    return join(this.directory, FORMAT, ...parts);
  }

  private complain(message: string): void {
    if (!this.hasWarned) this.warn(message);
    this.hasWarned = true;
  }
}
