import type { CallOptions } from '../calls/call.js';
import { type Given, oneOf, type Table } from '../calls/options.js';

export const QUERY_OPTIONS = {
  method: {
    flag: '--method <method>',
    help: 'for existential rules (default: one that ends)',
    kind: oneOf('chase', 'rewriting', 'split', 'tree'),
  },
} satisfies Table;

export interface QueryOptions extends CallOptions, Given<typeof QUERY_OPTIONS> {
  /** For messages. */
  readonly name?: string;
  readonly baseIri?: string;
}

export const RESULT_FORMATS = ['json', 'csv', 'tsv', 'table', 'xml'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];
