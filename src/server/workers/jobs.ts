/** All that a worker can be asked to do. Inputs and outputs are plain data. */
import pLimit from 'p-limit';
import { unique } from '../../collections.js';
import type { AskOptions } from '../../library/api.js';
import { type Candidate, reconcile, type Row } from '../../reconciling/reconcile.js';
import { answerJson } from '../../asking/answer-json.js';
import type { Link } from '../../linking/evidence.js';
import type { Found } from '../../entities/records.js';
import { isVariable } from '../../rules/rule.js';
import { RDF_TYPE } from '../../terms/vocabulary.js';
import type { Entity, Suggestions } from '../../web/protocol.js';
import type { Desk } from './worker-state.js';
import { explain, recordOf } from '../../reviewing/explanation.js';
import { sparqlReply } from './sparql-reply.js';

const ROWS_AT_ONCE = 5;

export interface PlainLink {
  readonly left: string;
  readonly right: string;
  readonly probability?: number;
}

export interface LinkRun {
  readonly links: readonly PlainLink[];
  readonly review: readonly PlainLink[];
  /** For each conflict, the links that it withholds. */
  readonly conflicts: readonly (readonly PlainLink[])[];
  readonly complete: boolean;
  readonly warnings: readonly string[];
}

async function link(desk: Desk, options: { class?: string; from?: string; to?: string }): Promise<LinkRun> {
  const { links, review, conflicts, complete, warnings } = await desk
    .fresh()
    .link({ ...options, onProgress: desk.onProgress });
  const plain = (some: readonly Link[]): PlainLink[] =>
    some.map(({ left, right, probability }) => ({ left: left.value, right: right.value, probability }));
  return {
    links: plain(links),
    review: plain(review),
    conflicts: conflicts.map(({ withheld }) => plain(withheld)),
    complete,
    warnings,
  };
}

async function search(desk: Desk, { text, limit }: { text: string; limit: number }): Promise<Suggestions> {
  const { items, gaps } = await desk.spending((allowance) => desk.records.search(text, limit, allowance));
  return { entities: items.map(({ iri, name }) => desk.entity(iri, name)), warnings: gaps };
}

/** The properties and classes that the rules read. */
function vocabulary(desk: Desk): { properties: Entity[]; types: Entity[] } {
  const {
    store: { terms },
    program,
    predicatesInUse,
  } = desk.setup.workspace;
  const typing = terms.iri(RDF_TYPE);
  const classes = program.unfolded.flatMap(({ body }) =>
    body.flatMap(({ predicate, args: [, type] }) =>
      predicate === typing && !isVariable(type!) ? [type!] : [],
    ),
  );
  const named = (ids: readonly number[]): Entity[] =>
    unique(ids)
      .filter((id) => terms.isIri(id))
      .map((id) => desk.entity(terms.term(id).value));
  return { properties: named(predicatesInUse), types: named(classes) };
}

export const JOBS = {
  ask: async (
    desk: Desk,
    { left, right, ...options }: { left: string; right: string } & Pick<AskOptions, 'goal' | 'threshold'>,
  ): Promise<string> => answerJson(await desk.remembering.ask(left, right, options)),
  entities: (desk: Desk, iris: readonly string[]): Entity[] => iris.map((iri) => desk.entity(iri)),
  reconcile: (desk: Desk, rows: readonly Row[]): Promise<Found<Candidate>[]> =>
    desk.spending((allowance) =>
      pLimit(ROWS_AT_ONCE).map(rows, (row) => reconcile(row, desk.setup, desk.records, allowance)),
    ),
  explain,
  record: recordOf,
  search,
  vocabulary,
  link,
  sparql: sparqlReply,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
