/** An OWL ontology as a rule file: its axioms are rules, and all else that it says is data. */
import { axiomsOf } from '../../rules/owl/axioms.js';
import { type Axiom, OwlGraph } from '../../rules/owl/ontology.js';
import type { Rule } from '../../rules/rule.js';
import type { ReadingContext, RuleDocument } from '../../rules/syntax/document.js';
import { Store } from '../../store/store.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { XSD } from '../../terms/vocabulary.js';
import { count } from '../../wording.js';
import { loadData } from '../files/data.js';

const MOST_LISTED = 5;

export async function readOntology(
  text: string,
  context: ReadingContext,
  prefixes: Prefixes,
  warn: (message: string) => void,
): Promise<RuleDocument> {
  const { file, terms, blankScope } = context;
  const store = new Store(terms);
  await loadData({ text, name: file }, store, prefixes, { warn, blankScope });
  const graph = new OwlGraph(store, prefixes);
  const axioms = axiomsOf(graph, blankScope);
  const leftOut = axioms.filter(({ rules }) => !rules).map(({ name }) => name);
  if (leftOut.length > 0) {
    const rest = leftOut.length > MOST_LISTED ? '; "samewise analyze" lists them all' : '';
    warn(
      `${file}: ${count(leftOut.length, 'axiom')} of ${axioms.length} cannot be said in rules: ${leftOut.slice(0, MOST_LISTED).join('; ')}${rest}`,
    );
  }
  const imports = graph.triples
    .filter(([, predicate]) => graph.keyword(predicate) === 'imports')
    .map(([, , object]) => terms.term(object).value);
  if (imports.length > 0)
    warn(`${file} imports ${imports.join(', ')}; imports are not fetched, so give each as a rule file too`);

  // The range of a data property could only show an inconsistency. It gives no answer that we would lack.
  const isDatatypeRange = ({ triples: [fact] }: Axiom): boolean =>
    graph.keyword(fact![1]) === 'range' && terms.term(fact![2]).value.startsWith(XSD);
  const rulesOf = (axiom: Axiom): Rule[] => {
    const placeholder = {
      name: axiom.name,
      variables: [],
      head: [],
      body: [],
      conditions: [],
      leftOut: isDatatypeRange(axiom) ? ('harmless' as const) : ('needed' as const),
    };
    return (axiom.rules ?? [...axiom.partialRules!, placeholder]).map((rule) => ({
      ...rule,
      location: { file },
    }));
  };
  const inAxioms = new Set(axioms.flatMap(({ triples }) => triples));
  const isDeclaration = ([, predicate, object]: (typeof graph.triples)[number]): boolean =>
    graph.keyword(predicate) === 'type' && graph.keyword(object) !== '';
  const facts = graph.triples
    .filter((fact) => !inAxioms.has(fact) && !isDeclaration(fact))
    .flatMap((fact) => store.spellingsOf(fact).map((object) => [fact[0], fact[1], object] as const));
  return { rules: axioms.flatMap(rulesOf), facts, prefixes: {}, ontology: { graph, axioms } };
}
