/** All that a worker can be asked to do. Inputs and outputs are plain data. */
import pLimit from 'p-limit';
import { answerJson, type AskOptions } from '../../asking/index.js';
import { calling } from '../../calls/call.js';
import type { Given } from '../../calls/options.js';
import type { Found } from '../../entities/records.js';
import type { LINK_OPTIONS } from '../../linking/index.js';
import { type Candidate, reconcile, type Row, vocabularyOf } from '../../reconciling/index.js';
import {
  type Decision,
  entityView,
  explain,
  type Linked,
  recordOf,
  withRowValues,
} from '../../reviewing/index.js';
import type { Entity, EntityRecord, Explanation, Suggestions } from '../../web/protocol.js';
import { sparqlReply } from './sparql-reply.js';
import type { WorkerState } from './worker-state.js';

const ROWS_AT_ONCE = 5;

export const JOBS = {
  ask: async (
    state: WorkerState,
    { left, right, ...options }: { left: string; right: string } & AskOptions,
  ): Promise<string> => answerJson(await state.remembering.ask(left, right, options)),
  entities: ({ records }: WorkerState, iris: readonly string[]): Entity[] =>
    iris.map((iri) => entityView(iri, records)),
  reconcile: ({ setup, asking, records }: WorkerState, rows: readonly Row[]): Promise<Found<Candidate>[]> =>
    calling(setup, {}, (call) =>
      pLimit(ROWS_AT_ONCE).map(rows, (row) => reconcile(row, asking, records, call)),
    ),
  explain: (
    { setup, asking, records }: WorkerState,
    question: { left: string; right: string },
  ): Promise<Explanation> =>
    calling(setup, {}, (call) => explain(question, asking, setup.decisions, records, call)),
  record: ({ setup, records }: WorkerState, text: string): Promise<EntityRecord> =>
    calling(setup, {}, (call) => recordOf(text, records, call)),
  async search(
    { setup, records }: WorkerState,
    { text, limit }: { text: string; limit: number },
  ): Promise<Suggestions> {
    const { items, gaps } = await calling(setup, {}, ({ allowance }) =>
      records.search(text, limit, allowance),
    );
    return { entities: items.map(({ iri, name }) => entityView(iri, records, name)), warnings: gaps };
  },
  vocabulary({ setup, records }: WorkerState): { properties: Entity[]; types: Entity[] } {
    const { properties, types } = vocabularyOf(setup.workspace);
    const views = (iris: readonly string[]): Entity[] => iris.map((iri) => entityView(iri, records));
    return { properties: views(properties), types: views(types) };
  },
  async link(state: WorkerState, options: Given<typeof LINK_OPTIONS>): Promise<Linked> {
    const { links, review, conflicts, complete, warnings } = await state
      .fresh()
      .link({ ...options, onProgress: state.onProgress });
    return { links, review, conflicts: conflicts.map(({ withheld }) => ({ withheld })), complete, warnings };
  },
  withRowValues: ({ setup }: WorkerState, decision: Decision): Decision =>
    withRowValues(decision, setup.workspace.store),
  sparql: sparqlReply,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
