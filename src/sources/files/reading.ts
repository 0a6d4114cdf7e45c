import type * as RDF from '@rdfjs/types';
import { SamewiseError } from '../../errors.js';
import { parseProbability } from '../../rules/syntax/annotations.js';
import type { Store } from '../../store/store.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { toText } from '../../terms/term-text.js';
import { PROBABILITY, SW } from '../../terms/vocabulary.js';
import { nearest } from '../../wording.js';
import type { RowListener } from './tables/row.js';
import type { Diagnostics } from './text/lines.js';

/** The reading of one data source: where its facts, prefixes and faults go. */
export interface Reading extends Diagnostics {
  /** The name, for messages and proofs. */
  readonly file: string;
  readonly baseIri: string;
  /** Goes before blank node labels, to keep this file's apart from all others. */
  readonly blankScope: string;
  readonly store: Store;
  readonly prefixes: Prefixes;
  readonly onRow?: RowListener;
}

/** Graph names are dropped: all graphs count as one. */
export function stateQuad(
  { store, blankScope }: Reading,
  { subject, predicate, object }: RDF.BaseQuad,
): void {
  const { terms } = store;
  if (predicate.value.startsWith(SW)) checkAnnotation(predicate.value, object.value);
  store.state(
    terms.intern(toText(subject, blankScope)),
    terms.intern(toText(predicate, blankScope)),
    terms.intern(toText(object, blankScope)),
  );
}

function checkAnnotation(predicate: string, value: string): void {
  if (predicate === PROBABILITY) parseProbability(value);
  else if (nearest(predicate.slice(SW.length), ['probability'])) {
    throw new SamewiseError(
      'invalid-annotation',
      `unknown annotation "${predicate.slice(SW.length)}"`,
      'Did you mean sw:probability?',
    );
  }
}
