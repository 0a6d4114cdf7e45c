import { LINK_FORMAT_NAMES } from '../../linking/index.js';
import { VERSION } from '../../package.js';
import { DECISION_KINDS } from '../../reviewing/index.js';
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
import { REVIEW_PATHS, REVIEW_SCHEMAS } from './openapi-review.js';

const GOAL = { type: 'string', enum: ['same', 'different'] };

const SCHEMAS = {
  Answer: record(
    {
      left: TEXT,
      right: TEXT,
      verdict: { type: 'string', enum: ['same', 'different', 'conflict', 'unknown'] },
      complete: {
        ...FLAG,
        description: 'False if anything may have hidden a fact. The warnings then say what.',
      },
      warnings: listOf(TEXT),
      proofs: record({}, { same: ref('Proof'), different: ref('Proof') }),
      nearMisses: listOf(
        record({
          rule: TEXT,
          goal: GOAL,
          missing: listOf(TEXT),
          instead: listOf(TEXT),
          failed: listOf(TEXT),
        }),
      ),
      imports: listOf(record({ fact: ref('Fact'), source: TEXT })),
      stats: record({ requests: COUNT, importedFacts: COUNT }),
    },
    {
      probability: PROBABILITY,
      differentProbability: PROBABILITY,
      lowerBound: FLAG,
      branches: record({}, { same: listOf(ref('Branch')), different: listOf(ref('Branch')) }),
    },
  ),
  Fact: {
    ...record({ subject: TEXT, predicate: TEXT, object: TEXT }),
    description: 'An IRI is plain text. Any other term is in N-Triples syntax.',
  },
  Proof: {
    oneOf: [
      record({ fact: ref('Fact'), source: TEXT }, { probability: PROBABILITY }),
      record(
        { fact: ref('Fact'), rule: TEXT, premises: listOf(ref('Proof')) },
        { probability: PROBABILITY, notes: listOf(TEXT), provedAbove: FLAG },
      ),
    ],
  },
  Branch: record({
    probability: PROBABILITY,
    events: listOf(record({ kind: TEXT, label: TEXT, probability: PROBABILITY })),
    proof: ref('Proof'),
  }),
  Decision: record({ left: ENTITY, right: ENTITY, decision: { type: 'string', enum: DECISION_KINDS } }),
  Failure: record({ error: record({ code: TEXT, message: TEXT }, { hint: TEXT }) }),
};

export const OPENAPI: object = {
  openapi: '3.1.0',
  info: { title: 'Samewise', version: VERSION },
  security: [{}, { token: [] }],
  paths: {
    '/api/ask': {
      get: {
        operationId: 'ask',
        summary: 'Say whether two entities are the same, and prove it.',
        parameters: [
          parameter('left', ENTITY, true),
          parameter('right', ENTITY, true),
          parameter('goal', GOAL),
          parameter('threshold', PROBABILITY),
        ],
        responses: {
          200: { description: 'The answer, which may be incomplete.', content: json('Answer') },
          default: FAILURE,
        },
      },
    },
    '/api/decisions': {
      post: {
        operationId: 'decide',
        summary: 'Accept or reject a link, or undo that.',
        requestBody: { required: true, content: json('Decision') },
        responses: {
          200: { description: 'The decision is on disk.', content: json('Decision') },
          default: FAILURE,
        },
      },
    },
    '/api/links': {
      get: {
        operationId: 'links',
        summary: 'The links, after review. It runs link first, unless that is done.',
        parameters: [parameter('format', { type: 'string', enum: LINK_FORMAT_NAMES, default: 'nt' })],
        responses: {
          200: { description: 'A file in that format.', headers: { 'Samewise-Complete': { schema: FLAG } } },
          default: FAILURE,
        },
      },
    },
    ...REVIEW_PATHS,
  },
  components: {
    schemas: { ...SCHEMAS, ...REVIEW_SCHEMAS },
    securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
  },
};
