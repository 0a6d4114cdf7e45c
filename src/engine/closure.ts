/** The saturation of a store as a stream: facts go out while later ones are still being derived. */
import type { Relation } from '../store/relation.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { IntList } from '../terms/int-list.js';
import type { Runtime } from './runtime.js';
import type { Worklist } from './worklist.js';

const BATCH_ROWS = 8192;

export interface Selection {
  readonly onlyNew?: boolean;
  /** Whether to keep what RDF cannot say, such as a fact about a literal. */
  readonly generalised?: boolean;
  /** Counts those facts, where they are not kept. */
  leftOut: number;
  isHidden?: (fact: readonly TermId[]) => boolean;
}

/** Each batch holds subject, predicate and object, end to end. It lasts until the next is asked for. Stated facts come as their sources wrote them. */
export async function* closure(
  worklist: Worklist,
  { store, meter }: Runtime,
  selection: Selection,
): AsyncGenerator<Int32Array> {
  const sent = new Map<Relation, number>();
  const triples = new IntList();
  for (let isDone = false; !isDone; await meter.pause()) {
    isDone = worklist.runSlice();
    for (const [predicate, relation] of store.properties) {
      for (let row = sent.get(relation) ?? 0; row < relation.size; row += BATCH_ROWS) {
        triples.length = 0;
        addTriples(triples, store, predicate, row, selection);
        yield triples.view();
      }
      sent.set(relation, relation.size);
    }
  }
}

function addTriples(
  triples: IntList,
  store: Store,
  predicate: TermId,
  start: number,
  selection: Selection,
): void {
  const { onlyNew, generalised } = selection;
  const { terms } = store;
  const relation = store.relation(predicate);
  const { history } = relation;
  const isProperty = terms.isIri(predicate);
  const end = Math.min(start + BATCH_ROWS, relation.size);
  const add = (subject: TermId, object: TermId): void => {
    triples.push(subject);
    triples.push(predicate);
    triples.push(object);
  };
  for (let row = start; row < end;) {
    const runEnd = Math.min(end, relation.sizeBefore(history.epochOf(row) + 1));
    const isStated = store.sourceOf(history.causeOf(row)) !== undefined;
    if (isStated && onlyNew) row = runEnd;
    for (; row < runEnd; row++) {
      const subject = relation.at(row, 0);
      const object = relation.at(row, 1);
      if (selection.isHidden?.([subject, predicate, object])) continue;
      if (!generalised && !(isProperty && (terms.isIri(subject) || terms.isBlank(subject))))
        selection.leftOut++;
      else if (!isStated && terms.isRetyped(object))
        for (const form of store.formsOf([subject, predicate, object])) add(subject, form);
      else if (!isStated || !store.hasSpellings || !terms.isLiteral(object)) add(subject, object);
      else for (const written of store.spellingsOf([subject, predicate, object])) add(subject, written);
    }
  }
}
