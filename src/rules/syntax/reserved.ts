/** The vocabularies whose terms have a meaning of their own. Matched or stated as plain data, they would lose it. */
import { locating, SamewiseError } from '../../errors.js';
import type { Dictionary } from '../../terms/dictionary.js';
import { withoutArity } from '../../terms/tuples.js';
import {
  ADDRESS_OF,
  CONTRADICTION,
  EQUALS,
  NAME_HAS_WORDS,
  PROBABILITY,
  RDF_TYPE,
  REPLACED_BY,
  SW,
} from '../../terms/vocabulary.js';
import { didYouMean } from '../../wording.js';
import { FUNCTIONS } from '../functions/catalogue.js';
import { formatProblem } from '../functions/format.js';
import { LOG, STRING } from '../functions/n3.js';
import { type Arg, type Atom, type Expression, innerAtoms, isCall, isVariable, type Rule } from '../rule.js';

const NAMESPACE =
  /^(?:http:\/\/www\.w3\.org\/2000\/10\/swap\/(math|string|log|list|time|crypto|os|graph)#|urn:(s)amewise:|http:\/\/(e)ulersharp\.sourceforge\.net\/2003\/03swap\/log-rules#)/;

/** Ours that are properties like any other. */
const PROPERTIES = [PROBABILITY, NAME_HAS_WORDS, ADDRESS_OF, CONTRADICTION, EQUALS, REPLACED_BY];

/** It asks for nothing, unless cwm is told to purge. */
const CHAFF = `${LOG}Chaff`;

export const LIST_REMEDY =
  'Walk the list with rules over rdf:first and rdf:rest. docs/n3.md has the list built-ins of N3 bodies.';

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^log:(implies|isImpliedBy|impliedBy|query)$/, 'Write each rule at the top level of its file.'],
  [/^log:(includes|notIncludes)$/, 'Use it in the body of an N3 rule, or write NOT { … } in SRL.'],
  [/^log:(collectAllIn|forAllIn)$/, 'Write the rule in SRL, with GROUP BY or NOT.'],
  [/^log:(semantics|semanticsOrError|content|parsedAsN3|definitive\w+)$/, 'Give the document as data.'],
  [/^log:(conclusion|conjunction|supports|n3String|Truth)$/, 'State the triples of the formula directly.'],
  [/^log:outputString$/, 'Conclude a property of your own, and select it with a query.'],
  [/^log:skolem$/, 'Write a blank node in the head.'],
  [/^log:rawType$/, 'Write the rule in SRL, with isLiteral, isIRI or isBlank.'],
  [/^time:(gmTime|localTime)$|^os:/, 'No proof could repeat it, so state the value as a fact.'],
  [/^list:|^math:memberCount$/, LIST_REMEDY],
];

export const isReserved = (iri: string): boolean => NAMESPACE.test(iri) && !PROPERTIES.includes(iri);

export const prefixed = (iri: string): string =>
  iri.replace(
    NAMESPACE,
    (_, swap?: string, ours?: string, eye?: string) => `${ours ? 'sw' : (swap ?? eye)}:`,
  );

export const unsupported = (problem: string, hint: string): SamewiseError =>
  new SamewiseError('rule-unsupported', problem, hint);

/** What to do about a reserved term that we cannot give its meaning, if there is more to say than "no such term". */
export const remedyFor = (iri: string): string | undefined =>
  REMEDIES.find(([names]) => names.test(prefixed(iri)))?.[1];

type Place = 'a fact' | 'a head' | 'a pattern';

function misplaced(iri: string, place: Place): SamewiseError {
  const name = prefixed(iri);
  if (FUNCTIONS.has(iri)) {
    return unsupported(
      `${name} is computed, so it cannot stand in ${place}`,
      `Call it in a FILTER or SET of SRL, as ${name}(…), or use it in the body of an N3 rule.`,
    );
  }
  const guess = iri.startsWith(SW) ? didYouMean(name, PROPERTIES.map(prefixed)) : '';
  return unsupported(
    `${name} is not supported in ${place}`,
    remedyFor(iri) ?? `${guess}Its namespace is reserved, so use a term of your own.`,
  );
}

/** Refuses a reserved property or class. Anywhere else in a triple, a reserved term is only a name. */
export function checkTriple(predicate: Arg, object: Arg | undefined, place: Place, terms: Dictionary): void {
  const iriOf = (arg: Arg | undefined): string =>
    arg === undefined || isVariable(arg) || !terms.isIri(arg) ? '' : terms.text(arg).slice(1, -1);
  const property = withoutArity(iriOf(predicate));
  const used = property === RDF_TYPE ? iriOf(object) : property;
  if (isReserved(used) && used !== CHAFF) throw misplaced(used, place);
  if (used === PROBABILITY && place === 'a head')
    throw unsupported('a rule cannot conclude sw:probability', 'Write # @probability 0.9 above the rule.');
}

/** A faulty template would be an error in every evaluation, so that the rule silently never fired. */
function checkTemplates(expression: Expression, terms: Dictionary): void {
  if (!isCall(expression)) return;
  const { name, args, pattern } = expression;
  for (const part of [...args, ...(pattern?.conditions ?? []).map((each) => each.expression)])
    checkTemplates(part, terms);
  const [template] = args;
  if (name !== `${STRING}format` || template === undefined || isCall(template) || isVariable(template))
    return;
  const problem = formatProblem(terms.term(template).value, args.length - 1);
  if (!problem) return;
  throw new SamewiseError(
    'rule-syntax',
    `string:format ${problem}`,
    'Give a value for each of %s %d %i %f %e %x %X %o, as in %05d or %.2f. A percent sign is %%.',
  );
}

/** The body may read what the `definitions` conclude. */
export function checkReservedTerms(rule: Rule, definitions: readonly Rule[], terms: Dictionary): void {
  const isUndefined = ({ predicate }: Atom): boolean =>
    definitions.every(({ head }) => head[0]!.predicate !== predicate);
  const check = (atoms: readonly Atom[], place: Place): void => {
    for (const { predicate, args } of atoms) checkTriple(predicate, args[1], place, terms);
  };
  locating(rule.location!, () => {
    check([...rule.body, ...innerAtoms(rule)].filter(isUndefined), 'a pattern');
    check([rule.head, ...(rule.alternatives ?? [])].flat(), 'a head');
    for (const { expression } of rule.conditions) checkTemplates(expression, terms);
  });
}
