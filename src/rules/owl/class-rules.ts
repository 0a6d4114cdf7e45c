/** Inclusions between class expressions, as existential rules. */
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { blankText } from '../../terms/term-text.js';
import { RDF_TYPE, XSD } from '../../terms/vocabulary.js';
import { constraint, equalityAtoms, existentialRule } from '../existential-rules.js';
import { type Arg, type Atom, isVariable, type Rule, triple, variablesOfAtom } from '../rule.js';
import type { OwlGraph } from './ontology.js';

/** Thrown at the first part of an axiom that no rule can say. */
export class Untranslatable extends Error {}

const MOST_PARTS = 10_000;
const DEEPEST = 100;

const AT_LEAST = ['minCardinality', 'minQualifiedCardinality'];
const AT_MOST = ['maxCardinality', 'maxQualifiedCardinality'];
const EXACTLY = ['cardinality', 'qualifiedCardinality'];

/** Collects the rules of one axiom. */
export class ClassRules {
  readonly rules: Rule[] = [];
  private readonly terms: Dictionary;
  private readonly variables: string[] = [];
  private parts: number = 0;
  private depth: number = 0;

  constructor(
    private readonly graph: OwlGraph,
    private readonly name: string,
    /** Unique to the axiom. */
    private readonly tag: string,
  ) {
    this.terms = graph.store.terms;
  }

  variable(): Arg {
    return ~(this.variables.push(`X${this.variables.length}`) - 1);
  }

  edge(from: Arg, property: TermId | undefined, to: Arg): Atom {
    const inverse =
      property !== undefined && this.terms.isBlank(property)
        ? this.graph.value(property, 'inverseOf')
        : undefined;
    const named = inverse ?? property;
    if (named === undefined || !this.terms.isIri(named) || /^(top|bottom)/.test(this.graph.keyword(named)))
      throw new Untranslatable();
    return inverse === undefined ? triple(from, named, to) : triple(to, named, from);
  }

  add(body: readonly Atom[], heads: readonly (readonly Atom[])[], equates: boolean = false): void {
    if (heads.some(({ length }) => length === 0)) return;
    const premise = { name: this.name, variables: this.variables, body };
    this.rules.push(
      heads.length === 0 ? constraint(premise, this.terms) : existentialRule(premise, heads, equates),
    );
  }

  equate(body: readonly Atom[], left: Arg, right: Arg): void {
    this.add(body, [equalityAtoms(left, right, false, this.terms)], true);
  }

  include(narrow: TermId, broad: TermId): void {
    const subject = this.variable();
    for (const body of this.matches(narrow, subject)) this.conclude(body, subject, broad);
  }

  /** The ways in which `subject` can be known to be in the class. */
  matches(type: TermId, subject: Arg): Atom[][] {
    return this.nested(() => {
      const { graph } = this;
      const [all, any, named] = ['intersectionOf', 'unionOf', 'oneOf'].map((name) =>
        graph.list(graph.value(type, name)),
      );
      if (!this.terms.isBlank(type))
        return graph.keyword(type) === 'Nothing' ? [] : [this.membership(subject, type)];
      if (all)
        return all.reduce(
          (bodies: Atom[][], part) =>
            this.matches(part, subject).flatMap((atoms) =>
              bodies.map((body) => this.nested(() => [...body, ...atoms])),
            ),
          [[]],
        );
      if (any) return any.flatMap((part) => this.matches(part, subject));
      if (named) {
        const listed = this.newClass();
        this.add([], [named.flatMap((member) => this.membership(member, listed))]);
        return [this.membership(subject, listed)];
      }
      const { edge, object, filler } = this.existence(type, subject, AT_LEAST);
      return filler === undefined ? [[edge]] : this.matches(filler, object).map((atoms) => [edge, ...atoms]);
    });
  }

  /** Where the body holds, `subject` is in the class. */
  conclude(body: readonly Atom[], subject: Arg, type: TermId): void {
    this.nested(() => {
      const { graph } = this;
      const value = (name: string): TermId | undefined =>
        this.terms.isBlank(type) ? graph.value(type, name) : undefined;
      const [all, any, named] = ['intersectionOf', 'unionOf', 'oneOf'].map((name) => graph.list(value(name)));
      const [every, complement] = [value('allValuesFrom'), value('complementOf')];
      const most = this.count(type, [...AT_MOST, ...EXACTLY]);
      if (
        graph.keyword(type) === 'Thing' ||
        graph.keyword(type) === 'Literal' ||
        this.count(type, AT_LEAST) === 0
      )
        return;
      if (all) return all.forEach((part) => this.conclude(body, subject, part));
      if (every !== undefined) {
        const object = this.variable();
        return this.conclude([...body, this.edge(subject, value('onProperty'), object)], object, every);
      }
      if (complement !== undefined)
        return this.matches(complement, subject).forEach((atoms) => this.forbid([...body, ...atoms]));
      if (most !== undefined) this.limit(body, subject, type, most);
      if (most !== undefined && !this.count(type, EXACTLY)) return;
      // What holds of everything has no body to start from.
      if (isVariable(subject) && !body.flatMap(variablesOfAtom).includes(subject)) throw new Untranslatable();
      if (graph.keyword(type) === 'Nothing') this.forbid(body);
      else if (named)
        this.add(
          body,
          named.map((member) => equalityAtoms(subject, member, false, this.terms)),
          true,
        );
      else
        this.add(body, any ? any.map((part) => this.witness(subject, part)) : [this.witness(subject, type)]);
    });
  }

  forbid(body: readonly Atom[]): void {
    if (body.length === 0) throw new Untranslatable();
    this.add(body, []);
  }

  private limit(body: readonly Atom[], subject: Arg, restriction: TermId, most: number): void {
    if (most > 1) throw new Untranslatable();
    const filler = this.graph.value(restriction, 'onClass') ?? this.graph.value(restriction, 'onDataRange');
    const objects = [this.variable(), this.variable()] as const;
    const [first, second] = objects.map((object) => {
      const edge = this.edge(subject, this.graph.value(restriction, 'onProperty'), object);
      return (filler === undefined ? [[]] : this.matches(filler, object)).map((atoms) => [edge, ...atoms]);
    });
    for (const one of first!) {
      if (most === 0) this.forbid([...body, ...one]);
      else for (const other of second!) this.equate([...body, ...one, ...other], ...objects);
    }
  }

  /** Atoms that make `subject` a member. A part that no head can hold gets a class of its own. */
  private witness(subject: Arg, type: TermId): Atom[] {
    return this.nested(() => {
      const { graph } = this;
      if (!this.terms.isBlank(type) && graph.keyword(type) !== 'Nothing')
        return this.terms.term(type).value.startsWith(XSD) ? [] : this.membership(subject, type);
      const all = graph.list(graph.value(type, 'intersectionOf'));
      if (all) return all.flatMap((part) => this.witness(subject, part));
      const has = (...names: string[]): boolean =>
        names.some((name) => graph.value(type, name) !== undefined);
      const isExistence = has('someValuesFrom', 'hasValue', 'hasSelf', ...AT_LEAST);
      if (isExistence || (this.count(type, EXACTLY) === 1 && this.depth <= 2)) {
        const { edge, object, filler } = this.existence(type, subject, [...AT_LEAST, ...EXACTLY]);
        return [edge, ...(filler === undefined ? [] : this.witness(object, filler))];
      }
      const [named, member] = [this.newClass(), this.variable()];
      const isKnown = has('unionOf', 'oneOf', 'allValuesFrom', 'complementOf', ...AT_MOST);
      if (!isKnown && graph.keyword(type) !== 'Nothing') throw new Untranslatable();
      this.conclude(this.membership(member, named), member, type);
      return this.membership(subject, named);
    });
  }

  /** A restriction that asks for one edge. */
  private existence(
    restriction: TermId,
    subject: Arg,
    counts: readonly string[],
  ): { edge: Atom; object: Arg; filler?: TermId } {
    const value = (name: string): TermId | undefined => this.graph.value(restriction, name);
    const fixed = value('hasValue') ?? (value('hasSelf') === undefined ? undefined : subject);
    if (fixed === undefined && value('someValuesFrom') === undefined && this.count(restriction, counts) !== 1)
      throw new Untranslatable();
    const object = fixed ?? this.variable();
    return {
      edge: this.edge(subject, value('onProperty'), object),
      object,
      filler: value('someValuesFrom') ?? value('onClass') ?? value('onDataRange'),
    };
  }

  private count(restriction: TermId, names: readonly string[]): number | undefined {
    const literal = names
      .map((name) => this.graph.value(restriction, name))
      .find((value) => value !== undefined);
    return literal === undefined ? undefined : Number(this.terms.term(literal).value);
  }

  private membership(subject: Arg, type: TermId): Atom[] {
    const keyword = this.graph.keyword(type);
    if (keyword === 'Thing' || keyword === 'Literal') return [];
    if (keyword || this.terms.isLiteral(type)) throw new Untranslatable();
    return [triple(subject, this.terms.iri(RDF_TYPE), type)];
  }

  private newClass(): TermId {
    return this.terms.intern(blankText(`class_${this.tag}_${this.parts++}`));
  }

  /** A circular or explosive expression ends here. */
  private nested<T>(translate: () => T): T {
    if (++this.depth > DEEPEST || ++this.parts > MOST_PARTS) throw new Untranslatable();
    const result = translate();
    this.depth--;
    return result;
  }
}
