import pLimit from 'p-limit';
import { calling } from '../../calls/call.js';
import type { Found } from '../../entities/records.js';
import { SamewiseError } from '../../errors.js';
import {
  type Candidate,
  Catalogue,
  defaultTypes,
  extend,
  type Extension,
  type ExtensionQuery,
  type Item,
  type Preview,
  previewOf,
  proposeProperties,
  reconcile,
  type Row,
  suggestEntities,
  suggestProperties,
  suggestTypes,
} from '../../reconciling/index.js';
import type { Failure } from '../../web/protocol.js';
import type { WorkerState } from './worker-state.js';

const ROWS_AT_ONCE = 10;

const catalogues = new WeakMap<WorkerState, Catalogue>();

function catalogueOf(state: WorkerState): Catalogue {
  if (!catalogues.has(state))
    catalogues.set(state, new Catalogue(state.setup.workspace, state.setup.settings));
  return catalogues.get(state)!;
}

export interface Sought {
  readonly text: string;
  /** Entities that have just been matched. */
  readonly examples: readonly string[];
}

const choosing =
  (choose: typeof suggestTypes) =>
  (state: WorkerState, { text, examples }: Sought): Promise<Item[]> =>
    calling(state.setup, {}, ({ allowance }) => choose(text, examples, catalogueOf(state), allowance));

export const RECONCILIATION_JOBS = {
  /** Each row has a budget of its own, and gives what it has by the deadline of the batch. */
  reconcile(
    state: WorkerState,
    { rows, deadline }: { rows: readonly Row[]; deadline: number },
  ): Promise<(Found<Candidate> | Failure)[]> {
    const { setup, asking } = state;
    const [catalogue, decisions] = [catalogueOf(state), setup.decisions.all];
    return pLimit(ROWS_AT_ONCE).map(rows, async (row) => {
      const seconds = Math.min(setup.budget.seconds, Math.floor((deadline - Date.now()) / 100) / 10);
      if (seconds <= 0)
        return { items: [], gaps: ['the time is up; send fewer queries, or raise --max-seconds'] };
      try {
        return await calling(setup, { budget: { seconds } }, (call) =>
          reconcile(row, asking, decisions, catalogue, call),
        );
      } catch (error) {
        if (!(error instanceof SamewiseError)) throw error;
        return { error: { code: error.code, message: error.message, hint: error.hint } };
      }
    });
  },
  extend: (state: WorkerState, query: ExtensionQuery): Promise<Extension> =>
    calling(state.setup, {}, ({ allowance }) => extend(query, catalogueOf(state), allowance)),
  preview: (state: WorkerState, id: string): Promise<Preview> =>
    calling(state.setup, {}, ({ allowance }) => previewOf(id, catalogueOf(state), allowance)),
  outline(state: WorkerState): { types: Item[]; namespace: string | undefined } {
    const catalogue = catalogueOf(state);
    return { types: defaultTypes(catalogue), namespace: catalogue.namespaces[0] };
  },
  suggestEntities: (state: WorkerState, { text, limit }: { text: string; limit: number }): Promise<Item[]> =>
    calling(state.setup, {}, ({ allowance }) => suggestEntities(text, limit, catalogueOf(state), allowance)),
  suggestTypes: choosing(suggestTypes),
  suggestProperties: choosing(suggestProperties),
  proposeProperties: choosing(proposeProperties),
};
