/** `match` has no set-up of its own: it finds one, and links with it. */
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pick, resolved } from '../calls/options.js';
import { writeAll } from '../calls/writing.js';
import { groupBy, unique } from '../collections.js';
import { SamewiseError } from '../errors.js';
import {
  type LinkFormat,
  linkFormatOf,
  linksText,
  namesWorkbook,
  type ScoredLinks,
  type TabledLinks,
} from '../linking/index.js';
import {
  CONFIG_FILE,
  findRules,
  MATCH_OPTIONS,
  type MatchRequest,
  prepareFolder,
  saveFolder,
} from '../matching/index.js';
import { decisionsFileFor } from '../reviewing/index.js';
import { thresholdOf } from '../rules/uncertainty.js';
import { type Write, writeWhole } from '../sources/files/writers/whole-file.js';
import type { SourceSettings } from '../sources/settings.js';
import { count } from '../wording.js';
import type { Samewise } from './api.js';
import { Instance } from './instance.js';
import { refuseToReplace } from './overwriting.js';
import { decided, loadOptionsFor, type OpenOptions, settingsFrom, setUp, warningsTo } from './setup.js';

const SHARED = [
  'prefixes',
  'budget',
  'timeout',
  'cache',
  'offline',
  'lenient',
  'remoteContexts',
  'contact',
] as const;

const SURE = 0.9;

export interface MatchOptions
  extends
    MatchRequest,
    Pick<
      OpenOptions,
      (typeof SHARED)[number] | 'config' | 'endpoints' | 'languages' | 'fetch' | 'onWarning'
    > {
  /** For the linked table: a workbook if it ends in `.xlsx`, and else CSV. An RDF file's links go by the extension. */
  readonly output?: string;
}

export interface MatchResult extends ScoredLinks, Partial<Pick<TabledLinks, 'statuses'>> {
  /** What was found, in sentences. */
  readonly findings: readonly string[];
  /** The rule file. */
  readonly rules: string;
  /** With the data and those rules, so that `ask` gives the proof of any link. */
  readonly samewise: Samewise;
}

export interface Destination {
  readonly write: Write;
  /** Default: the table, or for RDF by the output's extension. */
  readonly format?: LinkFormat | 'json' | 'table';
}

/** Without a cache of the user's, answers are kept beside the output until a run is complete, so that it can resume. */
function cacheFor({ save, output }: MatchOptions): string | undefined {
  return save === undefined
    ? output && output !== '-'
      ? `${output}.samewise-cache`
      : undefined
    : join(save, 'cache');
}

/** Under one-to-one, two rows of one thing tie for its counterpart, and both wait for review. */
function repeatedRows({ review }: ScoredLinks): string[] {
  const sure = review.filter(({ probability = 1 }) => probability >= SURE);
  const tied = [...groupBy(sure, ({ right, probability }) => `${right.value} ${probability}`).values()]
    .filter(({ length }) => length > 1)
    .flatMap((links) => links.map(({ left }) => left.value));
  const rows = count(unique(tied).length, 'row');
  return tied.length > 0
    ? [
        `${rows} tie for a counterpart, and are for review; if your file lists a thing twice, add --many-to-one`,
      ]
    : [];
}

export async function matchInto(
  file: string,
  options: MatchOptions,
  destination?: Destination,
): Promise<MatchResult> {
  const request = { ...options, ...resolved(MATCH_OPTIONS, options) };
  const { save, output, fetch, signal, onWarning } = options;
  const given = await settingsFrom(
    pick(options, ...SHARED, 'config', 'endpoints', 'languages'),
    warningsTo(options),
  );
  const ownCache = given.cache === undefined ? cacheFor(options) : undefined;
  const base: SourceSettings = { ...given, cache: given.cache ?? ownCache };
  if (request.oneToOne && request.manyToOne)
    throw new SamewiseError(
      'invalid-argument',
      'links cannot be both one-to-one and many-to-one',
      'Keep one of the two.',
    );
  refuseToReplace([output], [file, request.to, request.gold, options.config]);
  if (save !== undefined) prepareFolder(save);
  const decisions = save === undefined ? undefined : decisionsFileFor(join(save, CONFIG_FILE));
  const shared = { ...pick(base, ...SHARED), fetch, signal, onWarning, decisions };
  const found = await findRules(file, request, base, loadOptionsFor(base, options), async (settings) => {
    const setup = await setUp({ ...shared, ...settings }, false);
    return { ...setup, workspace: setup.undecided };
  });
  if (save !== undefined) await saveFolder(save, found.settings, found.text, base);

  const { opened, rules, gaps } = found;
  const samewise = new Instance({
    ...opened,
    ...decided(opened.undecided.fresh({ rules }), opened.decisions),
    settings: { ...opened.settings, ...found.settings, threshold: thresholdOf(rules) },
  });
  const linking = pick(request, 'add', 'gold', 'partialGold', 'signal', 'budget', 'onProgress', 'onSubquery');
  const format = destination?.format ?? (found.isTable ? 'table' : linkFormatOf(output));
  let result: ScoredLinks;
  if (format === 'table' && found.isTable)
    result = await samewise.writeTable(
      linking,
      namesWorkbook(output),
      destination?.write ?? ((): Promise<void> => Promise.resolve()),
    );
  else if (format === 'table' || request.add || (namesWorkbook(output) && !destination?.format))
    throw new SamewiseError(
      'invalid-argument',
      'only a table can be given back as one, or have columns added',
      'Write the links to a file such as links.csv.',
      { file },
    );
  else {
    result = await samewise.link(linking);
    if (destination)
      await writeAll(await linksText(result.links, format, samewise.workspace.prefixes), destination.write);
  }
  const complete = result.complete && gaps.length === 0;
  if (complete && save === undefined && ownCache && existsSync(ownCache))
    rmSync(ownCache, { recursive: true });
  return {
    ...result,
    complete,
    warnings: unique([...gaps, ...result.warnings, ...(request.oneToOne ? [] : repeatedRows(result))]),
    stats: {
      requests: found.stats.requests + result.stats.requests,
      importedFacts: found.stats.importedFacts + result.stats.importedFacts,
    },
    findings: found.findings,
    rules: found.text,
    samewise,
  };
}

/** Finds the rules that link a file to the target, or to itself, and links with them. */
export function match(file: string, options: MatchOptions = {}): Promise<MatchResult> {
  const { output } = options;
  return output === undefined
    ? matchInto(file, options)
    : writeWhole(output, (write) => matchInto(file, options, { write }));
}
