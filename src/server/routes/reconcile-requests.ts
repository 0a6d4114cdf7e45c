/** The queries of the Reconciliation Service API 0.2, checked. */
import { HTTPException } from 'hono/http-exception';
import * as v from 'valibot';
import { ANY_TYPE, type ExtensionQuery, type Row } from '../../reconciling/index.js';
import type { Failure } from '../../web/protocol.js';
import { checked, parsedJson } from '../requests.js';

const LARGEST_BATCH = 500;
const [DEFAULT_CANDIDATES, MOST_CANDIDATES] = [5, 100];
const [MOST_IDS, MOST_PROPERTIES] = [5000, 100];

const VALUE = v.union(
  [v.string(), v.number(), v.boolean(), v.object({ id: v.string(), name: v.nullish(v.string()) })],
  'expected text, a number, a boolean or an entity',
);
const QUERY = v.pipe(
  v.object({
    query: v.nullish(v.string()),
    type: v.nullish(v.union([v.string(), v.array(v.string())])),
    type_strict: v.nullish(v.string()),
    limit: v.nullish(v.pipe(v.number(), v.integer(), v.minValue(1))),
    properties: v.nullish(
      v.array(v.object({ pid: v.string(), v: v.nullish(v.union([VALUE, v.array(VALUE)])) })),
    ),
  }),
  v.check(
    ({ query, properties }) => typeof query === 'string' || Boolean(properties?.length),
    'give "query" or "properties"',
  ),
);

/** A form gives a number as text. */
export const COUNT = v.pipe(
  v.union([v.string(), v.number()]),
  v.transform(Number),
  v.integer('expected a whole number'),
  v.minValue(0),
);

const SETTINGS = v.object({
  limit: v.nullish(COUNT, 0),
  content: v.nullish(v.picklist(['literal', 'id']), 'literal'),
});
const EXTENSION = v.object({
  ids: v.pipe(v.array(v.string()), v.maxLength(MOST_IDS, `send at most ${MOST_IDS} at once`)),
  properties: v.pipe(
    v.array(v.object({ id: v.string(), settings: v.nullish(SETTINGS, {}) })),
    v.maxLength(MOST_PROPERTIES, `send at most ${MOST_PROPERTIES} at once`),
  ),
});

export const PROPERTY_SETTINGS = [
  {
    name: 'limit',
    label: 'Limit',
    type: 'number',
    default: 0,
    help_text: 'The most values for one row, or 0 for all',
  },
  {
    name: 'content',
    label: 'Content',
    type: 'select',
    default: 'literal',
    help_text: 'How to give a value that is an entity',
    choices: [
      { value: 'literal', name: 'As a matched cell' },
      { value: 'id', name: 'As its id' },
    ],
  },
];

function rowOf(given: unknown): Row | Failure {
  try {
    const { query, type, type_strict: strictness, limit, properties } = checked(QUERY, given);
    return {
      name: query ?? undefined,
      types: [type ?? []].flat().filter((id) => id !== '' && id !== ANY_TYPE.id),
      needsAllTypes: strictness === 'all',
      cells: (properties ?? []).flatMap(({ pid, v: values }) =>
        [values ?? []].flat().map((value) => [pid, value] as const),
      ),
      limit: Math.min(limit ?? DEFAULT_CANDIDATES, MOST_CANDIDATES),
    };
  } catch (error) {
    if (!(error instanceof HTTPException)) throw error;
    return { error: { code: `http-${error.status}`, message: error.message } };
  }
}

/** By their keys. */
export function batchIn(text: string): Map<string, Row | Failure> {
  const given = parsedJson(text);
  if (!(given instanceof Object) || Array.isArray(given))
    throw new HTTPException(400, { message: '"queries" must be an object with a query under each key' });
  const batch = Object.entries(given);
  if (batch.length > LARGEST_BATCH)
    throw new HTTPException(413, { message: `send at most ${LARGEST_BATCH} queries at once` });
  return new Map(batch.map(([key, query]) => [key, rowOf(query)]));
}

export const extensionIn = (text: string): ExtensionQuery => checked(EXTENSION, parsedJson(text));
