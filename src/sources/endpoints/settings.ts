import { fileURLToPath } from 'node:url';
import { SamewiseError } from '../../errors.js';
import { DBPEDIA_RESOURCE, SITELINKS, WIKIDATA_ENTITY } from '../../terms/addresses.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { LABEL, SKOS } from '../../terms/vocabulary.js';
import { didYouMean } from '../../wording.js';

/** The names of the environment variables that hold the credentials. */
export type Credentials =
  { readonly bearerEnv: string } | { readonly usernameEnv: string; readonly passwordEnv: string };

export interface RequestLimits {
  /** Keys in one query. Default: 100, and fewer once the server has refused so many. */
  readonly batchSize: number;
  /** Requests at once. Default: 4. */
  readonly concurrency: number;
  /** Default: no limit. */
  readonly requestsPerSecond: number;
  /** Seconds for one request, its body included. Default: 60. */
  readonly timeout: number;
  /** Further tries after a failure. Default: 5. */
  readonly retries: number;
  /** Seconds before the first retry, doubled for each after it. Default: 0.1. */
  readonly retryDelay: number;
  /** The row cap, for a server that does not announce it. */
  readonly maxRows: number;
}

export const WORD_SEARCHES = ['virtuoso', 'wikibase', 'none'] as const;

export interface EndpointSettings extends Partial<RequestLimits> {
  readonly url?: string;
  /** An RDF file to serve in process, in place of `url`. */
  readonly file?: string;
  /** `dbpedia` or `wikidata`. Other settings override the preset's. */
  readonly preset?: string;
  readonly graph?: string;
  /** The predicates to ask it for; a final `*` stands for any ending. Default: found by a probe. */
  readonly predicates?: readonly string[];
  /** The beginnings of the IRIs that it describes. Default: any. */
  readonly entities?: readonly string[];
  /** How it searches for words. Default: found by a probe. */
  readonly search?: (typeof WORD_SEARCHES)[number];
  /** The properties that hold its names. Default: the usual ones. */
  readonly labels?: readonly string[];
  readonly auth?: Credentials;
}

/** With the preset and defaults applied, and IRIs in full. */
export interface ResolvedEndpoint
  extends
    RequestLimits,
    Pick<EndpointSettings, 'file' | 'graph' | 'predicates' | 'entities' | 'search' | 'labels' | 'auth'> {
  readonly name: string;
  readonly url: string;
  /** Of a preset: how the IRIs of its own entities begin. */
  readonly namespace?: string;
}

const DEFAULTS: RequestLimits = {
  batchSize: 100,
  concurrency: 4,
  requestsPerSecond: Infinity,
  timeout: 60,
  retries: 5,
  retryDelay: 0.1,
  maxRows: Infinity,
};

interface Preset extends EndpointSettings {
  readonly namespace: string;
  /** The tags on its names. */
  readonly languages: readonly string[];
}

const PRESETS: ReadonlyMap<string, Preset> = new Map<string, Preset>([
  [
    'dbpedia',
    {
      url: 'https://dbpedia.org/sparql',
      graph: 'http://dbpedia.org',
      namespace: DBPEDIA_RESOURCE,
      languages: ['en'],
      labels: [LABEL, 'http://xmlns.com/foaf/0.1/name'],
      search: 'virtuoso',
      maxRows: 10_000,
      requestsPerSecond: 20,
      timeout: 130,
      retryDelay: 1,
    },
  ],
  [
    'wikidata',
    {
      url: 'https://query.wikidata.org/sparql',
      entities: ['http://www.wikidata.org/'],
      namespace: WIKIDATA_ENTITY,
      languages: ['en', 'mul'],
      labels: [LABEL, `${SKOS}altLabel`],
      search: 'wikibase',
      concurrency: 3,
      requestsPerSecond: 5,
      timeout: 70,
      retryDelay: 1,
    },
  ],
]);

export const PRESET_NAMES: readonly string[] = [...PRESETS.keys()];

/** The tags that the endpoint's preset puts on names. */
export const presetLanguages = (given: EndpointSettings | string): readonly string[] =>
  PRESETS.get(describeEndpoint(given).preset ?? '')?.languages ?? [];

function checkUrl(url: string, refuse: (problem: string, hint: string) => SamewiseError): void {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol)) {
    throw refuse(
      'its address is not an http or https URL',
      `Give a URL, an RDF file, or one of the presets ${[...PRESETS.keys()].join(' and ')}.`,
    );
  }
  if (parsed.username || parsed.password) {
    throw refuse(
      'its URL holds credentials',
      'Put them in environment variables, and name those under "auth".',
    );
  }
}

/** Wikidata says what an article is about with the article as the subject. */
function withSitelinks(entities: readonly string[]): readonly string[] {
  return entities.some((beginning) => WIKIDATA_ENTITY.startsWith(beginning))
    ? [...entities, SITELINKS]
    : entities;
}

export function resolveEndpoint(
  name: string,
  given: EndpointSettings,
  prefixes: Prefixes,
  timeout?: number,
): ResolvedEndpoint {
  const refuse = (problem: string, hint: string): SamewiseError =>
    new SamewiseError('invalid-config', `endpoint ${name}: ${problem}`, hint);
  if (given.preset !== undefined && !PRESETS.has(given.preset)) {
    throw refuse(
      `unknown preset "${given.preset}"`,
      `${didYouMean(given.preset, PRESETS.keys())}The presets are ${[...PRESETS.keys()].join(' and ')}.`,
    );
  }
  const stated = Object.fromEntries(
    Object.entries({ ...given, timeout: timeout ?? given.timeout }).filter(
      ([, value]) => value !== undefined,
    ),
  );
  const settings: EndpointSettings & RequestLimits = {
    ...DEFAULTS,
    ...PRESETS.get(given.preset ?? ''),
    ...stated,
  };
  if (given.url !== undefined && given.file !== undefined)
    throw refuse('it has both "url" and "file"', 'Keep one.');
  const { url = '', file, graph, predicates, entities, labels } = settings;
  if (file === undefined) checkUrl(url, refuse);
  const expand = (written: string): string => prefixes.expand(written);
  return {
    ...settings,
    name,
    url: file ?? url,
    graph: graph && expand(graph),
    predicates: predicates?.map((written) => (written === '*' ? written : expand(written))),
    labels: labels?.map(expand),
    entities: entities && withSitelinks(entities.map((written) => expand(written).replace(/\*$/, ''))),
  };
}

/** Whether the IRI is among the predicates that the settings list. */
export function listsPredicate(listed: readonly string[], iri: string): boolean {
  return listed.some((entry) => (entry.endsWith('*') ? iri.startsWith(entry.slice(0, -1)) : iri === entry));
}

/** The long form of settings that may be just a URL, a preset or a file. */
export function describeEndpoint(given: EndpointSettings | string): EndpointSettings {
  if (typeof given !== 'string')
    return given.url?.startsWith('file:')
      ? { ...given, url: undefined, ...describeEndpoint(given.url) }
      : given;
  if (given.startsWith('file:'))
    return { file: given.startsWith('file:///') ? fileURLToPath(given) : given.slice('file:'.length) };
  if (/^[\w-]+$/.test(given)) return { preset: given };
  return !given.includes('://') && /\.[a-z]\w*$/i.test(given) ? { file: given } : { url: given };
}
