/** Keeps the files that the page sends, and matches them, one at a time. */
import { join, sep } from 'node:path';
import { Worker } from 'node:worker_threads';
import { HTTPException } from 'hono/http-exception';
import pLimit, { type LimitFunction } from 'p-limit';
import { pick } from '../../calls/options.js';
import { messageOf, SamewiseError, systemCodeOf } from '../../errors.js';
import type { MatchOptions, Setup } from '../../library/index.js';
import { CONFIG_FILE } from '../../matching/index.js';
import { packageFile } from '../../package.js';
import { type EndpointSettings, PRESET_NAMES } from '../../sources/endpoints/settings.js';
import type { Work, Works } from '../../web/match-protocol.js';
import { excerpt } from '../../wording.js';
import type { MatchNews, MatchOrder } from './match-worker.js';
import {
  INPUT,
  keepFile,
  newFolder,
  readRecords,
  safeName,
  TARGET,
  type WorkRecord,
  writeRecord,
} from './work-folder.js';

const MOST_WARNINGS = 20;

export interface Upload extends Pick<WorkRecord, 'endpoint' | 'corrections'> {
  readonly file: File;
  readonly targetFile?: File;
}

interface Run {
  readonly stopping: AbortController;
  isWaiting: boolean;
  progress?: Work['progress'];
}

export class Matcher {
  private readonly runs = new Map<string, Run>();
  private readonly inTurn: LimitFunction = pLimit(1);
  private readonly configured: Readonly<Record<string, EndpointSettings>>;
  private readonly shared: MatchOptions;
  private readonly warn: Setup['warn'];

  private constructor(
    readonly root: string,
    private readonly records: Map<string, WorkRecord>,
    { endpoints, settings, warn }: Setup,
    private readonly megabytes: number,
  ) {
    this.configured = endpoints;
    // Not `remoteContexts`, with which a file could name an address.
    this.shared = pick(
      settings,
      'prefixes',
      'languages',
      'budget',
      'timeout',
      'cache',
      'offline',
      'lenient',
      'contact',
    );
    this.warn = warn;
  }

  static async open(root: string, setup: Setup, megabytes: number): Promise<Matcher> {
    return new Matcher(root, await readRecords(root, setup.warn), setup, megabytes);
  }

  get endpoints(): Works['endpoints'] {
    return [...new Set([...Object.keys(this.configured), ...PRESET_NAMES])].map((name) => ({
      name,
      isConfigured: Object.hasOwn(this.configured, name),
    }));
  }

  get works(): Work[] {
    return [...this.records.keys()].reverse().map((id) => this.work(id));
  }

  work(id: string): Work {
    const record = this.recordOf(id);
    const run = this.runs.get(id);
    return {
      id,
      ...pick(record, 'file', 'targetFile', 'endpoint', 'started', 'findings', 'warnings', 'result', 'error'),
      state: run ? (run.isWaiting ? 'waiting' : 'running') : record.state,
      progress: run?.progress,
    };
  }

  /** The configuration that `match` has saved. */
  configOf(id: string): string {
    const { state, result } = this.work(id);
    if (state !== 'done' || !result)
      throw new HTTPException(409, { message: 'this file is not matched yet' });
    return join(this.root, id, CONFIG_FILE);
  }

  /** When this resolves, the files are on disk. */
  async add({ file, targetFile, endpoint, corrections }: Upload): Promise<string> {
    if (endpoint !== undefined) this.settingsOf(endpoint);
    const record: WorkRecord = {
      version: 1,
      file: safeName(file.name),
      targetFile: targetFile && safeName(targetFile.name),
      endpoint,
      corrections,
      started: new Date().toISOString(),
      state: 'stopped',
      findings: [],
      warnings: [],
    };
    const id = await newFolder(this.root, record.file);
    const folder = join(this.root, id);
    await keepFile(join(folder, INPUT), record.file, file);
    if (targetFile) await keepFile(join(folder, TARGET), record.targetFile!, targetFile);
    await writeRecord(folder, record);
    this.records.set(id, record);
    this.start(id);
    return id;
  }

  /** What endpoints have sent is kept in the folder, so a second run resumes the first. */
  start(id: string): void {
    const earlier = this.recordOf(id);
    if (this.runs.has(id) || earlier.result?.complete) return;
    const order = this.orderFor(id, earlier);
    const run: Run = { stopping: new AbortController(), isWaiting: true };
    this.runs.set(id, run);
    void this.inTurn(async () => {
      if (run.stopping.signal.aborted) return;
      run.isWaiting = false;
      const record: WorkRecord = { ...earlier, state: 'stopped', findings: [], warnings: [] };
      record.result = record.error = undefined;
      this.records.set(id, record);
      await this.perform(order, run.stopping.signal, (news) => this.hear(news, id, record, run));
      // A second run that is stopped, or fails, does not take away the review of the first.
      const kept = earlier.state === 'done' && record.state !== 'done' ? earlier : record;
      this.records.set(id, kept);
      await writeRecord(join(this.root, id), kept).catch((error) => this.warn(messageOf(error)));
      this.runs.delete(id);
    });
  }

  stop(id: string): void {
    const run = this.runs.get(id);
    run?.stopping.abort();
    if (run?.isWaiting) this.runs.delete(id);
  }

  private recordOf(id: string): WorkRecord {
    const record = this.records.get(id);
    if (!record) throw new HTTPException(404, { message: `there is no work called "${excerpt(id)}"` });
    return record;
  }

  private settingsOf(endpoint: string): EndpointSettings {
    if (Object.hasOwn(this.configured, endpoint)) return this.configured[endpoint]!;
    if (PRESET_NAMES.includes(endpoint)) return { preset: endpoint };
    throw new SamewiseError(
      'invalid-argument',
      `the server has no endpoint called "${excerpt(endpoint)}"`,
      'Choose one that the page offers, or start the server with -e and its URL.',
    );
  }

  private orderFor(id: string, { file, targetFile, endpoint, corrections }: WorkRecord): MatchOrder {
    const save = join(this.root, id);
    const target =
      endpoint === undefined
        ? { to: targetFile && join(save, TARGET, targetFile) }
        : { to: endpoint, endpoints: { [endpoint]: this.settingsOf(endpoint) } };
    return { file: join(save, INPUT, file), options: { ...this.shared, ...corrections, ...target, save } };
  }

  private hear(news: MatchNews, id: string, record: WorkRecord, run: Run): void {
    const unplaced = (text: string): string =>
      [INPUT, TARGET].reduce((rest, part) => rest.replaceAll(join(this.root, id, part) + sep, ''), text);
    if ('progress' in news) run.progress = news.progress;
    else if ('finding' in news) record.findings.push(unplaced(news.finding));
    else if ('warning' in news)
      record.warnings = [...new Set([...record.warnings, unplaced(news.warning)])].slice(0, MOST_WARNINGS);
    else if ('result' in news) [record.state, record.result] = ['done', news.result];
    else [record.state, record.error] = ['failed', { ...news.error, message: unplaced(news.error.message) }];
  }

  private perform(order: MatchOrder, signal: AbortSignal, hear: (news: MatchNews) => void): Promise<unknown> {
    const worker = new Worker(packageFile('dist/server/uploads/match-worker.js'), {
      workerData: order,
      resourceLimits: { maxOldGenerationSizeMb: this.megabytes },
    });
    signal.addEventListener('abort', () => void worker.terminate());
    worker.on('message', (news: MatchNews) => {
      hear(news);
      // Connections that are kept alive would hold the thread.
      if ('result' in news || 'error' in news) void worker.terminate();
    });
    worker.on('error', (error) =>
      hear({
        error:
          systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY'
            ? {
                code: 'limit-exceeded',
                message: `it needs more than ${this.megabytes} MB`,
                hint: 'Start the server with a higher --max-memory.',
              }
            : { code: 'fault', message: messageOf(error) },
      }),
    );
    return new Promise((resolve) => worker.once('exit', resolve));
  }
}
