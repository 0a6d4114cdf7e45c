import { FLAG, oneOf, type Resolved, type Table, WEIGHING_OPTIONS } from '../calls/options.js';

/** How scored pairs become links. `ask` and `link` share these, so that they agree. */
export const CLUSTERING_OPTIONS = {
  ...WEIGHING_OPTIONS,
  clusters: {
    flag: '--clusters <method>',
    help: 'how links become clusters',
    kind: oneOf('closure', 'split'),
    default: 'closure',
    isSetting: true,
  },
  /** An entity then has no link within its own data set either. */
  oneToOne: {
    flag: '--one-to-one',
    help: 'give an entity one link into each other data set',
    kind: FLAG,
    isSetting: true,
  },
} satisfies Table;

export interface Policy extends Omit<Resolved<typeof CLUSTERING_OPTIONS>, 'maxBranches'> {
  /** Default: `threshold`. */
  readonly reviewThreshold?: number | undefined;
}
