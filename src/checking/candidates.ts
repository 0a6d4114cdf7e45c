/** Tries the joins between two subjects together: one join finds candidate pairs, and the others test them. */
import { entryOf, unique } from '../collections.js';
import type { TermText } from '../terms/term-text.js';
import { spread, SUBJECT } from './holders.js';
import type { Trial, ValuePair } from './trial.js';

export interface Candidates {
  /** The join that found them. */
  readonly anchor: Trial;
  readonly tried: number;
  /** For how many of them every join holds. */
  readonly agreeing: number;
  readonly isExhaustive: boolean;
  /** Another join's values, for the candidates that fail it. */
  readonly failures: ReadonlyMap<Trial, readonly ValuePair[]>;
}

const MOST_PAIRS = 100;

function pairsBy(trial: Trial): { pairs: ValuePair[]; values: number; isAll: boolean } {
  const { met, owners } = trial;
  // A value that many share pairs entities at random.
  const telling = met.filter((value) => {
    const { length } = trial.subjectsOf(value);
    return length > 0 && length * owners.get(value)!.length <= MOST_PAIRS;
  });
  const pairs = telling.flatMap((value) =>
    owners
      .get(value)!
      .flatMap((entity) => trial.subjectsOf(value).map((other): ValuePair => [entity, other])),
  );
  return { pairs, values: telling.length, isAll: telling.length === met.length };
}

/** The trials also learn the candidates' values, which shows spellings that no guess would have found. */
export async function tryTogether(trials: readonly Trial[]): Promise<Candidates | undefined> {
  const [best] = trials
    .map((anchor) => ({ anchor, ...pairsBy(anchor) }))
    .filter(({ values }) => values > 0)
    .sort((one, other) => one.pairs.length / one.values - other.pairs.length / other.values);
  if (!best || trials.length < 2) return undefined;
  const { anchor, isAll } = best;
  const pairs = spread(best.pairs, MOST_PAIRS);
  const [failed, unanswered] = [new Set<ValuePair>(), new Set<ValuePair>()];
  const failures = new Map<Trial, ValuePair[]>();
  for (const trial of trials.filter((each) => each !== anchor)) {
    const found = await trial.holder.lookUp(SUBJECT, unique(pairs.map(([, other]) => other)));
    const valuesOf = new Map<TermText, TermText[]>();
    for (const [value, entities] of trial.owners)
      for (const entity of entities) entryOf(valuesOf, entity, () => []).push(value);
    for (const pair of pairs) {
      const [entity, other] = pair;
      const stated = found.get(other);
      if (stated === undefined || stated === 'many') {
        unanswered.add(pair);
        continue;
      }
      const theirs = stated.flatMap((value) => trial.see(value, [other]) ?? []);
      const ours = valuesOf.get(entity) ?? [];
      if (ours.some((value) => theirs.includes(trial.counterpartOf(value)!))) continue;
      failed.add(pair);
      if (ours[0] && theirs[0]) entryOf(failures, trial, () => []).push([ours[0], theirs[0]]);
    }
  }
  const tried = pairs.filter((pair) => !unanswered.has(pair));
  if (tried.length === 0) return undefined;
  return {
    anchor,
    tried: tried.length,
    agreeing: tried.filter((pair) => !failed.has(pair)).length,
    isExhaustive: anchor.isExhaustive && isAll && tried.length === best.pairs.length,
    failures,
  };
}
