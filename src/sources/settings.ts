import type { Budget } from '../engine/remote.js';
import type { CacheSettings } from './endpoints/endpoint.js';
import type { EndpointSettings } from './endpoints/settings.js';
import type { DataSource } from './files/data.js';
import type { RuleSource } from './rules/rule-loader.js';

/** What a configuration file can say. */
export interface Settings {
  readonly prefixes?: Readonly<Record<string, string>>;
  readonly data?: readonly DataSource[];
  readonly rules?: readonly RuleSource[];
  /** Whether `ask` uses the rule set `web` where there are no rules. Default: true. */
  readonly web?: boolean;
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
  /** The least probability at which a goal counts as proved. Default: 0.5. */
  readonly threshold?: number;
  /** The least probability at which `link` offers a link for review. Default: `threshold`. */
  readonly reviewThreshold?: number;
  /** Whether `link` gives an entity only one link into each other data set. */
  readonly oneToOne?: boolean;
  /** The most conjunctions in a fact's provenance, or 0 for no cap. Default: 8. */
  readonly maxBranches?: number;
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

/** Lists and tables are extended, and other settings replaced. */
export function mergeSettings(base: Settings, more: Settings): Settings {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(more).filter(([, value]) => value !== undefined)),
    prefixes: { ...base.prefixes, ...more.prefixes },
    data: [...(base.data ?? []), ...(more.data ?? [])],
    rules: [...(base.rules ?? []), ...(more.rules ?? [])],
    endpoints: { ...base.endpoints, ...more.endpoints },
    budget: { ...base.budget, ...more.budget },
  };
}
