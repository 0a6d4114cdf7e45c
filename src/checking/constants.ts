import { distance } from 'fastest-levenshtein';
import { type Atom, isVariable } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { type Holder, OBJECT } from './holders.js';
import { EXAMPLES, type Phrases } from './phrases.js';
import { partsOf } from './spellings.js';

/** The problem, if the atom's object is a constant, such as a class, that none of the holders has. */
export async function unmatchedConstant(
  { predicate, args }: Atom,
  holders: readonly Holder[],
  terms: Dictionary,
  say: Phrases,
): Promise<string[]> {
  const constant = args[OBJECT]!;
  if (isVariable(constant)) return [];
  const text = terms.text(terms.canonical(constant));
  const known = holders.flatMap(({ sample }) => sample);
  if (known.includes(text)) return [];
  for (const holder of holders.filter(({ isWhole }) => !isWhole))
    if ((await holder.lookUp(OBJECT, [text])).get(text)?.length !== 0) return [];
  const { lexical, language } = partsOf(text);
  const likest = known
    .map((value) => ({ value, gap: distance(lexical, partsOf(value).lexical.slice(0, 200)) }))
    .sort((one, other) => one.gap - other.gap)
    .slice(0, EXAMPLES);
  const tagged = likest.find(({ value, gap }) => gap === 0 && partsOf(value).language !== language);
  const advice = tagged
    ? say.remedy(['language'], constant, [[text, tagged.value]])
    : `the nearest values in a sample are ${likest.map(({ value }) => say.show(value)).join(', ')}`;
  return [`no source has ${say.show(terms.text(predicate))} ${say.show(text)}; ${advice}`];
}
