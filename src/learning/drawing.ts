/** Where candidates abound, those of a few entities give the same weights as all, and the rest need not be sought. */
import { groupBy } from '../collections.js';
import type { Candidates } from '../engine/models/candidates.js';
import type { Model } from '../rules/models/model.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { lotsOf } from './population.js';

const ENOUGH_CANDIDATES = 50_000;
/** The entities fall into so many lots, by their values. Past a quarter of them, a sample would save little. */
const LOTS = 128;

export interface Drawn {
  readonly entities: ReadonlySet<TermId>;
  /** Of all pairs, those that hold one of the entities. */
  readonly shareOfPairs: number;
}

/** Finds candidates lot by lot. Nothing if a small share of the entities does not have enough. */
export async function drawEnough(
  model: Model,
  entities: readonly TermId[],
  found: Candidates,
  store: Store,
): Promise<Drawn | undefined> {
  const lots = lotsOf(model, entities, store);
  const byLot = groupBy(entities.keys(), (position) => Math.floor(LOTS * lots[position]!));
  const drawn = new Set<TermId>();
  for (let lot = 0; lot < LOTS / 4; lot++) {
    const some = (byLot.get(lot) ?? []).map((position) => entities[position]!);
    await found.findFor(some);
    for (const entity of some) drawn.add(entity);
    if (found.pairs.size >= ENOUGH_CANDIDATES)
      return { entities: drawn, shareOfPairs: 1 - (1 - drawn.size / entities.length) ** 2 };
  }
  return undefined;
}
