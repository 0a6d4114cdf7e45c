/** The measures by name. Each takes a text as the data has it, and folds it itself. */
import { CODE } from './codes.js';
import { Cosine } from './cosine.js';
import { DATE } from './dates.js';
import { jaroWinkler, levenshtein } from './edits.js';
import { folded } from './folding.js';
import { NUMBER } from './numbers.js';
import { gramsOf, jaccard, tokensOf } from './overlap.js';
import { PERSON_NAME } from './person-names.js';
import { PHONETIC } from './phonetic.js';
import type { Corpus, Measure } from './prepared.js';

export type { Corpus, Measure };

const onFolded = (compare: (one: string, other: string) => number): Measure<string> => ({
  prepare: (text) => folded(text) || undefined,
  compare,
});

const afterFolding = <Prepared>(measure: Measure<Prepared>): Measure<Prepared> => ({
  ...measure,
  prepare: (text) => measure.prepare(folded(text)),
});

const MEASURES = new Map<string, (corpus: Corpus) => Measure>(
  Object.entries({
    exact: (): Measure => onFolded((one, other) => (one === other ? 1 : 0)),
    jaroWinkler: (): Measure => onFolded(jaroWinkler),
    levenshtein: (): Measure => onFolded(levenshtein),
    tokenJaccard: (): Measure => afterFolding(jaccard(tokensOf)),
    qgramJaccard: (): Measure => afterFolding(jaccard(gramsOf)),
    tokenCosine: (corpus: Corpus): Measure => new Cosine('tokenCosine', corpus),
    gramCosine: (corpus: Corpus): Measure => new Cosine('gramCosine', corpus),
    personName: (): Measure => PERSON_NAME,
    phonetic: (): Measure => PHONETIC,
    date: (): Measure => DATE,
    number: (): Measure => NUMBER,
    code: (): Measure => CODE,
  }),
);

export const MEASURE_NAMES: readonly string[] = [...MEASURES.keys()];

/** `corpus` is for the measures that weigh by frequency. It is called at most once, when the first text is prepared. */
export function measureNamed(name: string, corpus: Corpus): Measure | undefined {
  return MEASURES.get(name)?.(corpus);
}
