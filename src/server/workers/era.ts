import type { Given } from '../../calls/options.js';
import type { LINK_OPTIONS } from '../../linking/index.js';
import type { Decision, Tuning } from '../../reviewing/index.js';

/** While one era lasts, a worker may keep its tables. */
export interface Era {
  readonly number: number;
  readonly decisions: readonly Decision[];
  readonly tuning: Tuning | undefined;
  /** Its threshold holds for questions too. */
  readonly linking: Given<typeof LINK_OPTIONS>;
}
