/** The Datalog part of Notation3: `{ body } => { head } .`, the same with `<=`, and plain facts. */
import type * as RDF from '@rdfjs/types';
import { Lexer, Parser, type Token } from 'n3';
import { locating, SamewiseError } from '../../errors.js';
import { toText } from '../../terms/term-text.js';
import { RDF as RDF_NAMESPACE } from '../../terms/vocabulary.js';
import { checkRule } from '../checks.js';
import { LOG, N3_RELATIONS } from '../functions/n3.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  conclusion,
  isVariable,
  type Rule,
  triple,
  variablesOfAtom,
} from '../rule.js';
import { type Comment, readAnnotations } from './annotations.js';
import { type ReadingContext, type RuleDocument, VariableScope } from './document.js';
import { type BuiltInTriple, isBuiltIn, toConditions } from './n3-built-ins.js';
import { fromN3Error } from './n3-errors.js';
import { groupBy, unique } from '../../collections.js';
import { FUNCTIONS } from '../functions/catalogue.js';
import { SIMILAR } from '../functions/similarity.js';

interface RuleStart {
  readonly line: number;
  readonly comments: readonly Comment[];
}

const unsupported = (problem: string, hint: string): SamewiseError =>
  new SamewiseError('rule-unsupported', problem, hint);

export function readN3(text: string, context: ReadingContext): RuleDocument {
  const { quads, starts, prefixes } = parse(text, context);
  const formulas = groupBy(quads, ({ graph }) => graph.value);
  const document: RuleDocument = { rules: [], facts: [], prefixes };
  for (const { subject, predicate, object } of formulas.get('') ?? []) {
    const { file, terms, blankScope } = context;
    if (predicate.value !== `${LOG}implies`) {
      const intern = (term: RDF.Term): Arg =>
        locating({ file }, () => terms.intern(toText(term, blankScope)));
      document.facts.push([intern(subject), intern(predicate), intern(object)]);
      continue;
    }
    const { line, comments } = starts[document.rules.length] ?? { line: 1, comments: [] };
    const location = { file, line };
    const rule = locating(location, (): Rule => {
      const read = {
        ...readAnnotations(comments, location),
        location,
        ...new N3Rule(formulas, context).read(subject, object),
      };
      checkRule(read, terms);
      return read;
    });
    document.rules.push(rule);
  }
  return document;
}

function parse(
  text: string,
  context: ReadingContext,
): { quads: RDF.Quad[]; starts: RuleStart[]; prefixes: Record<string, string> } {
  // The known prefixes go on the first line, so that line numbers hold.
  const known = Object.entries({ '': `${context.baseIri}#`, ...context.prefixes });
  const source = known.map(([prefix, iri]) => `@prefix ${prefix}: <${iri}>. `).join('') + text;
  const declarations: [string, string][] = [];
  try {
    const tokens = new Lexer({ n3: true, comments: true }).tokenize(source);
    const parser = new Parser({ format: 'text/n3', baseIRI: context.baseIri, emptyFormulaAsTrue: true });
    const quads = parser.parse(source, null, (prefix, iri) => declarations.push([prefix, iri.value]));
    return {
      quads,
      starts: ruleStarts(tokens),
      prefixes: Object.fromEntries(declarations.slice(known.length)),
    };
  } catch (error) {
    throw fromN3Error(
      error,
      'rule-syntax',
      context.file,
      'An N3 rule is { body } => { head } . with its final dot.',
    );
  }
}

/** The parser gives no positions, so the tokens tell where the statement of each implication starts. */
function ruleStarts(tokens: readonly Token[]): RuleStart[] {
  const starts: RuleStart[] = [];
  let comments: Comment[] = [];
  let line: number | undefined;
  let depth = 0;
  for (const { type, value = '', line: tokenLine } of tokens) {
    if (type === 'comment') {
      if (line === undefined) comments.push({ text: value, line: tokenLine });
      continue;
    }
    if (type === '{' && depth === 0) line ??= tokenLine;
    depth += Number(type === '{') - Number(type === '}');
    if (depth > 0) continue;
    const isArrow = type === 'inverse' || (type === 'abbreviation' && value === '>');
    if (isArrow || (type !== 'literal' && /(^|#)implies$/.test(value)))
      starts.push({ line: line ?? tokenLine, comments });
    if (type === '.') [line, comments] = [undefined, []];
  }
  return starts;
}

class N3Rule {
  private readonly scope = new VariableScope();

  constructor(
    private readonly formulas: ReadonlyMap<string, readonly RDF.Quad[]>,
    private readonly context: ReadingContext,
  ) {}

  read(premise: RDF.Term, consequence: RDF.Term): Omit<Rule, 'name'> {
    const quads = this.formula(premise);
    const listCells = new Set<RDF.Quad>();
    const listAtoms: Atom[] = [];
    const builtIns = quads
      .filter(({ predicate }) => this.isBuiltIn(predicate.value))
      .map(({ subject, predicate, object }): BuiltInTriple => ({
        subject:
          this.list(subject, quads, listCells) ??
          this.listInData(subject, predicate.value, listAtoms) ??
          this.typedArg(subject),
        predicate: predicate.value,
        object: this.typedArg(object),
      }));
    const body = quads
      .filter((quad) => !this.isBuiltIn(quad.predicate.value) && !listCells.has(quad))
      .map((quad) => this.atom(quad))
      .concat(listAtoms);
    const conditions = toConditions(builtIns, new Set(body.flatMap(variablesOfAtom)), this.context.measures);
    const bound = boundVariables({ body, conditions });
    const concluded = this.formula(consequence);
    const head = concluded.map(({ subject, predicate, object }) =>
      conclusion(this.arg(subject), this.arg(predicate), this.typedArg(object), this.context.terms),
    );
    const blanks = concluded
      .flatMap(({ subject, object }) => [subject, object])
      .filter(({ termType }) => termType === 'BlankNode');
    const variables = unique(blanks.map((blank) => this.arg(blank))).filter(
      (variable) => !bound.has(variable),
    );
    const per = unique(head.flatMap(variablesOfAtom)).filter((variable) => bound.has(variable));
    return {
      variables: this.scope.names,
      head,
      body,
      conditions,
      existentials: variables.length > 0 ? { variables, per } : undefined,
    };
  }

  private isBuiltIn(predicate: string): boolean {
    return isBuiltIn(predicate) || Boolean(this.context.measures?.has(predicate));
  }

  private formula(term: RDF.Term): readonly RDF.Quad[] {
    if (term.termType === 'Literal' && term.value === 'true') return [];
    const quads = term.termType === 'BlankNode' ? this.formulas.get(term.value) : undefined;
    if (!quads) throw unsupported('both sides of a rule must be formulas', 'Write { body } => { head } .');
    return quads;
  }

  /** The members of the list that starts at `start`, if one does. Its triples go into `cells`. */
  private list(start: RDF.Term, quads: readonly RDF.Quad[], cells: Set<RDF.Quad>): Arg[] | undefined {
    const members: Arg[] = [];
    for (let node = start; node.value !== `${RDF_NAMESPACE}nil`;) {
      const cell = node;
      const [first, rest] = ['first', 'rest'].map((part) =>
        quads.find(
          ({ subject, predicate }) => subject.equals(cell) && predicate.value === RDF_NAMESPACE + part,
        ),
      );
      if (cell.termType !== 'BlankNode' || !first || !rest || members.length > quads.length) return undefined;
      members.push(this.typedArg(first.object));
      cells.add(first).add(rest);
      node = rest.object;
    }
    return members;
  }

  /** A function of so many arguments can take them from a list that a variable stands for. */
  private listInData(start: RDF.Term, builtIn: string, atoms: Atom[]): Arg[] | undefined {
    const { minArgs = 0, maxArgs } = FUNCTIONS.get(builtIn) ?? {};
    if (
      builtIn in N3_RELATIONS ||
      builtIn === SIMILAR ||
      minArgs < 2 ||
      minArgs !== maxArgs ||
      !isVariable(this.arg(start))
    )
      return undefined;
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

  private atom({ subject, predicate, object }: RDF.Quad): Atom {
    return triple(this.arg(subject), this.arg(predicate), this.arg(object));
  }

  private typedArg(term: RDF.Term): Arg {
    const { terms } = this.context;
    return term.termType === 'Literal' ? terms.typed(terms.intern(toText(term))) : this.arg(term);
  }

  private arg(term: RDF.Term): Arg {
    if (term.termType === 'Variable') return this.scope.named(term.value);
    if (term.termType !== 'BlankNode')
      return this.context.terms.canonical(this.context.terms.intern(toText(term)));
    if (this.formulas.has(term.value)) {
      throw unsupported(
        'a formula inside a rule is beyond Datalog',
        'Match its triples directly in the body.',
      );
    }
    return this.scope.anonymous(term.value);
  }
}
