import type { CallOptions } from '../calls/call.js';
import { type Given, numberWhere, type Resolved, SHARE, type Table, TEXT } from '../calls/options.js';
import { EVIDENCE_OPTIONS, type Progress } from '../linking/index.js';

export const LEARN_OPTIONS = {
  ...EVIDENCE_OPTIONS,
  gold: {
    flag: '--gold <file>',
    help: 'true links, in any format of "link" (default: the review decisions)',
    kind: TEXT,
  },
  train: {
    flag: '--train <share>',
    help: 'of the gold to fit on; the rest is held out',
    kind: SHARE,
    default: 0.3,
  },
  seed: {
    flag: '--seed <number>',
    help: 'chooses that share',
    kind: numberWhere(Number.isFinite, 'a number'),
    default: 1,
  },
} satisfies Table;

export interface LearnOptions extends CallOptions, Progress, Given<typeof LEARN_OPTIONS> {}

export type LearnRequest = Resolved<typeof LEARN_OPTIONS> & Progress;
