/**
 * The `list:` built-ins. On a list that the rule writes out, each comes down to equations between terms. On a list
 * in the data, each is a property of its first cell, which rules define.
 */
import type { Dictionary } from '../../terms/dictionary.js';
import { literalText } from '../../terms/term-text.js';
import { RDF, XSD_INTEGER } from '../../terms/vocabulary.js';
import { LIST, LOG, MATH } from '../functions/n3.js';
import type { Arg, Rule } from '../rule.js';
import type { ReadingContext } from './document.js';
import type { BuiltInTriple } from './n3-built-ins.js';
import { readSrl } from './srl.js';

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

export const CELL_PROPERTIES: ReadonlyMap<string, string> = new Map([
  [`${LIST}first`, `${RDF}first`],
  [`${LIST}rest`, `${RDF}rest`],
  [LIST_IN, `${LIST}member`],
  [`${LIST}member`, `${LIST}member`],
  [`${LIST}last`, `${LIST}last`],
  [`${LIST}length`, `${LIST}length`],
  [`${MATH}memberCount`, `${LIST}length`],
]);

const DEFINITIONS: Readonly<Record<string, string>> = {
  member: `RULE list:member { ?l list:member ?x } WHERE { ?l rdf:first ?x }
    RULE list:member { ?l list:member ?x } WHERE { ?l rdf:rest ?r . ?r list:member ?x }`,
  last: `RULE list:last { ?l list:last ?x } WHERE { ?l rdf:first ?x ; rdf:rest rdf:nil }
    RULE list:last { ?l list:last ?x } WHERE { ?l rdf:rest ?r . ?r list:last ?x }`,
  length: `RULE list:length { rdf:nil list:length 0 } WHERE {}
    RULE list:length { ?l list:length ?n } WHERE { ?l rdf:rest ?r . ?r list:length ?m SET(?n := ?m + 1) }`,
};

/** The rules that define those of these properties that need any. */
export function listDefinitions(properties: ReadonlySet<string>, context: ReadingContext): Rule[] {
  const text = Object.entries(DEFINITIONS)
    .flatMap(([name, rules]) => (properties.has(LIST + name) ? [rules] : []))
    .join('\n');
  return readSrl(text, { ...context, file: 'list built-ins', prefixes: { rdf: RDF, list: LIST } }).rules;
}
