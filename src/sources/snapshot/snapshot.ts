/** What a snapshot holds, and when it may be used. */
import { statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type { Propagation } from '../../engine/fact-propagation.js';
import { SamewiseError } from '../../errors.js';
import type { Rule } from '../../rules/rule.js';
import { Store, type StoreImage } from '../../store/store.js';
import { Prefixes } from '../../terms/prefixes.js';
import type { EndpointSettings } from '../endpoints/settings.js';
import type { Write } from '../files/writers/whole-file.js';
import type { Knowledge } from '../workspace.js';
import { readContainer, writeContainer } from './container.js';
import { fromVersion1 } from './version-1.js';
import type { Ontology } from '../../rules/owl/ontology.js';

/** A file as it was just before it was read. */
export interface InputFile {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

export interface Snapshot extends Knowledge {
  readonly inputs: readonly InputFile[];
  /** The file does not keep these. */
  readonly ontologies?: readonly Ontology[];
  /** For runs that name none. Credentials are left out. */
  readonly endpoints: Readonly<Record<string, EndpointSettings>>;
}

/** Paths are relative to the snapshot, so that a folder can be moved. */
interface Content extends Pick<Snapshot, 'inputs' | 'endpoints'> {
  readonly store: StoreImage;
  readonly rules: readonly Rule[];
  readonly prefixes: Record<string, string>;
  readonly propagation?: Propagation;
}

/** Nothing for what is not a plain file, such as a pipe. */
export function inputFile(path: string): InputFile | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? { path: resolve(path), size: status.size, modified: status.mtimeMs } : undefined;
  } catch {
    return undefined;
  }
}

function withPaths(
  { inputs, endpoints }: Pick<Snapshot, 'inputs' | 'endpoints'>,
  convert: (path: string) => string,
): Pick<Snapshot, 'inputs' | 'endpoints'> {
  const moved = Object.entries(endpoints).map(
    ([name, settings]) =>
      [name, { ...settings, auth: undefined, file: settings.file && convert(settings.file) }] as const,
  );
  return {
    inputs: inputs.map((input) => ({ ...input, path: convert(input.path) })),
    endpoints: Object.fromEntries(moved),
  };
}

export function writeSnapshot(snapshot: Snapshot, file: string, write: Write): Promise<void> {
  const { store, rules, prefixes, propagation } = snapshot;
  const paths = withPaths(snapshot, (path) => relative(dirname(file), path));
  const content: Content = {
    ...paths,
    store: store.image(),
    rules,
    prefixes: prefixes.toRecord(),
    propagation,
  };
  return writeContainer(content, write);
}

/** `expected` are the files that this run names. The snapshot must have been made from them. */
export function readSnapshot(
  file: string,
  expected: readonly string[],
  prefixes: Readonly<Record<string, string>>,
  warn: (message: string) => void,
): Snapshot {
  const container = readContainer(file);
  const content = container.content as Content;
  const { inputs, endpoints } = withPaths(content, (path) => resolve(dirname(file), path));
  const stale = (problem: string): SamewiseError =>
    new SamewiseError('snapshot-stale', problem, 'Make the snapshot again with "samewise compile -o FILE".', {
      file,
    });
  for (const path of expected) {
    if (!inputs.some((input) => input.path === resolve(path)))
      throw stale(`the snapshot was not compiled from ${path}`);
  }
  for (const { path, size, modified } of inputs) {
    const now = inputFile(path);
    if (!now) warn(`${relative('', path)} is gone, so ${file} could not be checked against it`);
    else if (now.size !== size || now.modified !== modified)
      throw stale(`${relative('', path)} has changed since the snapshot was compiled`);
  }
  const stored = { ...content, store: Store.fromImage(content.store) };
  return {
    ...stored,
    ...(container.version === 1 && fromVersion1(stored)),
    inputs,
    endpoints,
    prefixes: new Prefixes({ ...content.prefixes, ...prefixes }),
  };
}
