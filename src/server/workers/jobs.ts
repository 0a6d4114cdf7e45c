/** All that a worker can be asked to do. Inputs and outputs are plain data. */
import { answerJson, type AskOptions } from '../../asking/index.js';
import { calling } from '../../calls/call.js';
import { type Decision, entityView, explain, recordOf, withRowValues } from '../../reviewing/index.js';
import type { Entity, EntityRecord, Explanation, Suggestions } from '../../web/protocol.js';
import { RECONCILIATION_JOBS } from './reconciliation-jobs.js';
import type { REVIEW_JOBS } from './review-jobs.js';
import { sparqlReply } from './sparql-reply.js';
import type { WorkerState } from './worker-state.js';

export const JOBS = {
  ask: async (
    state: WorkerState,
    { left, right, ...options }: { left: string; right: string } & AskOptions,
  ): Promise<string> => answerJson(await state.remembering.ask(left, right, options)),
  entities: ({ records }: WorkerState, iris: readonly string[]): Entity[] =>
    iris.map((iri) => entityView(iri, records)),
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
  withRowValues: ({ setup }: WorkerState, decision: Decision): Decision =>
    withRowValues(decision, setup.workspace.store),
  sparql: sparqlReply,
  ...RECONCILIATION_JOBS,
};

type Jobs = typeof JOBS & typeof REVIEW_JOBS;

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;
