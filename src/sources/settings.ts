import { unique } from '../collections.js';
import type { Budget } from '../engine/remote.js';
import type { CacheSettings } from './endpoints/endpoint.js';
import { type EndpointSettings, presetLanguages } from './endpoints/settings.js';
import type { DataSource } from './files/data.js';
import type { RuleSource } from './rules/rule-loader.js';

/** What a configuration says of the data, the rules and the endpoints. */
export interface SourceSettings {
  readonly prefixes?: Readonly<Record<string, string>>;
  readonly data?: readonly DataSource[];
  readonly rules?: readonly RuleSource[];
  /** Language tags that joins ignore. Default: those of the presets. */
  readonly languages?: readonly string[];
  /** By the name that proofs give. A string is a URL, a preset or a file. */
  readonly endpoints?: Readonly<Record<string, EndpointSettings | string>>;
  readonly budget?: Partial<Budget>;
  /** Seconds for one request, at every endpoint. */
  readonly timeout?: number;
  /** A directory that keeps whole responses across runs. */
  readonly cache?: string | CacheSettings;
  /** Whether to answer from the cache alone. */
  readonly offline?: boolean;
  /** Whether to skip and count bad lines of data. */
  readonly lenient?: boolean;
  /** Whether JSON-LD may fetch remote contexts. */
  readonly remoteContexts?: boolean;
  /** An email address or URL for the User-Agent. */
  readonly contact?: string;
  /** The file of review decisions. Default: beside the configuration, `NAME.decisions.jsonl`. */
  readonly decisions?: string;
  /** The properties that hold names, for search and reconciliation. Default: those called name, label or title. */
  readonly labels?: readonly string[];
}

export const DEFAULT_BUDGET: Budget = {
  requests: 10_000,
  importedFacts: 1_000_000,
  downloadRows: 10_000,
  inventedNodes: 100_000,
  seconds: 3600,
};

/** A preset brings its tags. To a list that the user gives it adds only `mul`, which stands for every language. */
export function languagesIn({ languages, endpoints = {} }: SourceSettings): string[] {
  const brought = Object.values(endpoints)
    .flatMap(presetLanguages)
    .filter((tag) => !languages || (tag === 'mul' && languages.length > 0));
  return unique([...(languages ?? []), ...brought].map((tag) => tag.toLowerCase())).sort();
}
