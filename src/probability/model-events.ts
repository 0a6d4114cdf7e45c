/** A model's score of a pair is one event, in either order, however many rules find the pair. */
import { byText } from '../collections.js';
import type { Scorer } from '../engine/models/scorer.js';
import type { Model } from '../rules/models/model.js';
import type { Workspace } from '../sources/workspace.js';
import { Relation } from '../store/relation.js';
import type { TermId } from '../terms/dictionary.js';
import { IntList } from '../terms/int-list.js';
import type { Event, EventId, Events } from './events.js';

/** Heavy weights round to 1, but no score may pass for a certain fact. */
const ALMOST_CERTAIN = 1 - Number.EPSILON;

class ModelEvent implements Event {
  readonly kind = 'similarity';

  constructor(
    private readonly source: ModelEvents,
    private readonly x: TermId,
    private readonly y: TermId,
    readonly probability: number,
  ) {}

  get label(): string {
    const { model, workspace } = this.source;
    const { prefixes, store } = workspace;
    const pair = [this.x, this.y].map((entity) => prefixes.show(store.terms.term(entity))).sort(byText);
    return `model ${model.name} on ${pair.join(' and ')}`;
  }
}

export const isModelEvent = (event: Event): boolean => event instanceof ModelEvent;

/** The events of one model. */
export class ModelEvents {
  private readonly pairs = new Relation(2);
  /** For each row of `pairs`. */
  private readonly ids = new IntList();
  private readonly pair = new Int32Array(2);
  private readonly scorer: Scorer;

  constructor(
    readonly model: Model,
    readonly workspace: Workspace,
    private readonly events: Events,
  ) {
    this.scorer = workspace.runtime.models.scorerOf(model);
  }

  of(x: TermId, y: TermId): EventId {
    const { pair, ids } = this;
    pair[0] = Math.min(x, y);
    pair[1] = Math.max(x, y);
    const row = this.pairs.insert(pair);
    if (row === ids.length) {
      const probability = Math.min(ALMOST_CERTAIN, this.scorer.probability(x, y));
      ids.push(this.events.add(new ModelEvent(this, x, y, probability)));
    }
    return ids.at(row);
  }
}
