/** The data is read once, into shared memory. A worker copies a relation only when it first adds to it. */
import type { Budget } from '../../engine/remote.js';
import { decided, optionsAmong, type Settings, type Setup } from '../../library/index.js';
import { Decisions } from '../../reviewing/index.js';
import type { Endpoint } from '../../sources/endpoints/endpoint.js';
import { describeData } from '../../sources/files/data.js';
import { type Knowledge, Workspace } from '../../sources/workspace.js';
import { Store, type StoreImage } from '../../store/store.js';
import { Prefixes } from '../../terms/prefixes.js';
import type { Era } from './era.js';

export type EndpointOutline = Pick<Endpoint, 'name' | 'blankTag' | 'entities' | 'settings'>;

export interface SharedKnowledge extends Pick<Knowledge, 'rules' | 'propagation'> {
  readonly store: StoreImage;
  /** Of the store. */
  readonly bytes: number;
  readonly prefixes: Record<string, string>;
  readonly allowsBareNames: boolean;
  readonly endpoints: readonly EndpointOutline[];
  readonly settings: Settings;
  readonly budget: Budget;
  readonly decisionsFile: string;
  readonly inputs: Setup['inputs'];
}

export function share({ undecided, settings, budget, decisions, inputs }: Setup): SharedKnowledge {
  const { store, rules, propagation, prefixes, endpoints } = undecided;
  let bytes = 0;
  const copied = (value: unknown): unknown => {
    if (value instanceof Int32Array || value instanceof Uint8Array) {
      const buffer = new SharedArrayBuffer(value.byteLength);
      const copy = value instanceof Int32Array ? new Int32Array(buffer) : new Uint8Array(buffer);
      copy.set(value);
      bytes += value.byteLength;
      return copy;
    }
    if (Array.isArray(value)) return value.map(copied);
    return value instanceof Object
      ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copied(part)]))
      : value;
  };
  for (const relation of store.properties.values()) relation.indexEachColumn();
  return {
    store: copied(store.image()) as StoreImage,
    bytes,
    rules,
    propagation,
    prefixes: prefixes.toRecord(),
    allowsBareNames: prefixes.allowsBareNames,
    endpoints: endpoints.map(({ name, blankTag, entities, settings: own }) => ({
      name,
      blankTag,
      entities,
      settings: own,
    })),
    settings: {
      ...optionsAmong(settings),
      labels: settings.labels,
      lenient: settings.lenient,
      // Review reads the tables again, for their rows as written.
      data: settings.data?.map(describeData).filter((source) => !('quads' in source)),
    },
    budget,
    decisionsFile: decisions.file,
    inputs,
  };
}

export function setupFrom(
  shared: SharedKnowledge,
  endpoints: readonly Endpoint[],
  { decisions, tuning, linking }: Era,
): Setup {
  const { rules, propagation, settings, budget } = shared;
  const prefixes = new Prefixes(shared.prefixes);
  prefixes.allowsBareNames = shared.allowsBareNames;
  const workspace = new Workspace(
    { store: Store.fromImage(shared.store), rules, propagation, prefixes },
    endpoints,
  );
  return {
    ...decided(workspace, new Decisions(shared.decisionsFile, decisions), tuning),
    settings: { ...settings, threshold: linking.threshold ?? settings.threshold },
    budget,
    endpoints: {},
    inputs: shared.inputs,
    ontologies: [],
    warn: (): void => undefined,
  };
}
