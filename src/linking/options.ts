import type { CallOptions } from '../calls/call.js';
import {
  FLAG,
  type Given,
  IRI,
  type Kind,
  pick,
  type Resolved,
  SHARE,
  type Table,
  TEXT,
} from '../calls/options.js';
import { CLUSTERING_OPTIONS } from '../clustering/options.js';

const WEIGHTS: Kind<Readonly<Record<string, number>>> = {
  wanted: SHARE.wanted,
  accepts: (weights) => Object.values(weights).every((weight) => SHARE.accepts!(weight)),
  parse: (text, earlier) => {
    const split = text.lastIndexOf('=');
    return { ...earlier, [text.slice(0, split)]: SHARE.parse!(split < 0 ? '' : text.slice(split + 1)) };
  },
};

/** Those that say which links are possible, and what a gold judges. `learn` takes them too. */
export const EVIDENCE_OPTIONS = {
  class: { flag: '--class <class>', help: 'link only the entities of this class', kind: IRI },
  /** Default: the local data, or else the first endpoint. */
  from: { flag: '--from <endpoint>', help: 'take the entities from this endpoint', kind: TEXT },
  to: {
    flag: '--to <target>',
    help: 'only the links into this endpoint, or to IRIs that begin so',
    kind: TEXT,
    isSetting: true,
  },
  partialGold: {
    flag: '--partial-gold',
    help: 'the gold is a sample: judge only the entities that it names',
    kind: FLAG,
  },
  saveProvenance: {
    flag: '--save-provenance <file>',
    help: 'keep the provenance of every possible link',
    kind: TEXT,
  },
  provenance: {
    flag: '--provenance <file>',
    help: 'use what "link --save-provenance" saved, and do not reason',
    kind: TEXT,
  },
  ...pick(CLUSTERING_OPTIONS, 'clusters', 'oneToOne', 'maxBranches'),
} satisfies Table;

export const LINK_OPTIONS = {
  ...EVIDENCE_OPTIONS,
  gold: { flag: '--gold <file>', help: 'score against these true links, in any of the formats', kind: TEXT },
  threshold: CLUSTERING_OPTIONS.threshold,
  /** Default: `threshold`. */
  reviewThreshold: {
    flag: '--review-threshold <probability>',
    help: 'to offer a link for review',
    kind: SHARE,
    isSetting: true,
  },
  /** By rule name. */
  weights: {
    flag: '--weight <rule=probability>',
    help: "in the place of the rule's own; repeatable",
    kind: WEIGHTS,
  },
} satisfies Table;

const NAMES: Kind<readonly string[]> = {
  wanted: 'a property',
  parse: (text, earlier = []) => [...earlier, text],
};

export const TABLE_OPTIONS = {
  /** Properties, or columns of a table that is the target. */
  add: {
    flag: '--add <property>',
    help: "a column with the target's values, in the table; repeatable",
    kind: NAMES,
  },
} satisfies Table;

export interface Progress {
  readonly onProgress?: (done: number, total: number) => void;
}

export interface LinkOptions extends CallOptions, Progress, Given<typeof LINK_OPTIONS> {}

export interface TableOptions extends LinkOptions, Given<typeof TABLE_OPTIONS> {}

export type EvidenceRequest = Resolved<typeof EVIDENCE_OPTIONS> & Progress;
export type LinkRequest = Resolved<typeof LINK_OPTIONS> & Progress;
