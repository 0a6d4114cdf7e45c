/** The `list:` built-ins, on a list that the rule writes out. Each comes down to equations between terms. */
import type { Dictionary } from '../../terms/dictionary.js';
import { literalText } from '../../terms/term-text.js';
import { XSD_INTEGER } from '../../terms/vocabulary.js';
import { LIST, LOG, MATH } from '../functions/n3.js';
import type { Arg } from '../rule.js';
import type { BuiltInTriple } from './n3-built-ins.js';

/** The values that the other side of the built-in may have. */
type Values = (members: readonly Arg[], terms: Dictionary) => readonly Arg[];

const length: Values = (members, terms) => [terms.intern(literalText(String(members.length), XSD_INTEGER))];

export const LIST_IN = `${LIST}in`;

export const LIST_BUILT_INS: ReadonlyMap<string, Values> = new Map<string, Values>([
  [LIST_IN, (members): readonly Arg[] => members],
  [`${LIST}member`, (members): readonly Arg[] => members],
  [`${LIST}first`, (members): Arg[] => members.slice(0, 1)],
  [`${LIST}last`, (members): Arg[] => members.slice(-1)],
  [`${LIST}length`, length],
  [`${MATH}memberCount`, length],
]);

/** One of these must hold. */
export function equationsOf(
  builtIn: string,
  members: readonly Arg[],
  other: Arg,
  terms: Dictionary,
): BuiltInTriple[] {
  const values = LIST_BUILT_INS.get(builtIn)!(members, terms);
  return values.map((subject) => ({ subject, predicate: `${LOG}equalTo`, object: other }));
}
