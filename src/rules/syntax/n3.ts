/** The Datalog part of Notation3: `{ body } => { head } .`, the same with `<=`, and plain facts. */
import type * as RDF from '@rdfjs/types';
import { groupBy } from '../../collections.js';
import { locating } from '../../errors.js';
import { toText } from '../../terms/term-text.js';
import { checkRule } from '../checks.js';
import { LOG } from '../functions/n3.js';
import type { Arg } from '../rule.js';
import { readAnnotations } from './annotations.js';
import type { ReadingContext, RuleDocument } from './document.js';
import { listDefinitions } from './n3-lists.js';
import { parseN3 } from './n3-parser.js';
import { type Formulas, N3Rule, partsOf } from './n3-rule.js';
import { checkTriple, unsupported } from './reserved.js';

const FORWARDS = [`${LOG}implies`, `${LOG}query`];
const BACKWARDS = [`${LOG}isImpliedBy`, `${LOG}impliedBy`];

const FORMULA_REMEDY = 'State its triples directly, or write { body } => { head } .';

export function readN3(text: string, context: ReadingContext): RuleDocument {
  const { file, terms, blankScope } = context;
  const { statements, prefixes, sharedBlanks } = parseN3(text, context);
  const quads = groupBy(
    statements.map(({ quad }) => quad),
    ({ graph }) => graph.value,
  );
  const formulas: Formulas = { quads, sharedBlanks, read: new Set(['']), cellProperties: new Set() };
  const document: RuleDocument = { rules: [], facts: [], prefixes };
  const ground = (term: RDF.Term): Arg => {
    if (partsOf(term).some(({ termType }) => termType === 'Variable'))
      throw unsupported('a fact cannot hold a variable', 'Bind it in the body of a rule.');
    if (term.termType === 'BlankNode' && quads.has(term.value))
      throw unsupported('a fact cannot hold a formula', FORMULA_REMEDY);
    return terms.intern(toText(term, blankScope));
  };
  for (const { quad, line, comments } of statements) {
    const { subject, predicate, object, graph } = quad;
    if (graph.value !== '') continue;
    const location = { file, line };
    locating(location, () => {
      const isBackwards = BACKWARDS.includes(predicate.value);
      if (!isBackwards && !FORWARDS.includes(predicate.value)) {
        const fact = [ground(subject), ground(predicate), ground(object)] as const;
        checkTriple(fact[1], fact[2], 'a fact', terms);
        return void document.facts.push([...fact]);
      }
      const common = { ...readAnnotations(comments, location), location };
      const [premise, consequence] = isBackwards ? [object, subject] : [subject, object];
      const warn = (message: string): void => context.warn?.(`${file}:${line}: ${message}`);
      for (const branch of new N3Rule(formulas, { ...context, warn }).read(
        premise,
        consequence,
        common.name,
      )) {
        const rule = { ...common, ...branch };
        checkRule(rule, terms);
        document.rules.push(rule);
      }
    });
  }
  const stray = statements.find(({ quad }) => !formulas.read.has(quad.graph.value));
  if (stray)
    throw unsupported('a formula on its own says nothing', FORMULA_REMEDY).at({ file, line: stray.line });
  return { ...document, definitions: listDefinitions(formulas.cellProperties, context) };
}
