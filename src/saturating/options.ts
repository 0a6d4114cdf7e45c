import type { CallOptions } from '../calls/call.js';
import {
  FLAG,
  type Given,
  oneOf,
  type Resolved,
  SHARE,
  type Table,
  WEIGHING_OPTIONS,
} from '../calls/options.js';
import type { Budget } from '../engine/remote.js';

export const SATURATE_OPTIONS = {
  onlyNew: { flag: '--new', help: 'write only the derived facts', kind: FLAG },
  generalised: {
    flag: '--generalised',
    help: 'keep what RDF cannot say, such as a fact about a literal',
    kind: FLAG,
  },
  chase: {
    flag: '--chase <variant>',
    help: 'for existential rules',
    kind: oneOf('restricted', 'skolem'),
    default: 'restricted',
  },
  threshold: {
    flag: '--threshold <probability>',
    help: 'leave out the facts that are less likely',
    kind: SHARE,
    default: 0,
  },
  maxBranches: WEIGHING_OPTIONS.maxBranches,
} satisfies Table;

type Bounds = Pick<CallOptions, 'signal'> & Partial<Pick<Budget, 'inventedNodes'>>;

export interface SaturateOptions extends Bounds, Given<typeof SATURATE_OPTIONS> {}

export type SaturateRequest = Resolved<typeof SATURATE_OPTIONS> & Bounds;
