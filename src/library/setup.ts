/** From options to a workspace: the configuration, the files or a snapshot, and the endpoints. */
import type { Sources } from '../calls/call.js';
import { linksRestOnLinks } from '../clustering/dependent-links.js';
import { unique } from '../collections.js';
import { Runtime } from '../engine/runtime.js';
import { specialised } from '../engine/schema/specialisation.js';
import { SamewiseError } from '../errors.js';
import { withEquality } from '../existential/index.js';
import { carryingAnew } from '../learning/index.js';
import { type Decisions, readDecisions, readTuning, type Tuning } from '../reviewing/index.js';
import type { Measures } from '../rules/functions/catalogue.js';
import { type Measure, onStrings } from '../rules/functions/similarity.js';
import { callsAny, type Conjunction, patternIn } from '../rules/rule.js';
import { connect } from '../sources/endpoints/connect.js';
import type { Endpoint, Network } from '../sources/endpoints/endpoint.js';
import { describeEndpoint, resolveEndpoint } from '../sources/endpoints/settings.js';
import { describeData, loadData, type LoadOptions } from '../sources/files/data.js';
import { RuleLoader } from '../sources/rules/rule-loader.js';
import { isRuleSet } from '../sources/rules/rule-sets.js';
import { DEFAULT_BUDGET, languagesIn } from '../sources/settings.js';
import { inputFile, readSnapshot, type Snapshot } from '../sources/snapshot/snapshot.js';
import { emptyFieldWarnings } from '../rules/models/empty-fields.js';
import { thresholdOf } from '../rules/uncertainty.js';
import { Workspace } from '../sources/workspace.js';
import type { Job, JobRequest } from '../spark/index.js';
import { setAnnotationsAside } from '../store/annotations.js';
import { Store } from '../store/store.js';
import { Dictionary } from '../terms/dictionary.js';
import { Prefixes } from '../terms/prefixes.js';
import { mergeSettings, type Settings } from './config/settings.js';

export interface OpenOptions extends Settings {
  /** A configuration file. The other options add to it. */
  readonly config?: string;
  /** A file made by `compile`, to load in place of the data and rules. */
  readonly snapshot?: string;
  /** Similarity measures that rules can call, by IRI or prefixed name. */
  readonly measures?: Readonly<Record<string, Measure>>;
  /** Default: the global `fetch`. */
  readonly fetch?: typeof fetch;
  readonly signal?: AbortSignal;
  /** Receives notices about the input, such as skipped lines. Default: `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

export interface Setup extends Sources {
  /** The workspace without the decisions, which neither a snapshot nor fitted weights may rest on. */
  readonly undecided: Workspace;
  readonly decisions: Decisions;
  readonly tuning?: Tuning;
  readonly settings: Settings;
}

/** The data and rule files that the settings name. */
function filesIn({ data = [], rules = [] }: Settings): string[] {
  const dataFiles = data.map(describeData).flatMap((source) => ('file' in source ? [source.file] : []));
  return [
    ...dataFiles,
    ...rules.filter((source): source is string => typeof source === 'string' && !isRuleSet(source)),
  ];
}

/** DLGP holds facts and rules alike, so it may be given as either. */
const isDlgpFile = (source: unknown): source is string =>
  typeof source === 'string' && /\.dlg?p$/i.test(source);

const readsLanguage = ({ conditions }: Conjunction): boolean =>
  conditions.some((condition) => {
    const pattern = patternIn(condition);
    return pattern ? readsLanguage(pattern) : callsAny(condition.expression, ['LANG', 'HASLANG']);
  });

async function fromFiles(
  settings: Settings,
  config: string | undefined,
  measures: Measures,
  options: LoadOptions,
): Promise<Snapshot> {
  const store = new Store(new Dictionary(languagesIn(settings)));
  const prefixes = new Prefixes(settings.prefixes);
  // Rules first: they are short, so a fault in them shows before a long read.
  const loader = new RuleLoader(store, prefixes, measures, options.warn, options.signal);
  for (const source of [...(settings.rules ?? []), ...(settings.data ?? []).filter(isDlgpFile)])
    await loader.load(source);
  // A rule that tests tags was written for names that keep them, so then the presets bring none.
  const stated = { ...settings, endpoints: {} };
  if (loader.rules.some(readsLanguage) && languagesIn(stated).length < store.terms.languages.length)
    return fromFiles(stated, config, measures, options);
  const inputs = unique([...(config ? [config] : []), ...filesIn(settings), ...loader.files]).flatMap(
    (path) => inputFile(path) ?? [],
  );
  for (const source of new Set(settings.data))
    if (!isDlgpFile(source)) await loadData(source, store, prefixes, options);
  setAnnotationsAside(store);
  const runtime = new Runtime(store, measures);
  runtime.meter.start(Infinity, options.signal);
  const hasEndpoints = Object.keys(settings.endpoints ?? {}).length > 0;
  const rules = withEquality(await specialised(loader.rules, runtime, hasEndpoints), store);
  return { store, rules, prefixes, inputs, endpoints: {}, ontologies: loader.ontologies };
}

function measuresIn({ measures = {} }: OpenOptions, settings: Settings): Measures {
  const prefixes = new Prefixes(settings.prefixes);
  return new Map(
    Object.entries(measures).map(([name, measure]) => [prefixes.expand(name), onStrings(measure)]),
  );
}

function fromSnapshot(file: string, settings: Settings, warn: Setup['warn']): Snapshot {
  const files = filesIn(settings);
  const stale = (problem: string): SamewiseError =>
    new SamewiseError('snapshot-stale', problem, 'Compile the snapshot again, with these settings.', {
      file,
    });
  const sources = [...(settings.data ?? []), ...(settings.rules ?? [])].filter(
    (source) => typeof source !== 'string' || !isRuleSet(source),
  );
  if (files.length < sources.length) throw stale('data and rules cannot be added to a snapshot');
  const snapshot = readSnapshot(file, files, settings.prefixes ?? {}, warn);
  if (settings.rules?.includes('web') && !snapshot.rules.some(({ location }) => location?.file === 'web'))
    throw stale('the snapshot was compiled without the rule set "web"');
  const fitting = [settings, { languages: settings.languages }].map((each) => languagesIn(each).join());
  if (settings.languages && !fitting.includes(snapshot.store.terms.languages.join())) {
    throw stale('the snapshot was compiled with other "languages"');
  }
  return snapshot;
}

function tuned(workspace: Workspace, { models, weights }: Partial<Tuning> = {}): Workspace {
  if (!models && !weights) return workspace;
  const rules = carryingAnew(workspace.rules, models ?? []).map((rule) =>
    rule.weight && weights && Object.hasOwn(weights, rule.name)
      ? { ...rule, weight: { ...rule.weight, probability: weights[rule.name]! } }
      : rule,
  );
  return workspace.fresh({ rules, propagation: undefined });
}

export function decided(
  undecided: Workspace,
  decisions: Decisions,
  tuning?: Tuning,
): Pick<Setup, 'workspace' | 'undecided' | 'decisions' | 'tuning'> {
  const [facts, workspace] = [decisions.asFacts(), tuned(undecided, tuning)];
  return {
    workspace: facts.length > 0 ? workspace.withFacts(decisions.file, facts) : workspace,
    undecided,
    decisions,
    tuning,
  };
}

/** `link` applies the decisions to what it finds, and takes them as facts only where a rule makes links of links. */
export function forLinking(setup: Setup): Setup {
  const { workspace, undecided, decisions, tuning } = setup;
  return decisions.size === 0 || linksRestOnLinks(workspace)
    ? setup
    : { ...setup, workspace: tuned(undecided.fresh(), tuning) };
}

export const warningsTo = ({ onWarning }: OpenOptions): Setup['warn'] =>
  onWarning ?? ((message): void => process.emitWarning(message, 'SamewiseWarning'));

export function loadOptionsFor(
  { lenient, remoteContexts, offline }: Settings,
  options: OpenOptions,
): LoadOptions {
  const fetchContext = remoteContexts && !offline ? (options.fetch ?? fetch) : undefined;
  return { warn: warningsTo(options), lenient, signal: options.signal, fetchContext };
}

async function configuredIn({ config }: OpenOptions, warn: Setup['warn']): Promise<Settings> {
  return config === undefined ? {} : (await import('./config/config-file.js')).readConfig(config, warn);
}

export async function settingsFrom(options: OpenOptions, warn: Setup['warn']): Promise<Settings> {
  return mergeSettings(await configuredIn(options, warn), options);
}

/** `isTuned` is false for rules that are only being tried, to which no reviewer's tuning belongs. */
export async function setUp(options: OpenOptions, isTuned: boolean = true): Promise<Setup> {
  const { config, snapshot, signal } = options;
  const warn = warningsTo(options);
  signal?.throwIfAborted();
  const configured = await configuredIn(options, warn);
  const settings = mergeSettings(configured, options);
  const { offline, contact } = settings;
  const loading = loadOptionsFor(settings, options);
  const measures = measuresIn(options, settings);
  const knowledge =
    snapshot === undefined
      ? await fromFiles(settings, config, measures, loading)
      : fromSnapshot(snapshot, settings, warn);

  const named = Object.entries(settings.endpoints ?? {}).map(
    ([name, given]) => [name, describeEndpoint(given)] as const,
  );
  const described =
    named.length > 0 || config !== undefined ? Object.fromEntries(named) : knowledge.endpoints;
  const cache = typeof settings.cache === 'string' ? { directory: settings.cache } : settings.cache;
  const network: Network = {
    fetch: options.fetch,
    contact,
    cache,
    offline,
    languages: knowledge.store.terms.languages,
    warn,
  };
  const endpoints: Endpoint[] = [];
  for (const [name, given] of Object.entries(described)) {
    endpoints.push(
      await connect(
        resolveEndpoint(name, given, knowledge.prefixes, settings.timeout),
        network,
        knowledge.prefixes,
        loading,
      ),
    );
  }
  if (endpoints.length === 0)
    for (const warning of emptyFieldWarnings(knowledge.rules, knowledge.store, knowledge.prefixes))
      warn(warning);
  const tuning = await readTuning(
    isTuned ? settings.decisions : undefined,
    knowledge.rules,
    configured.threshold,
    warn,
  );
  const budget = { ...DEFAULT_BUDGET, ...settings.budget };
  return {
    ...decided(
      new Workspace({ ...knowledge, measures }, endpoints),
      await readDecisions(settings.decisions, warn, knowledge.store),
      tuning,
    ),
    settings: {
      ...settings,
      threshold: options.threshold ?? tuning.threshold ?? settings.threshold ?? thresholdOf(knowledge.rules),
    },
    budget,
    endpoints: described,
    inputs: knowledge.inputs,
    ontologies: knowledge.ontologies ?? [],
    warn,
  };
}

/** It reads the rules and the decisions, and none of the data. */
export async function sparkJob(
  options: OpenOptions,
  request: Omit<JobRequest, 'sources' | 'lenient'>,
  warn: Setup['warn'],
): Promise<Job> {
  const settings = await settingsFrom(options, warn);
  const decided = (await readDecisions(settings.decisions, warn)).asFacts();
  const { planJob } = await import('../spark/index.js');
  return planJob(
    options.snapshot === undefined ? settings : { ...settings, data: [] },
    decided,
    request,
    warn,
  );
}
