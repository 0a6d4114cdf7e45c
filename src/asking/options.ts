import type { CallOptions } from '../calls/call.js';
import { FLAG, type Given, oneOf, type Resolved, type Table } from '../calls/options.js';
import { CLUSTERING_OPTIONS } from '../clustering/options.js';

export const ASK_OPTIONS = {
  goal: {
    flag: '--goal <goal>',
    help: 'ask only this, which imports less',
    kind: oneOf('same', 'different'),
  },
  web: {
    flag: '--no-web',
    help: 'do not use the rule set "web" where there are no rules',
    kind: FLAG,
    default: true,
    isSetting: true,
  },
  ...CLUSTERING_OPTIONS,
} satisfies Table;

export interface AskOptions extends CallOptions, Given<typeof ASK_OPTIONS> {}

export type AskRequest = Resolved<typeof ASK_OPTIONS>;
