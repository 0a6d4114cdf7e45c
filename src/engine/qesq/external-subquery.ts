import { byText, unique } from '../../collections.js';
import { type Arg, type Atom, isVariable, variablesOfAtom } from '../../rules/rule.js';
import type { Dictionary } from '../../terms/dictionary.js';
import type { ExternalSubquery, SubqueryPattern } from '../remote.js';
import { isClassifying } from '../selectivity.js';

export interface SubqueryCall {
  readonly subquery: ExternalSubquery;
  /** What fills the key. */
  readonly args: readonly Arg[];
}

/**
 * The subquery that matches the atoms. Constants join the bound variables in its key, and the atoms are put
 * in a fixed order, so that rules of one shape share a table and their requests.
 */
export function externalSubquery(
  atoms: readonly Atom[],
  bound: ReadonlySet<Arg>,
  terms: Dictionary,
): SubqueryCall {
  const isKnown = (arg: Arg): boolean => !isVariable(arg) || bound.has(arg);
  const rank = ({ predicate, args }: Atom): string =>
    `${isVariable(predicate) ? '?' : terms.text(predicate)} ${args.map(isKnown).join()}`;
  const sorted = atoms.toSorted((left, right) => byText(rank(left), rank(right)));
  const slots = unique(sorted.flatMap((atom) => [...atom.args, ...variablesOfAtom(atom)]));
  const args = slots.filter(isKnown);
  const numbered = [...args, ...slots.filter((arg) => !isKnown(arg))];
  const patterns = sorted.map(({ predicate, args: [subject, object] }): SubqueryPattern => [
    numbered.indexOf(subject!),
    isVariable(predicate) ? numbered.indexOf(predicate) : terms.text(predicate),
    numbered.indexOf(object!),
  ]);
  const isDownload = !atoms.some((atom) => isSelective(atom, bound, terms));
  const constants = args.flatMap((arg, place) => (isVariable(arg) ? [] : [place]));
  const subquery = { patterns, keyCount: args.length, variableCount: numbered.length, isDownload };
  return { args, subquery: constants.length > 0 ? { ...subquery, constants } : subquery };
}

/** A subject narrows a search, and so does an object that is neither a class nor a constant of the rule. */
export function isSelective({ predicate, args }: Atom, bound: ReadonlySet<Arg>, terms: Dictionary): boolean {
  const [subject, ...objects] = args;
  if (subject !== undefined && (!isVariable(subject) || bound.has(subject))) return true;
  if (!isVariable(predicate) && isClassifying(terms.text(predicate))) return false;
  return objects.some((arg) => isVariable(arg) && bound.has(arg));
}
