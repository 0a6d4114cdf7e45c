/** An OWL ontology in RDF, as axioms: each with the triples that state it, and the rules that it means. */
import type { Store, Triple } from '../../store/store.js';
import { allFacts, membersOfList } from '../../store/lists.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { OWL, RDF, RDF_TYPE, RDFS, XSD } from '../../terms/vocabulary.js';
import { entryOf, groupBy } from '../../collections.js';
import type { Rule } from '../rule.js';
import { blankText } from '../../terms/term-text.js';

export interface Axiom {
  readonly name: string;
  readonly triples: readonly Triple[];
  /** Nothing if it cannot be translated. */
  readonly rules: readonly Rule[] | undefined;
  /** Then, what could be. */
  readonly partialRules?: readonly Rule[];
}

export interface Ontology {
  readonly graph: OwlGraph;
  readonly axioms: readonly Axiom[];
}

const isVocabulary = (iri: string): boolean =>
  [RDF, RDFS, OWL, XSD].some((namespace) => iri.startsWith(namespace));

/** The triples of an ontology, by subject. */
export class OwlGraph {
  readonly triples: readonly Triple[];
  private readonly bySubject: Map<TermId, Triple[]>;
  private readonly keywords = new Map<TermId, string>();

  constructor(
    readonly store: Store,
    private readonly prefixes: Prefixes,
  ) {
    this.triples = allFacts(store);
    this.bySubject = groupBy(this.triples, ([subject]) => subject);
  }

  about(subject: TermId): readonly Triple[] {
    return this.bySubject.get(subject) ?? [];
  }

  /** The local name of a term of RDF, RDFS or OWL, and else nothing. */
  keyword(term: TermId): string {
    return entryOf(this.keywords, term, () => {
      const iri = this.store.terms.isIri(term) ? this.store.terms.iriOf(term) : '';
      return isVocabulary(iri) ? iri.slice(iri.indexOf('#') + 1) : '';
    });
  }

  /** The value of an OWL property. */
  value(subject: TermId, name: string): TermId | undefined {
    const predicate = this.store.terms.iri(OWL + name);
    return this.about(subject).find((fact) => fact[1] === predicate)?.[2];
  }

  isA(subject: TermId, name: string): boolean {
    return this.about(subject).some(
      ([, predicate, object]) => this.keyword(predicate) === 'type' && this.keyword(object) === name,
    );
  }

  list(head: TermId | undefined): TermId[] | undefined {
    return head === undefined ? undefined : membersOfList(head, this.store);
  }

  /** A blank node for the expression that a named class carries. */
  definitionOf(named: TermId): TermId {
    const node = this.store.terms.intern(blankText(`definition_${named}`));
    this.bySubject.set(node, [...this.about(named)]);
    return node;
  }

  /** These triples, and all that describe the blank nodes in them, but for other axioms about those. */
  closure(triples: readonly Triple[], isAxiom: (fact: Triple) => boolean): Triple[] {
    const found = new Set(triples);
    for (const [subject, , object] of found) {
      for (const node of [subject, object].filter((term) => this.store.terms.isBlank(term)))
        for (const fact of this.about(node)) if (!isAxiom(fact)) found.add(fact);
    }
    return [...found];
  }

  /** A term in a few words, for the name of an axiom. */
  describe(term: TermId, depth: number = 0): string {
    const { terms } = this.store;
    if (!terms.isBlank(term)) return this.keyword(term) || this.prefixes.show(terms.term(term));
    const members = this.list(term);
    const facts = this.about(term).filter(([, predicate]) => predicate !== terms.iri(RDF_TYPE));
    const parts =
      depth > 3
        ? ['…']
        : (
            members ??
            facts.flatMap(([, predicate, object]) =>
              this.keyword(predicate) === 'onProperty' ? [object] : [predicate, object],
            )
          ).map((part) => this.describe(part, depth + 1));
    return `(${parts.join(' ')})`;
  }
}
