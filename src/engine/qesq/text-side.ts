/**
 * Where a rule knows the entity of a word search, and nothing else ties its texts to that entity, a join would
 * pair every entity with every text. So the part of the body that gives the texts is set apart, to run once.
 */
import {
  type Arg,
  type Atom,
  boundVariables,
  type Conjunction,
  inputsOf,
  isVariable,
  variablesOfAtom,
  variablesOfCondition,
} from '../../rules/rule.js';
import { isWordSearch } from '../../rules/word-search.js';
import type { Dictionary } from '../../terms/dictionary.js';

export interface TextSide extends Conjunction {
  readonly search: Atom;
}

/** The atoms that shared variables and assignments connect to `words`, with the conditions that they decide. */
function sideOf(words: Arg, { body, conditions }: Conjunction): Conjunction {
  const assignments = conditions.filter(({ target }) => target !== undefined);
  const links = [...body.map(variablesOfAtom), ...assignments.map(variablesOfCondition)];
  const reached = new Set([words]);
  for (const variable of reached)
    for (const other of links.filter((link) => link.includes(variable)).flat()) reached.add(other);
  const atoms = body.filter((atom) => variablesOfAtom(atom).some((variable) => reached.has(variable)));
  const offered = boundVariables({ body: atoms, conditions });
  return {
    body: atoms,
    conditions: conditions.filter((condition) => inputsOf(condition).every((input) => offered.has(input))),
  };
}

/** The side that the atom `next` would begin, if any. `waiting` is what could come before the search. */
export function textSideFrom(
  next: Atom,
  waiting: Conjunction,
  bound: ReadonlySet<Arg>,
  terms: Dictionary,
): TextSide | undefined {
  const searches = waiting.body.filter((atom) => isWordSearch(atom, terms));
  for (const search of searches) {
    const [entity, words] = search.args as [Arg, Arg];
    if (isVariable(entity) && !bound.has(entity)) continue;
    const side = sideOf(words, { ...waiting, body: waiting.body.filter((atom) => !searches.includes(atom)) });
    const [known, offered] = [boundVariables({ ...waiting, body: [] }, bound), boundVariables(side)];
    const ties = (variables: readonly Arg[]): boolean =>
      variables.some((each) => known.has(each)) && variables.some((each) => offered.has(each));
    // A tie may rule out an entity before its names cost a request.
    const isTied =
      [...offered].some((each) => known.has(each)) || waiting.conditions.map(variablesOfCondition).some(ties);
    if (side.body.includes(next) && offered.has(words) && !isTied) return { ...side, search };
  }
  return undefined;
}
