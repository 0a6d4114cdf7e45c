/** `?entity sw:nameHasWords ?words` is a pattern like any other, except that it cannot bind its words. */
import { SamewiseError } from '../errors.js';
import type { Dictionary } from '../terms/dictionary.js';
import { iriText, type TermText } from '../terms/term-text.js';
import { NAME_HAS_WORDS, SW } from '../terms/vocabulary.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  type Conjunction,
  inputsOf,
  isVariable,
  patternIn,
  type Rule,
} from './rule.js';

export const WORD_SEARCH: TermText = iriText(NAME_HAS_WORDS);

/** In a subquery about a known entity, in place of a text: asks for one fact with all the words of each name. */
export const ANY_WORDS: TermText = iriText(`${SW}anyWords`);

export const isWordSearch = ({ predicate, args }: Atom, terms: Dictionary): boolean =>
  !isVariable(predicate) && args.length === 2 && terms.text(predicate) === WORD_SEARCH;

export const hasItsWords = ({ args }: Atom, bound: ReadonlySet<Arg>): boolean =>
  !isVariable(args[1]!) || bound.has(args[1]!);

/** The searches that no order of the body gives their words. */
function wordlessSearches(
  { body, conditions }: Conjunction,
  given: readonly Arg[],
  terms: Dictionary,
): Atom[] {
  let waiting = body.filter((atom) => isWordSearch(atom, terms));
  for (let before = Infinity; waiting.length > 0 && waiting.length < before;) {
    before = waiting.length;
    const bound = boundVariables({ body: body.filter((atom) => !waiting.includes(atom)), conditions }, given);
    waiting = waiting.filter((atom) => !hasItsWords(atom, bound));
  }
  const inner = conditions.flatMap((condition) => {
    const pattern = patternIn(condition);
    return pattern ? wordlessSearches(pattern, inputsOf(condition), terms) : [];
  });
  return [...waiting, ...inner];
}

export function checkWordSearches(rule: Rule, terms: Dictionary): void {
  const [search] = wordlessSearches(rule, [], terms);
  if (!search) return;
  throw new SamewiseError(
    'unsafe-variable',
    `sw:nameHasWords searches for ?${rule.variables[~search.args[1]!]}, but the rest of the body does not bind it`,
    'Take the words from another pattern or a SET, or write them as a text.',
    rule.location,
  );
}
