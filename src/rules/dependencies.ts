import { entryOf } from '../collections.js';
import type { TermId } from '../terms/dictionary.js';
import { type Atom, isVariable, type Rule } from './rule.js';

/** Stands for a variable predicate, which may be any. */
export const ANY_PREDICATE = -1;

export const predicateOf = ({ predicate }: Atom): TermId =>
  isVariable(predicate) ? ANY_PREDICATE : predicate;

/** Whether the atom could be about one of the predicates. */
export function isAbout(atom: Atom, predicates: ReadonlySet<TermId>): boolean {
  if (isVariable(atom.predicate)) return predicates.size > 0;
  return predicates.has(atom.predicate) || predicates.has(ANY_PREDICATE);
}

/** The predicates that can gain facts through the rules when these do, including these. */
export function affectedBy(predicates: Iterable<TermId>, rules: readonly Rule[]): Set<TermId> {
  const readers = new Map<TermId, Rule[]>();
  for (const rule of rules)
    for (const atom of rule.body) entryOf(readers, predicateOf(atom), () => []).push(rule);
  const affected = new Set(predicates);
  const fire = (fired: readonly Rule[] = []): void => {
    for (const { head } of fired) for (const atom of head) affected.add(predicateOf(atom));
  };
  if (affected.size > 0) fire(readers.get(ANY_PREDICATE));
  for (const predicate of affected) fire(predicate === ANY_PREDICATE ? rules : readers.get(predicate));
  return affected;
}
