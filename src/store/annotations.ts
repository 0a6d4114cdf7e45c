/**
 * `:a :p :b {| sw:probability 0.8 |}` is read as a reifier with two facts. They are about the data and not part
 * of it, so they move to a table, where no rule sees them.
 */
import type { TermId } from '../terms/dictionary.js';
import { blankText, iriText, literalText, toText } from '../terms/term-text.js';
import { PROBABILITY, REIFIES } from '../terms/vocabulary.js';
import type { Relation } from './relation.js';
import type { Store, Triple } from './store.js';

export interface Annotation {
  readonly fact: Triple;
  readonly reifier: TermId;
  readonly probability: number;
  readonly source: string;
}

const TABLE = blankText('table_probabilities');

const tableIn = ({ tables, terms }: Store): Relation | undefined => tables.get(terms.find(TABLE));

export const hasUncertainFacts = (store: Store): boolean => Boolean(tableIn(store)?.size);

/** Once all data is read. A reified triple with a probability counts as stated, as an annotated one does. */
export function setAnnotationsAside(store: Store): void {
  const { terms } = store;
  const [probability, reifies] = [terms.find(iriText(PROBABILITY)), terms.find(iriText(REIFIES))];
  const annotated = store.properties.get(probability);
  const reifiers = new Set<TermId>();
  for (let row = 0; annotated && row < annotated.size; row++) {
    const reifier = annotated.at(row, 0);
    for (const quoted of store.objectsOf(reifier, reifies).map((term) => terms.term(term))) {
      if (quoted.termType !== 'Quad') continue;
      const [subject, predicate, object] = [quoted.subject, quoted.predicate, quoted.object].map((term) =>
        terms.intern(toText(term)),
      ) as [TermId, TermId, TermId];
      store.timeline.begin(annotated.history.causeOf(row));
      store.state(subject, predicate, object);
      store
        .table(terms.intern(TABLE), 5)
        .insert(Int32Array.of(subject, predicate, terms.canonical(object), reifier, annotated.at(row, 1)));
      reifiers.add(reifier);
    }
  }
  if (reifiers.size > 0) for (const predicate of [probability, reifies]) store.forget(predicate, reifiers);
}

export function probabilityAnnotations(store: Store): Annotation[] {
  const table = tableIn(store);
  return Array.from({ length: table?.size ?? 0 }, (_, row): Annotation => {
    const [subject, predicate, object, reifier, value] = table!.tuple(row);
    return {
      fact: [subject!, predicate!, object!],
      reifier: reifier!,
      probability: Number(store.terms.term(value!).value),
      source: store.sourceOf(table!.history.causeOf(row))!,
    };
  });
}

/** Adds a fact that holds for sure, even where another source gives it a probability. */
export function stateCertainly(store: Store, fact: Triple): void {
  const { terms } = store;
  store.state(...fact);
  const table = tableIn(store);
  if (table?.rowsWith([0, 1, 2], fact).length)
    table.insert(Int32Array.of(...fact, terms.intern(TABLE), terms.intern(literalText('1'))));
}
