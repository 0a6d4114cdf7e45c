import type { CallOptions } from '../calls/call.js';
import { COUNT, FLAG, type Given, IRIS, oneOf, type Table, WHOLE } from '../calls/options.js';
import { PRESERVED } from './prism.js';

export const BOUNDED_OPTIONS = {
  roots: { flag: '--root <entity...>', help: 'where the paths start', kind: IRIS },
  properties: { flag: '--property <property...>', help: 'what they follow', kind: IRIS },
  depth: { flag: '--depth <steps>', help: 'how far', kind: COUNT },
  direction: {
    flag: '--direction <direction>',
    help: 'of the paths',
    kind: oneOf('out', 'in', 'both'),
    default: 'out',
  },
  labels: { flag: '--labels', help: 'keep labels', kind: FLAG },
  restrictions: { flag: '--restrictions', help: 'take subClassOf [ someValuesFrom ] as an edge', kind: FLAG },
  maxUnfoldings: {
    flag: '--max-unfoldings <number>',
    help: 'the budget for its rules',
    kind: WHOLE,
    default: 100_000,
  },
} satisfies Table;

export const PRISM_OPTIONS = {
  /** A bare name stands for any with that local name. */
  signature: { flag: '--signature <term...>', help: 'classes and properties', kind: IRIS },
  preserve: { flag: '--preserve <kind>', help: 'what must still follow', kind: oneOf(...PRESERVED) },
} satisfies Table;

type Bounded = Given<typeof BOUNDED_OPTIONS>;

export type BoundedModuleOptions = CallOptions &
  Bounded &
  Required<Pick<Bounded, 'roots' | 'properties' | 'depth'>>;

export interface PrismModuleOptions
  extends Pick<CallOptions, 'signal'>, Required<Given<typeof PRISM_OPTIONS>> {}
