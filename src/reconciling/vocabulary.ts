import { unique } from '../collections.js';
import { isVariable } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import { RDF_TYPE } from '../terms/vocabulary.js';

/** The properties and classes that the rules read. */
export function vocabularyOf({ store: { terms }, program, predicatesInUse }: Workspace): {
  properties: string[];
  types: string[];
} {
  const typing = terms.iri(RDF_TYPE);
  const classes = program.unfolded.flatMap(({ body }) =>
    body.flatMap(({ predicate, args: [, type] }) =>
      predicate === typing && !isVariable(type!) ? [type!] : [],
    ),
  );
  const named = (ids: readonly number[]): string[] =>
    unique(ids)
      .filter((id) => terms.isIri(id))
      .map((id) => terms.term(id).value);
  return { properties: named(predicatesInUse), types: named(classes) };
}
