import type { Sources } from '../calls/call.js';
import { unique } from '../collections.js';
import { SamewiseError } from '../errors.js';
import { innerAtoms, isVariable, type Rule } from '../rules/rule.js';
import { withoutArity } from '../terms/tuples.js';
import { RDF_TYPE } from '../terms/vocabulary.js';
import { count, didYouMean } from '../wording.js';
import { ontologyModule } from './ontology-module.js';
import type { PrismModuleOptions } from './options.js';
import { isTranslatable, type Predicate, predicateIn, prismModule } from './prism.js';
import { rulesText } from './rules-text.js';

export interface PrismModule {
  /** The names of the rules or axioms. */
  readonly rules: readonly string[];
  /** Those among them that are kept because they could not be translated. */
  readonly untranslated: readonly string[];
  /** The module as a file: an ontology in Turtle, or else rules. */
  readonly text: string;
  /** From what each rule reads to what it concludes. */
  readonly edges: readonly (readonly [string, string])[];
  readonly before: { readonly rules: number };
  readonly warnings: readonly string[];
}

export async function preservingModule(
  { signature: written, preserve, signal }: PrismModuleOptions,
  { workspace, ontologies, budget }: Sources,
): Promise<PrismModule> {
  const {
    store: { terms },
    prefixes,
  } = workspace;
  if (!preserve) throw new SamewiseError('invalid-argument', 'a module needs a kind', 'Give "preserve".');
  const type = terms.iri(RDF_TYPE);
  const rules = workspace.rules.filter(({ isTemplate, isAuxiliary }) => !isTemplate && !isAuxiliary);
  const predicatesOf = (rule: Rule): Predicate[] =>
    [rule.head, rule.body, innerAtoms(rule), ...(rule.alternatives ?? [])]
      .flat()
      .map((atom) => predicateIn(atom, type))
      .filter(({ id }) => !isVariable(id));
  const known = [
    ...new Map(
      rules.flatMap(predicatesOf).map((predicate) => [`${predicate.id} ${predicate.arity}`, predicate]),
    ).values(),
  ];
  const iris = known.map(({ id }) => withoutArity(terms.term(id).value));
  const localNames = iris.map((iri) => iri.replace(/^.*[#/:]/, ''));
  const warnings: string[] = [];
  const named = written.flatMap((term) => {
    const text = typeof term === 'string' ? term.replace(/^<(\w+)>$/, '$1') : `<${term.value}>`;
    const [wanted, among] = text.includes(':') ? [prefixes.expand(text), iris] : [text, localNames];
    if (!among.includes(wanted))
      warnings.push(
        `${text} occurs in no rule or axiom. ${didYouMean(wanted.replace(/^.*[#/:]/, ''), localNames)}`.trim(),
      );
    return known.filter((_, position) => among[position] === wanted);
  });

  // What cannot be translated is kept. It can work on any of its terms, so they join the signature.
  const keptNames = new Set(rules.filter((rule) => !isTranslatable(rule, type)).map(({ name }) => name));
  const keptAxioms = ontologies.flatMap(({ axioms }) => axioms).filter(({ name }) => keptNames.has(name));
  const keptTerms = new Set([
    ...keptAxioms.flatMap(({ triples }) => triples.flat()),
    ...rules
      .filter(({ name }) => keptNames.has(name))
      .flatMap(predicatesOf)
      .map(({ id }) => id),
  ]);
  const translatable = rules.filter((rule) => isTranslatable(rule, type));
  const signature = unique([...named, ...known.filter(({ id }) => keptTerms.has(id))]);
  const positions = await prismModule(translatable, signature, preserve, terms, budget.seconds, signal);
  const names = new Set([...keptNames, ...Array.from(positions, (position) => translatable[position]!.name)]);
  const kept = rules.filter(({ name }) => names.has(name));
  if (keptNames.size > 0)
    warnings.push(
      `kept ${count(keptNames.size, 'axiom or rule', 'axioms and rules')} that could not be translated: ${[...keptNames].slice(0, 5).join('; ')}`,
    );

  const axiomNames = new Set(ontologies.flatMap(({ axioms }) => axioms.map(({ name }) => name)));
  const isOntology = ontologies.length > 0 && kept.every(({ name }) => axiomNames.has(name));
  const triples = isOntology
    ? ontologyModule(
        ontologies,
        ({ name }) => names.has(name),
        named.map(({ id }) => id),
      )
    : [];
  const show = ({ id }: Predicate): string => prefixes.show(terms.term(id));
  return {
    rules: unique(kept.map(({ name }) => name)),
    untranslated: [...keptNames],
    text: isOntology
      ? triples.map((fact) => `${fact.map((term) => terms.text(term)).join(' ')} .\n`).join('')
      : rulesText(
          kept.filter(({ leftOut }) => !leftOut),
          workspace,
        ),
    edges: kept.flatMap((rule) =>
      predicatesOf({ ...rule, head: [], alternatives: [] }).flatMap((from) =>
        predicatesOf({ ...rule, body: [], conditions: [] }).map((to) => [show(from), show(to)] as const),
      ),
    ),
    before: { rules: new Set([...axiomNames, ...rules.map(({ name }) => name)]).size },
    warnings,
  };
}
