/** One implication of N3. A built-in with several answers, such as `list:member`, makes several rules of it. */
import type * as RDF from '@rdfjs/types';
import { entryOf, unique } from '../../collections.js';
import { limitExceeded, LIMITS } from '../../limits.js';
import { toText } from '../../terms/term-text.js';
import { RDF as RDF_NAMESPACE } from '../../terms/vocabulary.js';
import { constraint } from '../existential-rules.js';
import { FUNCTIONS } from '../functions/catalogue.js';
import { LOG, N3_RELATIONS } from '../functions/n3.js';
import { SIMILAR } from '../functions/similarity.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  call,
  conclusion,
  type Condition,
  type Conjunction,
  isVariable,
  NOT,
  type Rule,
  substituteInConjunction,
  triple,
  variablesOfAtom,
  variablesOfConjunction,
} from '../rule.js';
import { type ReadingContext, VariableScope } from './document.js';
import { type BuiltInTriple, toConditions } from './n3-built-ins.js';
import { CELL_PROPERTIES, equationsOf, LIST_BUILT_INS, LIST_IN } from './n3-lists.js';
import { isReserved, LIST_REMEDY, prefixed, remedyFor, unsupported } from './reserved.js';

export interface Formulas {
  /** By the label of the formula. */
  readonly quads: ReadonlyMap<string, readonly RDF.Quad[]>;
  readonly sharedBlanks: ReadonlySet<string>;
  /** The formulas that have been given a meaning. */
  readonly read: Set<string>;
  /** Those that built-ins have needed. */
  readonly cellProperties: Set<string>;
}

/** What one premise is made of. */
interface Parts {
  readonly quads: readonly RDF.Quad[];
  /** The triples of the lists that built-ins have taken as arguments. */
  readonly cells: Set<RDF.Quad>;
  /** What built-ins need of the lists in the data. */
  readonly atoms: Atom[];
}

const [INCLUDES, NOT_INCLUDES] = [`${LOG}includes`, `${LOG}notIncludes`];

/** The term, or all that a triple term holds. */
export const partsOf = (term: RDF.Term): RDF.Term[] =>
  term.termType === 'Quad' ? [term.subject, term.predicate, term.object].flatMap(partsOf) : [term];

const isTruth = ({ termType, value }: RDF.Term, truth: boolean): boolean =>
  termType === 'Literal' && value === String(truth);

const isMatchedBy = (term: RDF.Term, { subject, predicate, object }: RDF.Quad): boolean =>
  !isReserved(predicate.value) && (subject.equals(term) || object.equals(term));

export class N3Rule {
  private readonly scope = new VariableScope();
  /** The variables that stand for "all that is known", and those that stand for terms. */
  private readonly scopes = new Set<string>();
  private readonly variables = new Set<string>();

  constructor(
    private readonly formulas: Formulas,
    private readonly context: ReadingContext,
  ) {}

  read(premise: RDF.Term, consequence: RDF.Term, name: string): Omit<Rule, 'name'>[] {
    const { terms } = this.context;
    const { names } = this.scope;
    const branches = this.branches(premise, new Set(), 0);
    const concluded = isTruth(consequence, false) ? undefined : this.formula(consequence);
    const head = concluded?.map(({ subject, predicate, object }) =>
      conclusion(this.arg(subject), this.arg(predicate), this.typedArg(object), terms),
    );
    if ([...this.scopes].some((label) => this.variables.has(label))) throw this.foreignScope();
    const blanks = (concluded ?? [])
      .flatMap(({ subject, object }) => [subject, object])
      .filter(({ termType }) => termType === 'BlankNode')
      .map((blank) => this.arg(blank));
    return branches.map((branch) => {
      const common = { variables: names, ...branch };
      if (!head) return { ...common, head: constraint({ ...common, name }, terms).head };
      const bound = boundVariables(branch);
      const variables = unique(blanks).filter((blank) => isVariable(blank) && !bound.has(blank));
      const per = unique(head.flatMap(variablesOfAtom)).filter((variable) => bound.has(variable));
      return { ...common, head, existentials: variables.length > 0 ? { variables, per } : undefined };
    });
  }

  private branches(premise: RDF.Term, outer: ReadonlySet<Arg>, depth: number): Conjunction[] {
    const parts: Parts = { quads: this.included(premise, depth), cells: new Set(), atoms: [] };
    const isBuiltIn = ({ predicate: { value } }: RDF.Quad): boolean =>
      isReserved(value) || Boolean(this.context.measures?.has(value));
    const negated = parts.quads.filter(({ predicate }) => predicate.value === NOT_INCLUDES);
    let choices: BuiltInTriple[][] = [[]];
    for (const quad of parts.quads.filter((each) => isBuiltIn(each) && !negated.includes(each))) {
      const alternatives = this.alternatives(quad, parts);
      if (choices.length * alternatives.length > LIMITS.ruleSize)
        throw limitExceeded('the rule', LIMITS.ruleSize, 'alternatives', 'State its lists as facts.');
      choices = choices.flatMap((chosen) => alternatives.map((next) => [...chosen, ...next]));
    }
    const body = parts.quads
      .filter((quad) => !isBuiltIn(quad) && !parts.cells.has(quad))
      .map(({ subject, predicate, object }) =>
        triple(this.arg(subject), this.arg(predicate), this.arg(object)),
      )
      .concat(parts.atoms);
    return choices.map((builtIns) => {
      const matched = new Set([...outer, ...body.flatMap(variablesOfAtom)]);
      const conditions = toConditions(builtIns, matched, this.context);
      const bound = boundVariables({ body, conditions }, outer);
      const absences = negated.flatMap((quad) => this.absences(this.scoped(quad), bound, depth));
      return { body, conditions: [...conditions, ...absences] };
    });
  }

  /** The triples of a premise, with those of each `log:includes` in its place. */
  private included(premise: RDF.Term, depth: number): RDF.Quad[] {
    if (depth > LIMITS.nesting)
      throw limitExceeded('the nesting of formulas', LIMITS.nesting, 'levels', 'Split the rule.');
    return this.formula(premise).flatMap((quad) =>
      quad.predicate.value === INCLUDES ? this.included(this.scoped(quad), depth + 1) : [quad],
    );
  }

  /** The formula that is looked for in all that is known. */
  private scoped({ subject, object }: RDF.Quad): RDF.Term {
    const isOpen = subject.termType === 'Variable' || subject.termType === 'BlankNode';
    if (!isOpen || this.formulas.quads.has(subject.value) || object.termType === 'Variable')
      throw this.foreignScope();
    this.scopes.add(subject.value);
    return object;
  }

  private foreignScope(): Error {
    return unsupported(
      'log:includes and log:notIncludes can only look for a formula in all that is known',
      'Write [] log:notIncludes { … }, with a subject that occurs nowhere else.',
    );
  }

  private absences(formula: RDF.Term, bound: ReadonlySet<Arg>, depth: number): Condition[] {
    return this.branches(formula, bound, depth + 1).map((written) => {
      const hidden = new Map<Arg, Arg>();
      const pattern = substituteInConjunction(written, (arg) =>
        !isVariable(arg) || bound.has(arg) ? arg : entryOf(hidden, arg, () => this.scope.copyOf(arg)),
      );
      const shared = unique(variablesOfConjunction(written)).filter((variable) => bound.has(variable));
      return { expression: { ...call(NOT, ...shared), pattern } };
    });
  }

  /** The ways in which a built-in can hold. */
  private alternatives(
    { subject, predicate: { value: predicate }, object }: RDF.Quad,
    parts: Parts,
  ): BuiltInTriple[][] {
    const { terms } = this.context;
    const [list, other] = predicate === LIST_IN ? [object, subject] : [subject, object];
    const remedy = remedyFor(predicate);
    if (remedy && !LIST_BUILT_INS.has(predicate) && !CELL_PROPERTIES.has(predicate))
      throw unsupported(`${prefixed(predicate)} is not supported in a body`, remedy);
    const members = this.list(list, parts);
    // A list that a pattern has matched can be taken apart by an equation.
    const takesApart =
      predicate === `${LOG}equalTo` && parts.quads.some((quad) => isMatchedBy(subject, quad));
    if (this.startsList(other, parts) && !takesApart)
      throw unsupported(
        `${prefixed(predicate)} cannot give or compare lists`,
        'Use their members one by one.',
      );
    if (members && LIST_BUILT_INS.has(predicate))
      return equationsOf(predicate, members, this.typedArg(other), terms).map((equation) => [equation]);
    const property = members ? undefined : CELL_PROPERTIES.get(predicate);
    if (property) {
      this.formulas.cellProperties.add(property);
      parts.atoms.push(triple(this.arg(list), terms.iri(property), this.arg(other)));
      return [[]];
    }
    if (remedy) throw unsupported(`${prefixed(predicate)} cannot give a list`, remedy);
    const args = members ?? this.listInData(subject, predicate, parts.atoms) ?? this.typedArg(subject);
    return [[{ subject: args, predicate, object: this.typedArg(object) }]];
  }

  private formula(term: RDF.Term): readonly RDF.Quad[] {
    if (isTruth(term, true)) return [];
    const quads = term.termType === 'BlankNode' ? this.formulas.quads.get(term.value) : undefined;
    if (!quads) throw unsupported('both sides of a rule must be formulas', 'Write { body } => { head } .');
    this.formulas.read.add(term.value);
    return quads;
  }

  private startsList(term: RDF.Term, { quads }: Parts): boolean {
    return term.termType === 'BlankNode' && Boolean(this.cellsOf(term, quads));
  }

  /** The `rdf:first` and `rdf:rest` of each cell of the list that starts at `start`, if one does. */
  private cellsOf(start: RDF.Term, quads: readonly RDF.Quad[]): [RDF.Quad, RDF.Quad][] | undefined {
    const cells: [RDF.Quad, RDF.Quad][] = [];
    for (let node = start; node.value !== `${RDF_NAMESPACE}nil`;) {
      const cell = node;
      const [first, rest] = ['first', 'rest'].map((part) =>
        quads.find(
          ({ subject, predicate }) => subject.equals(cell) && predicate.value === RDF_NAMESPACE + part,
        ),
      );
      if (cell.termType !== 'BlankNode' || !first || !rest || cells.length > quads.length) return undefined;
      cells.push([first, rest]);
      node = rest.object;
    }
    return cells;
  }

  /** The members of a list that the rule writes out. */
  private list(start: RDF.Term, parts: Parts): Arg[] | undefined {
    return this.cellsOf(start, parts.quads)?.map(([first, rest]) => {
      if (this.startsList(first.object, parts))
        throw unsupported('a built-in cannot take a list of lists', 'Use their members one by one.');
      parts.cells.add(first).add(rest);
      return this.typedArg(first.object);
    });
  }

  /** A function of so many arguments can take them from a list that a variable stands for. */
  private listInData(start: RDF.Term, builtIn: string, atoms: Atom[]): Arg[] | undefined {
    const { minArgs = 0, maxArgs = 0 } = this.context.measures?.get(builtIn) ?? FUNCTIONS.get(builtIn) ?? {};
    if (builtIn in N3_RELATIONS || builtIn === SIMILAR || maxArgs < 2 || !isVariable(this.arg(start)))
      return undefined;
    if (minArgs !== maxArgs) {
      const hint = `Write its arguments out, as in (?a ?b). ${LIST_REMEDY}`;
      throw unsupported(`${prefixed(builtIn)} cannot take a list of unknown length`, hint);
    }
    const [first, rest, nil] = ['first', 'rest', 'nil'].map((name) =>
      this.context.terms.iri(RDF_NAMESPACE + name),
    ) as [Arg, Arg, Arg];
    let cell = this.arg(start);
    return Array.from({ length: minArgs }, (_, position) => {
      const [member, next] = [
        this.scope.anonymous(),
        position === minArgs - 1 ? nil : this.scope.anonymous(),
      ];
      atoms.push(triple(cell, first, member), triple(cell, rest, next));
      cell = next;
      return member;
    });
  }

  private typedArg(term: RDF.Term): Arg {
    const { terms } = this.context;
    return term.termType === 'Literal' ? terms.typed(terms.intern(toText(term))) : this.arg(term);
  }

  private arg(term: RDF.Term): Arg {
    const { terms, blankScope } = this.context;
    const isOpen = ({ termType, value }: RDF.Term): boolean =>
      termType === 'Variable' || (termType === 'BlankNode' && !this.formulas.sharedBlanks.has(value));
    if (!partsOf(term).some(isOpen)) return terms.canonical(terms.intern(toText(term, blankScope)));
    if (term.termType === 'Quad')
      throw unsupported('in N3, a triple term cannot hold a variable', 'Write the rule in SRL.');
    this.variables.add(term.value);
    if (term.termType === 'Variable') return this.scope.named(term.value);
    if (this.formulas.quads.has(term.value))
      throw unsupported(
        'a formula inside a rule is beyond Datalog',
        'Match its triples directly in the body.',
      );
    return this.scope.anonymous(term.value);
  }
}
