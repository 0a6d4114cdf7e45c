import {
  COUNT,
  ENTITY,
  FAILURE,
  FLAG,
  json,
  listOf,
  parameter,
  PROBABILITY,
  record,
  ref,
  TEXT,
} from './openapi-parts.js';
import { EXPORT_FORMATS, ROW_ACTIONS, ROW_FILTERS } from './review.js';

const oneOf = (...names: readonly string[]): object => ({ type: 'string', enum: names });

const STATUSES = ['linked', 'review', 'conflict', 'none', 'incomplete'];
const BITS = { type: 'number', description: 'The odds are 2 to the sum of the prior and the weights.' };
const SHOWN = { iri: TEXT, short: TEXT, cells: listOf(record({ column: TEXT, value: TEXT })) };
const CANDIDATES = listOf(ref('RowCandidate'));
const FILTER = { status: oneOf(...ROW_FILTERS), rule: TEXT };

export const REVIEW_SCHEMAS: Readonly<Record<string, object>> = {
  Overview: record(
    {
      state: oneOf('idle', 'running', 'done', 'failed'),
      progress: record({ done: COUNT, total: COUNT }),
      complete: FLAG,
      warnings: listOf(TEXT),
    },
    {
      summary: record({
        isDeduplicating: FLAG,
        hasTable: FLAG,
        canRefit: FLAG,
        rows: COUNT,
        statuses: record(Object.fromEntries(STATUSES.map((status) => [status, COUNT]))),
        open: COUNT,
        decided: COUNT,
        rules: listOf(record({ rule: TEXT, rows: COUNT })),
        histogram: { ...listOf(COUNT), description: 'The undecided rows, in equal bins of probability.' },
        threshold: PROBABILITY,
        reviewThreshold: PROBABILITY,
      }),
    },
  ),
  RowCandidate: record(
    {
      ...SHOWN,
      state: oneOf('linked', 'review', 'conflict', 'unlikely', 'rejected'),
      fields: listOf(
        record(
          { field: TEXT, agreement: oneOf('same', 'similar', 'different', 'missing') },
          { left: TEXT, right: TEXT, level: TEXT, similarity: PROBABILITY, weight: BITS },
        ),
      ),
    },
    {
      name: TEXT,
      decision: oneOf('accept', 'reject'),
      probability: PROBABILITY,
      rule: TEXT,
      objection: TEXT,
      prior: BITS,
    },
  ),
  Row: record(
    { ...SHOWN, status: oneOf(...STATUSES), isDecided: FLAG, candidates: CANDIDATES, more: COUNT },
    { name: TEXT, cluster: record({ size: COUNT, members: CANDIDATES }) },
  ),
  RowPage: record({ total: COUNT, offset: COUNT, rows: listOf(ref('Row')) }),
  FoundCandidates: record({ candidates: CANDIDATES, warnings: listOf(TEXT) }),
  RowDecided: record({ row: ref('Row'), overview: ref('Overview') }),
  FilterDecided: record({ rows: COUNT, overview: ref('Overview') }),
  Refitted: record({ message: TEXT, overview: ref('Overview') }),
};

function operation(operationId: string, summary: string, result?: string): object {
  const success = result
    ? { description: result, content: json(result) }
    : { description: 'A file in that format.' };
  return { operationId, summary, responses: { 200: success, default: FAILURE } };
}

const get = (described: object, ...parameters: object[]): object => ({ get: { ...described, parameters } });
const post = (described: object, schema?: object): object => ({
  post: {
    ...described,
    requestBody: schema && { required: true, content: { 'application/json': { schema } } },
  },
});

export const REVIEW_PATHS: Readonly<Record<string, object>> = {
  '/api/review': get(operation('overview', 'The state of the run, and its counts.', 'Overview')),
  '/api/review/run': post(operation('run', 'Start the run, and do not wait for it.', 'Overview')),
  '/api/review/rows': get(
    operation('rows', 'Rows with their candidates, the least sure first.', 'RowPage'),
    ...Object.entries({ ...FILTER, offset: COUNT, limit: COUNT }).map(([name, schema]) =>
      parameter(name, schema),
    ),
  ),
  '/api/review/row': get(operation('row', 'One row.', 'Row'), parameter('iri', ENTITY, true)),
  '/api/review/search': get(
    operation('search', 'Other candidates for a row, by name or IRI.', 'FoundCandidates'),
    parameter('row', ENTITY, true),
    parameter('text', TEXT, true),
  ),
  '/api/review/decide': post(
    operation('decideRow', 'Decide on a row.', 'RowDecided'),
    record({ row: ENTITY, action: oneOf(...ROW_ACTIONS) }, { candidate: ENTITY }),
  ),
  '/api/review/decide-all': post(
    operation('decideAll', 'Accept or undo each row of a filter.', 'FilterDecided'),
    record({ action: oneOf('accept', 'undo') }, FILTER),
  ),
  '/api/review/threshold': post(
    operation('threshold', 'Set the threshold.', 'Overview'),
    record({ threshold: PROBABILITY }),
  ),
  '/api/review/refit': post(
    operation('refit', 'Fit the weights anew on the decisions.', 'Refitted'),
    record({}),
  ),
  '/api/review/export': get(
    operation('export', 'The linked table, or the links.'),
    parameter('format', oneOf(...EXPORT_FORMATS), true),
  ),
};
