/** A model's score of a pair is one event, in either order, however many rules find the pair. */
import { byText } from '../collections.js';
import type { Model } from '../rules/models/model.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type { Event, EventId, Events } from './events.js';

/** Heavy weights round to 1, but no score may pass for a certain fact. */
const ALMOST_CERTAIN = 1 - Number.EPSILON;

class ModelEvent implements Event {
  readonly kind = 'similarity';
  readonly probability: number;

  constructor(
    private readonly model: Model,
    private readonly x: TermId,
    private readonly y: TermId,
    private readonly workspace: Workspace,
  ) {
    this.probability = Math.min(ALMOST_CERTAIN, workspace.runtime.models.scorerOf(model).probability(x, y));
  }

  get label(): string {
    const { prefixes, store } = this.workspace;
    const pair = [this.x, this.y].map((entity) => prefixes.show(store.terms.term(entity))).sort(byText);
    return `model ${this.model.name} on ${pair.join(' and ')}`;
  }
}

export function modelEvent(
  model: Model,
  x: TermId,
  y: TermId,
  workspace: Workspace,
  events: Events,
): EventId[] {
  const key = `${model.name}: ${Math.min(x, y)} ${Math.max(x, y)}`;
  return events.known('similarity', key) ?? events.of(key, new ModelEvent(model, x, y, workspace));
}
