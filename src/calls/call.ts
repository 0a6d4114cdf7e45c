/** What a capability is given to work with: the opened sources, and the budget of one call. */
import type * as RDF from '@rdfjs/types';
import type { ImportByQuery, SentSubquery } from '../engine/import-by-query.js';
import { OutOfTime, whenBlocking } from '../engine/meter.js';
import { Allowance, type Budget } from '../engine/remote.js';
import { SamewiseError } from '../errors.js';
import type { Ontology } from '../rules/owl/ontology.js';
import type { EndpointSettings } from '../sources/endpoints/settings.js';
import type { SourceSettings } from '../sources/settings.js';
import type { InputFile } from '../sources/snapshot/snapshot.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type { Iri } from './options.js';
import { traced, type TracedSubquery } from './trace.js';

/** What a person has decided in review. */
export interface PairDecisions {
  /** Where they are kept. */
  readonly file: string;
  readonly size: number;
  on(left: string, right: string): 'accept' | 'reject' | undefined;
  /** By the other entity of each pair. */
  about(iri: string): ReadonlyMap<string, 'accept' | 'reject'>;
}

export interface Sources {
  readonly decisions?: PairDecisions;
  readonly workspace: Workspace;
  readonly settings: SourceSettings;
  readonly budget: Budget;
  readonly endpoints: Readonly<Record<string, EndpointSettings>>;
  /** The files that the data and rules came from. */
  readonly inputs: readonly InputFile[];
  readonly ontologies: readonly Ontology[];
  readonly warn: (message: string) => void;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** Overrides the configured budget, for this call. */
  readonly budget?: Partial<Budget>;
  readonly onSubquery?: (subquery: TracedSubquery) => void;
}

export interface Call extends Sources {
  readonly allowance: Allowance;
  /** Starts import-by-query on the workspace, within the allowance. */
  inquire(workspace: Workspace): Promise<ImportByQuery>;
}

export { whenBlocking };

/** For work of which a part is of no use. */
export const outOfTime = (budget: Budget): SamewiseError =>
  new SamewiseError(
    'limit-exceeded',
    `the time is up (budget.seconds is ${budget.seconds})`,
    'Raise it in the configuration.',
  );

export async function calling<T>(
  sources: Sources,
  { budget, signal, onSubquery }: CallOptions,
  work: (call: Call) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const allowance = new Allowance({ ...sources.budget, ...budget }, signal);
  const trace =
    onSubquery && ((sent: SentSubquery): void => onSubquery(traced(sent, sources.workspace.prefixes)));
  try {
    return await work({ ...sources, allowance, inquire: (workspace) => workspace.inquire(allowance, trace) });
  } catch (error) {
    throw error instanceof OutOfTime ? outOfTime(allowance.budget) : error;
  } finally {
    allowance.close();
  }
}

export function entityOf(iri: Iri, { store, prefixes }: Workspace): TermId {
  if (typeof iri !== 'string' && (iri as RDF.Term | undefined)?.termType !== 'NamedNode')
    throw new SamewiseError(
      'invalid-term',
      'an entity must be an IRI',
      'Give a string or an RDF/JS NamedNode.',
    );
  return store.terms.iri(typeof iri === 'string' ? prefixes.expand(iri) : iri.value);
}
