/** From a file to fitted rules and their configuration. From there on, `match` is `link`. */
import { calling, type Sources } from '../calls/call.js';
import type { Stats } from '../calls/totals.js';
import { unique } from '../collections.js';
import { announceBlocking } from '../engine/meter.js';
import { carryingAnew, type LearnedModel, learnModel, NoCandidates } from '../learning/index.js';
import type { Model } from '../rules/models/model.js';
import type { Rule } from '../rules/rule.js';
import { modelsOf } from '../rules/uncertainty.js';
import type { DataFile, LoadOptions } from '../sources/files/data.js';
import type { ColumnMapping } from '../sources/files/tables/table-mapping.js';
import type { SourceSettings } from '../sources/settings.js';
import { Prefixes } from '../terms/prefixes.js';
import { RDF_TYPE } from '../terms/vocabulary.js';
import { count } from '../wording.js';
import { type Input, readInput } from './profiling/input.js';
import { surveyAcross, surveyWithin } from './local/local-survey.js';
import { declaredModel, heedingNames, unfitted } from './match-model.js';
import type { MatchRequest } from './options.js';
import type { Profile } from './profiling/profile.js';
import { KEYS, type Membership, rulesText } from './rules-text.js';
import { ownSide, type Survey } from './survey.js';
import { type Open, surveyEndpoint, targetOf } from './target.js';

/** What a configuration needs beside the rules. */
export interface FoundSettings extends Pick<SourceSettings, 'prefixes' | 'endpoints' | 'languages'> {
  readonly data: readonly DataFile[];
  readonly to?: string;
  readonly oneToOne?: boolean;
  readonly clusters?: 'split';
  readonly reviewThreshold?: number;
}

export interface FoundRules<Opened extends Sources> {
  readonly settings: FoundSettings;
  /** The rule file. It is empty if nothing can be compared. */
  readonly text: string;
  readonly findings: readonly string[];
  readonly isTable: boolean;
  /** The files, read with those settings, and the rules of the text. */
  readonly opened: Opened;
  readonly rules: readonly Rule[];
  readonly gaps: readonly string[];
  readonly stats: Stats;
}

export const RULES_FILE = 'rules.srl';
/** A link that is likelier wrong than right is for review, whatever that does to F1. */
const LEAST_THRESHOLD = 0.5;
const REVIEW_THRESHOLD = 0.1;
const NEARLY_EQUAL = 0.8;

/** An id states no fact, and a joined column does not exist, unless the entry asks for them. */
function entryFor({ entry, table }: Input, used: readonly Profile[], marker: string | undefined): DataFile {
  const columns = unique(used)
    .filter((profile) => table?.columns.includes(profile) && (profile.parts ?? profile === table.id))
    .map(({ name, parts, path }): [string, ColumnMapping] => [
      name,
      { predicate: path[0]!.property, join: parts?.map((part) => part.name) },
    ]);
  return {
    ...entry,
    columns: columns.length > 0 ? Object.fromEntries(columns) : undefined,
    class: marker && `key:${marker}`,
  };
}

export async function findRules<Opened extends Sources>(
  file: string,
  request: MatchRequest,
  base: SourceSettings,
  loading: LoadOptions,
  open: Open<Opened>,
): Promise<FoundRules<Opened>> {
  const read = new Prefixes({ ...base.prefixes, ...KEYS });
  const findings: string[] = [];
  const tell = (...sentences: readonly string[]): void => {
    findings.push(...sentences);
    for (const sentence of sentences) request.onFinding?.(sentence);
  };
  const target = request.to === undefined ? undefined : targetOf(request.to, base);
  const input = await readInput({ file, role: 'input', id: request.id, sheet: request.sheet }, read, loading);
  const other =
    target && 'file' in target
      ? await readInput(
          { file: target.file, role: 'target', id: request.targetId, sheet: request.targetSheet },
          read,
          loading,
        )
      : undefined;
  const tables = { ...input.table?.prefixes, ...other?.table?.prefixes };
  const prefixes = new Prefixes({ ...read.known, ...new Prefixes().toRecord(), ...tables });
  announceBlocking();
  const own = ownSide(input, request, prefixes);
  tell(...own.findings);
  let survey: Survey;
  if (other) survey = surveyAcross(own, other, request, prefixes);
  else if (target && 'name' in target)
    survey = await surveyEndpoint(own, target, request, base.languages, prefixes, open);
  else survey = surveyWithin(own, request, prefixes);
  tell(...survey.findings);

  // Two RDF sources may use the same properties, so then a class of ours tells their entities apart.
  const markers = [
    target && !input.table ? 'Input' : undefined,
    other && !input.table && !other.table ? 'Target' : undefined,
  ];
  const marked = (marker: string | undefined): Membership[] =>
    marker ? [{ typing: RDF_TYPE, iri: KEYS.key + marker }] : [];
  const plan = {
    keys: survey.keys,
    ownClasses: [...marked(markers[0]), ...survey.ownClasses],
    farClasses: [...marked(markers[1]), ...survey.farClasses],
  };
  const used = [...survey.joined, ...survey.fields.flatMap((field) => [...field.own, ...field.far])];
  const settings: FoundSettings = {
    prefixes: { ...base.prefixes, ...tables, ...(markers.some(Boolean) && KEYS) },
    data: [input, other].flatMap((each, at) => (each ? entryFor(each, used, markers[at]) : [])),
    ...survey.target,
    languages: survey.target.languages?.length ? survey.target.languages : undefined,
  };
  const declared = declaredModel(survey.fields);
  const hasRules = survey.keys.length > 0 && survey.fields.length > 0;
  const textWith = (model: Model): string => (hasRules ? rulesText(plan, model, findings, prefixes) : '');
  const opened = await open({
    ...settings,
    rules: hasRules ? [{ text: textWith(declared), name: RULES_FILE, syntax: 'srl' }] : [],
  });
  const stats = { requests: 0, importedFacts: 0, ...survey.stats };
  const found = { findings, isTable: !!input.table, opened, stats };
  if (!hasRules) return { ...found, settings, text: '', rules: [], gaps: survey.gaps ?? [] };

  tell(`Candidates have ${survey.keys.map(({ purpose }) => purpose).join('; or ')}.`);
  const [model] = modelsOf(opened.workspace.rules) as [Model];
  const fit = (oneToOne: boolean): Promise<LearnedModel | undefined> =>
    calling({ ...opened, workspace: opened.workspace.fresh() }, request, async (call) => {
      try {
        return await learnModel(model, { to: settings.to, oneToOne, onProgress: request.onProgress }, call);
      } catch (error) {
        if (error instanceof NoCandidates) return undefined;
        throw error;
      } finally {
        stats.requests += call.allowance.requests;
      }
    });
  let oneToOne = target !== undefined && !request.manyToOne;
  let learned = await fit(oneToOne);
  // Where every match has an equal rival, a matching sees only lookalikes.
  const agreesWell = survey.fields.filter(({ lift }) => lift >= NEARLY_EQUAL).length >= 2;
  const mayBeMany = learned && (learned.hasMatches ? !learned.looksOneToOne : agreesWell);
  if (oneToOne && !request.oneToOne && mayBeMany) {
    const free = await fit(false);
    if (free?.hasMatches && !free.looksOneToOne) [learned, oneToOne] = [free, false];
  }
  const threshold = request.threshold ?? Math.max(LEAST_THRESHOLD, learned?.model.threshold ?? 0);
  const fitted = { ...(learned ? heedingNames(learned.model, survey.fields) : unfitted(model)), threshold };
  if (learned?.hasMatches) {
    if (target)
      tell(
        oneToOne
          ? 'Links are one-to-one: no two rows get the same counterpart.'
          : 'Several rows may have the same counterpart.',
      );
    if (survey.fields.length === 1)
      tell(`Only ${survey.fields[0]!.own[0]!.name} can be compared, so a namesake may pass for a match.`);
    tell(
      `Of ${count(learned.candidates, 'candidate')}, about ${count(learned.matches, 'seems', 'seem')} to match. A link needs a probability of ${threshold}.`,
    );
  }
  return {
    ...found,
    settings: {
      ...settings,
      ...(oneToOne ? { oneToOne } : { clusters: 'split' }),
      reviewThreshold: Math.min(REVIEW_THRESHOLD, threshold),
    },
    text: textWith(fitted),
    rules: carryingAnew(opened.workspace.rules, [fitted]),
    gaps: unique([...(survey.gaps ?? []), ...(learned?.gaps ?? [])]),
  };
}
