/** DLGP. A class is a unary and a property a binary predicate, so that rules meet RDF data. */
import { unique } from '../../collections.js';
import { locating } from '../../errors.js';
import type { Fact } from '../../store/store.js';
import { inventedNode } from '../../terms/invented-nodes.js';
import { DLGP_BASE, tupleIri } from '../../terms/tuples.js';
import { RDF_TYPE } from '../../terms/vocabulary.js';
import { checkRule } from '../checks.js';
import { constraint, equalityAtoms, existentialRule } from '../existential-rules.js';
import { type Arg, type Atom, isVariable, substituteInAtom, triple, variablesOfAtom } from '../rule.js';
import { readAnnotations } from './annotations.js';
import { type ReadingContext, type RuleDocument, VariableScope } from './document.js';
import { checkTriple } from './reserved.js';
import { TERM_LEXICON, TermReader } from './term-reader.js';
import { type Lexicon, Tokens } from './tokens.js';

const LEXICON: Lexicon = {
  comment: /%[^\r\n]*/y,
  symbol:
    /:-|\^\^|@(?:prefix|base|top|una|facts|rules|constraints|queries)\b|\[(?=[^\]]*\]\s*:-)|[(),=!?\]+-]|\.(?!\d)/y,
  label: /\[[^\]\r\n]*\]/y,
  ...TERM_LEXICON,
  // Unlike Turtle's, a prefixed name ends at a dot or a colon, which here are `.` and `:-`.
  prefixed: /(?:\p{L}[\p{L}\p{N}_-]*)?:(?!-)(?:\.*(?:[\p{L}\p{N}_-]|\\.))*/uy,
  variable: /[\p{Lu}_][\p{L}\p{N}_]*/uy,
  word: /\p{L}[\p{L}\p{N}_]*/uy,
};

interface Conjunct {
  readonly atoms: Atom[];
  readonly equalities: (readonly [Arg, Arg])[];
}

export function readDlgp(text: string, context: ReadingContext): RuleDocument {
  return new DlgpReader(text, context).document();
}

class DlgpReader {
  private readonly tokens: Tokens;
  private readonly termReader: TermReader;
  /** How each constant was last written. */
  private readonly spellings = new Map<Arg, Arg>();
  private readonly result: Required<Pick<RuleDocument, 'rules' | 'facts' | 'prefixes' | 'queries'>>;
  private scope = new VariableScope();
  private top: string | undefined;

  constructor(
    text: string,
    private readonly context: ReadingContext,
  ) {
    this.tokens = new Tokens(text, context.file, LEXICON);
    this.termReader = new TermReader(this.tokens, { ...context, baseIri: DLGP_BASE }, '@prefix %: <…>');
    this.result = { rules: [], facts: [], prefixes: this.termReader.declared, queries: [] };
  }

  document(): RuleDocument {
    const { tokens, termReader } = this;
    while (tokens.current.type !== 'end') {
      if (tokens.accept('@prefix')) termReader.readPrefix();
      else if (tokens.accept('@base')) termReader.readBase();
      else if (tokens.accept('@top')) this.top = this.iri();
      else if (tokens.current.type === 'symbol' && tokens.current.text.startsWith('@')) tokens.next();
      else this.statement();
      tokens.accept('.');
    }
    return this.result;
  }

  private statement(): void {
    const { tokens, result } = this;
    const { location, current } = tokens;
    const label = current.type === 'label' ? tokens.next().text.slice(1, -1).trim() : undefined;
    const annotations = readAnnotations(current.comments, location, label || undefined);
    this.scope = new VariableScope();
    const { names: variables } = this.scope;
    const answers = tokens.accept('?') ? this.terms() : undefined;
    const heads = answers || tokens.accept('!') ? [] : this.disjunction();
    const isFact = heads.length === 1 && !tokens.sees(':-');
    if (!isFact) tokens.expect(':-', 'A rule is head :- body, with a final dot.');
    const { atoms, equalities } =
      isFact || tokens.sees('.') ? { atoms: [], equalities: [] } : this.conjunction();
    if (!tokens.sees('.')) throw tokens.unexpected('"," or "."');
    if (isFact && heads[0]!.equalities.length === 0) return this.facts(heads[0]!.atoms, location.line);

    const merged = this.merging(equalities);
    const body = this.withoutTop(atoms.map((atom) => substituteInAtom(atom, merged)));
    const common = { ...annotations, location, variables, body };
    const concluded = heads.map((head) =>
      [
        ...this.withoutTop(head.atoms, true),
        ...head.equalities.flatMap((pair) => equalityAtoms(...pair, true, this.context.terms)),
      ].map((atom) => substituteInAtom(atom, merged)),
    );
    const rule = answers
      ? { ...common, head: [{ predicate: 0, args: answers.map(merged) }], conditions: [] }
      : heads.length === 0
        ? constraint(common, this.context.terms)
        : existentialRule(
            common,
            concluded,
            heads.some((head) => head.equalities.length > 0),
          );
    locating(location, () => checkRule(rule, this.context.terms));
    if (answers)
      this.context.warn?.(
        `${location.file}:${location.line}: a query among rules is not run; give it to query or rewrite`,
      );
    if (answers) result.queries.push({ name: rule.name, variables, answers: answers.map(merged), body });
    else result.rules.push(rule);
  }

  /** A variable in a fact is a node that exists, and has no name. */
  private facts(atoms: readonly Atom[], line: number): void {
    const { file, terms, blankScope } = this.context;
    const first = this.result.facts.length;
    const ground = (arg: Arg): Arg =>
      isVariable(arg) ? terms.intern(inventedNode(`${blankScope}${line}_${first}_${~arg}`)) : arg;
    for (const { predicate, args } of this.withoutTop(atoms, true)) {
      locating({ file, line }, () => checkTriple(predicate, args[1], 'a fact', terms));
      const rest = args.length === 2 ? [this.spellings.get(args[1]!) ?? args[1]!] : args.slice(1);
      this.result.facts.push([ground(args[0]!), predicate, ...rest.map(ground)] as unknown as Fact);
    }
  }

  /** An equality in a body only gives a term a second name. */
  private merging(equalities: Conjunct['equalities']): (arg: Arg) => Arg {
    const names = new Map<Arg, Arg>();
    const resolve = (arg: Arg): Arg => (names.has(arg) ? resolve(names.get(arg)!) : arg);
    for (const pair of equalities) {
      const [variable, other] = pair.map(resolve).sort((left, right) => left - right) as [Arg, Arg];
      if (variable === other) continue;
      if (!isVariable(variable))
        throw this.tokens.error(
          'rule-syntax',
          'the body equates two different constants',
          'Remove the statement, which can never apply.',
        );
      names.set(variable, other);
    }
    return resolve;
  }

  /** The top class holds of everything, so it says nothing where its term occurs elsewhere. */
  private withoutTop(atoms: readonly Atom[], isConclusion: boolean = false): Atom[] {
    const { terms } = this.context;
    const top = this.top === undefined ? undefined : terms.iri(this.top);
    const rest = atoms.filter(({ predicate, args }) => args[1] !== top || predicate !== terms.iri(RDF_TYPE));
    if (
      isConclusion ||
      unique(rest.flatMap(variablesOfAtom)).length === unique(atoms.flatMap(variablesOfAtom)).length
    )
      return rest;
    throw this.tokens.error(
      'rule-unsupported',
      'a variable occurs only in the top class',
      'Use it in another atom of the body.',
    );
  }

  private disjunction(): Conjunct[] {
    const { tokens } = this;
    if (!tokens.accept('[')) return [this.conjunction()];
    const alternatives: Conjunct[] = [];
    do {
      const isGroup = tokens.accept('(');
      alternatives.push(this.conjunction(!isGroup));
      if (isGroup) tokens.expect(')');
    } while (tokens.accept(','));
    tokens.expect(']');
    return alternatives;
  }

  private conjunction(isSingle: boolean = false): Conjunct {
    const { tokens } = this;
    const { terms } = this.context;
    const found: Conjunct = { atoms: [], equalities: [] };
    do {
      const first = this.term();
      if (tokens.accept('=')) found.equalities.push([first, this.term()]);
      else if (isVariable(first) || !terms.isIri(first))
        throw tokens.unexpected('"="', 'A predicate starts in lower case, or stands between < and >.');
      else {
        const args = this.terms();
        const predicate = args.length > 2 ? terms.iri(tupleIri(terms.term(first).value, args.length)) : first;
        found.atoms.push(
          args.length < 2 ? triple(args[0] ?? first, terms.iri(RDF_TYPE), first) : { predicate, args },
        );
      }
    } while (!isSingle && tokens.accept(','));
    return found;
  }

  private terms(): Arg[] {
    return this.tokens.sees('(') ? this.tokens.list(() => this.term()) : [];
  }

  private iri(): string {
    return this.tokens.current.type === 'word'
      ? this.termReader.resolve(this.tokens.next().text)
      : this.termReader.iri();
  }

  private term(): Arg {
    const { tokens, termReader } = this;
    if (tokens.current.type === 'variable') return this.scope.named(tokens.next().text);
    const constant = termReader.constant();
    if (constant !== undefined) {
      this.spellings.set(termReader.terms.canonical(constant), constant);
      return termReader.terms.canonical(constant);
    }
    if (tokens.current.type !== 'word') throw tokens.unexpected('a term');
    return termReader.terms.iri(this.iri());
  }
}
