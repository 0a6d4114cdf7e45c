/** `module`, of both kinds. */
import type * as RDF from '@rdfjs/types';
import { byText, unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { SamewiseError } from '../errors.js';
import { takesPart } from '../existential/analysis.js';
import { totalsOf } from '../calls/totals.js';
import { occurringNowhere } from '../entities/typos.js';
import { isRecursive, moduleData, restrictionRule } from './module-data.js';
import { DEFAULT_MAX_UNFOLDINGS, indirectRecursions, moduleRules } from './module-rules.js';
import { ontologyModule } from './ontology-module.js';
import { isTranslatable, type Predicate, predicateIn, PRESERVED, prismModule } from './prism.js';
import { isBeyondDatalog } from '../rules/existential-rules.js';
import { DlgpPrinter } from '../rules/print-dlgp.js';
import { prefixDeclarations, RulePrinter } from '../rules/print.js';
import { innerAtoms, isVariable, type Rule } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { toText } from '../terms/term-text.js';
import { withoutArity } from '../terms/tuples.js';
import { RDF_TYPE } from '../terms/vocabulary.js';
import { count, didYouMean } from '../wording.js';
import type { BoundedModule, BoundedModuleOptions, PrismModule, PrismModuleOptions } from '../library/api.js';
import type { Inquirer } from '../existential/strategies.js';
import type { Setup } from '../library/setup.js';

function rulesText(rules: readonly Rule[], { store, prefixes }: Workspace): string {
  const atoms = rules.flatMap(({ head, body }) => [...head, ...body]);
  if (
    !prefixes.allowsBareNames &&
    !rules.some((rule) => isBeyondDatalog(rule) || rule.alternatives) &&
    atoms.every(({ args }) => args.length === 2)
  ) {
    return (
      prefixDeclarations(prefixes) +
      rules.map((rule) => `\n${new RulePrinter(store.terms, prefixes, rule.variables).rule(rule)}\n`).join('')
    );
  }
  const printer = new DlgpPrinter(store.terms, prefixes);
  // DLGP has no conditions, so such a rule stays in SRL, as a comment.
  const text = (rule: Rule): string =>
    rule.conditions.length > 0 && !rule.equates
      ? new RulePrinter(store.terms, prefixes, rule.variables).rule(rule).replace(/^/gm, '% ')
      : printer.rule(rule);
  return `${printer.declarations}\n${rules.map((rule) => `${text(rule)}\n`).join('')}`;
}

export async function boundedModule(
  options: BoundedModuleOptions,
  roots: TermId[],
  properties: TermId[],
  base: Workspace,
  allowance: Allowance,
  inquire: Inquirer,
): Promise<BoundedModule> {
  const {
    depth,
    direction = 'out',
    labels = false,
    restrictions = false,
    maxUnfoldings = DEFAULT_MAX_UNFOLDINGS,
  } = options;
  if (!(depth >= 1) || roots.length === 0 || properties.length === 0) {
    throw new SamewiseError(
      'invalid-argument',
      'a module needs a root, a property, and a depth of at least 1',
      'Give --root, --property and --depth.',
    );
  }
  const { terms } = base.store;
  const show = (term: TermId): string => base.prefixes.show(terms.term(term));
  const rules = base.rules.filter(takesPart);
  const nonRecursive = rules.filter((rule) => !isRecursive(rule));
  const edges = restrictions ? properties.map((property) => restrictionRule(property, terms)) : [];
  const workspace = await base
    .fresh({
      store: base.store.statedOnly(),
      rules: [...nonRecursive, ...edges],
      propagation: undefined,
      hasIdentityRules: false,
    })
    .forQuery(properties);
  const inquiry = await inquire(workspace);
  const data = await moduleData(
    { roots, properties, depth, direction, keepsLabels: labels, followsRestrictions: restrictions },
    inquiry,
  );
  const unfolding = moduleRules(rules, properties, maxUnfoldings, show);

  const used = new Set(data.facts.flat());
  const unused = properties.filter(
    (property) =>
      !used.has(property) && !workspace.endpoints.some((endpoint) => endpoint.serves(terms.text(property))),
  );
  const nowhere = await occurringNowhere(
    [...roots.filter((root) => !used.has(root)), ...unused],
    workspace,
    allowance,
  );
  const gaps = [...base.runtime.omissions, ...data.gaps, ...unfolding.gaps];
  const cycles = indirectRecursions(nonRecursive).map(
    (cycle) =>
      `the rules ${unique(cycle.map(({ name }) => name)).join(', ')} are recursive through each other, so their shortcuts count as single steps`,
  );
  const quads = data.facts.flatMap((fact) =>
    workspace.store.spellingsOf(fact).map((object) => terms.quad([fact[0], fact[1], object])),
  );
  return {
    facts: quads
      .map((quad): [string, RDF.Quad] => [toText(quad), quad])
      .sort(([one], [other]) => byText(one, other))
      .map(([, quad]) => quad),
    rules: unfolding.rules.map(({ name }) => name),
    text: rulesText(unfolding.rules, base),
    before: {
      facts: [...workspace.store.properties.values()].reduce((sum, { localRows }) => sum + localRows, 0),
      rules: rules.length,
    },
    complete: gaps.length === 0,
    warnings: [
      ...gaps,
      ...unique(cycles),
      ...[...nowhere].map((term) => `${show(term)} occurs in no source; is it a typo?`),
    ],
    ...totalsOf(inquiry),
  };
}

export async function preservingModule(
  { signature: written, preserve, signal }: PrismModuleOptions,
  { workspace, ontologies }: Setup,
): Promise<PrismModule> {
  const {
    store: { terms },
    prefixes,
  } = workspace;
  if (!PRESERVED.includes(preserve))
    throw new SamewiseError(
      'invalid-argument',
      `a module cannot preserve "${preserve}"`,
      `Give one of ${PRESERVED.join(', ')}.`,
    );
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
  const positions = await prismModule(translatable, signature, preserve, terms, signal);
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
