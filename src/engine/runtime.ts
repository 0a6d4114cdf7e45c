import { Evaluator } from '../rules/evaluator.js';
import type { Store } from '../store/store.js';
import { Inventions } from './inventions.js';
import { Meter } from './meter.js';
import type { Measures } from '../rules/functions/catalogue.js';
import { compileStoreCall } from './join/inner-patterns.js';
import type { JoinContext } from './join/plan.js';
import { Scorers } from './models/scorers.js';
import { SimilarityIndexes } from './similarity/similarity-join.js';

/** What all the joins on one store share. */
export class Runtime implements JoinContext {
  readonly meter: Meter = new Meter();
  readonly evaluator: Evaluator;
  readonly inventions: Inventions;
  readonly models: Scorers;
  readonly similarityIndexes: SimilarityIndexes;

  /** Why some of the user's rules do not run. */
  readonly omissions: string[] = [];

  constructor(
    readonly store: Store,
    readonly measures: Measures = new Map(),
  ) {
    this.models = new Scorers(store);
    this.evaluator = new Evaluator(
      store.terms,
      measures,
      (call) => (call.model ? this.models.compile(call) : compileStoreCall(call, this)),
      () => this.meter.refuel(),
    );
    this.inventions = new Inventions(store.terms);
    this.similarityIndexes = new SimilarityIndexes(this.evaluator, this.meter);
  }

  /** Why the rules may not have drawn every conclusion from the facts at hand. */
  get gaps(): string[] {
    const blanks =
      'a rule compares blank nodes from two responses of an endpoint, which may or may not be one node';
    return [
      ...this.omissions,
      ...this.inventions.warnings,
      ...(this.evaluator.metUndecidableBlanks ? [blanks] : []),
    ];
  }
}
