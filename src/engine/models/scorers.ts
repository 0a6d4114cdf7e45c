import { entryOf } from '../../collections.js';
import type { Compiled } from '../../rules/evaluator.js';
import { truth } from '../../rules/functions/value.js';
import type { Field, Model } from '../../rules/models/model.js';
import { type Arg, type Call, SCORED } from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import { valueIn } from '../join/query.js';
import { FieldValues } from './field-values.js';
import { Scorer } from './scorer.js';

/** The scorers of one store. Models that differ only in their numbers share the prepared values. */
export class Scorers {
  private readonly byModel = new Map<Model, Scorer>();
  /** In a snapshot, each rule has its own copy of a model. */
  private readonly byContent = new Map<string, Scorer>();
  private readonly values = new Map<string, FieldValues>();

  constructor(private readonly store: Store) {}

  scorerOf(model: Model): Scorer {
    const valuesOf = (field: Field): FieldValues =>
      entryOf(
        this.values,
        JSON.stringify([field.left, field.right, field.measure]),
        () => new FieldValues(field, this.store),
      );
    const newScorer = (): Scorer => new Scorer(model, model.fields.map(valuesOf), this.store);
    return entryOf(this.byModel, model, () => entryOf(this.byContent, JSON.stringify(model), newScorer));
  }

  /** A condition that carries a model. Unless it is `SCORED`, it is only there to have the fields fetched. */
  compile({ name, model, args }: Call): Compiled {
    const [x, y] = args as [Arg, Arg];
    if (name !== SCORED) return (frame) => truth(valueIn(frame, x) !== valueIn(frame, y));
    const scorer = this.scorerOf(model!);
    return (frame) => truth(scorer.admits(valueIn(frame, x), valueIn(frame, y)));
  }
}
