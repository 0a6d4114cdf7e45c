import { SamewiseError } from '../../errors.js';
import { count, didYouMean } from '../../wording.js';
import { ARITHMETIC } from './arithmetic.js';
import { CALENDAR } from './calendar.js';
import { COMPARISONS } from './comparison.js';
import { CONVERSIONS } from './conversion.js';
import { N3_FUNCTIONS, N3_RELATIONS } from './n3.js';
import { COSINES, NEAREST, SIMILARITIES } from './similarity.js';
import { STRINGS } from './strings.js';
import type { BuiltIn } from './value.js';
import { DATATYPES } from './datatypes.js';
import { TITLES } from './titles.js';
import { NODES } from './nodes.js';

/** The user's own similarity measures, by IRI. */
export type Measures = ReadonlyMap<string, BuiltIn>;

/** The functions that need a value for every argument. */
export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(
  [
    COMPARISONS,
    ARITHMETIC,
    STRINGS,
    CALENDAR,
    CONVERSIONS,
    N3_RELATIONS,
    N3_FUNCTIONS,
    SIMILARITIES,
    NODES,
    TITLES,
    DATATYPES,
  ].flatMap((table) => Object.entries(table)),
);

/** The forms that can survive an error in an argument, or that look at the data. The evaluator has their meaning. */
const SPECIAL_FORMS: ReadonlyMap<string, Omit<BuiltIn, 'apply'>> = new Map([
  ['&&', { minArgs: 2, maxArgs: Infinity }],
  ['||', { minArgs: 0, maxArgs: Infinity }],
  ['IF', { minArgs: 3, maxArgs: 3 }],
  ['COALESCE', { minArgs: 0, maxArgs: Infinity }],
  ['BOUND', { minArgs: 1, maxArgs: 1 }],
  [NEAREST, { minArgs: 3, maxArgs: 6 }],
  ...[...COSINES.keys()].map((name) => [name, { minArgs: 2, maxArgs: Infinity }] as const),
]);

const UNREPEATABLE = new Set(['NOW', 'RAND', 'UUID', 'STRUUID', 'BNODE']);

const localName = (name: string): string => name.replace(/^.*[#/:]/, '');

function unknownFunction(name: string, written: string): SamewiseError {
  if (UNREPEATABLE.has(name)) {
    const problem = `${written} gives another value each time, so no proof could repeat it`;
    return new SamewiseError('unknown-function', problem, 'State the value as a constant or a fact.');
  }
  const namespace = name.slice(0, name.length - localName(name).length);
  const siblings = [...FUNCTIONS.keys(), ...SPECIAL_FORMS.keys()].filter(
    (known) => known === namespace + localName(known),
  );
  const hint = `${didYouMean(localName(name), siblings.map(localName))}docs/rules.md and docs/n3.md list the functions.`;
  return new SamewiseError('unknown-function', `unknown function ${written}`, hint);
}

/** Refuses a call that no function fits. `written` is the name as the rule spells it. */
export function checkCall(
  name: string,
  argumentCount: number,
  written: string,
  measures: Measures = new Map(),
): void {
  const signature = measures.get(name) ?? FUNCTIONS.get(name) ?? SPECIAL_FORMS.get(name);
  if (!signature) throw unknownFunction(name, written);
  const { minArgs, maxArgs } = signature;
  if (argumentCount >= minArgs && argumentCount <= maxArgs) return;
  const range =
    maxArgs === Infinity ? `at least ${count(minArgs, 'argument')}` : `${minArgs} to ${maxArgs} arguments`;
  const problem = `${written} takes ${minArgs === maxArgs ? count(minArgs, 'argument') : range}, not ${argumentCount}`;
  throw new SamewiseError('rule-syntax', problem, 'docs/rules.md lists the functions.');
}
