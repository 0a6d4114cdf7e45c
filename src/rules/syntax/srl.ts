/** SRL, the syntax of W3C SPARQL-RL (SHACL 1.2 Rules), and SPARQL `CONSTRUCT` queries as rules. */
import { unique } from '../../collections.js';
import { locating } from '../../errors.js';
import { blankText } from '../../terms/term-text.js';
import { checkRule } from '../checks.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  call,
  conclusion,
  type Condition,
  type Conjunction,
  type Rule,
} from '../rule.js';
import { readAnnotations } from './annotations.js';
import { type ReadingContext, type RuleDocument, VariableScope } from './document.js';
import { checkTriple } from './reserved.js';
import { BodyReader } from './srl-body.js';
import { TriplesReader, type TripleTarget } from './srl-triples.js';
import { TERM_LEXICON, TermReader } from './term-reader.js';
import { type Lexicon, Tokens } from './tokens.js';

const LEXICON: Lexicon = {
  comment: /#[^\r\n]*/y,
  variable: /[?$][\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*/uy,
  assign: /:=/y,
  ...TERM_LEXICON,
  word: /[A-Za-z]\w*/y,
  symbol: /<<\(?|\)?>>|\{\||\|\}|\^\^|&&|\|\||[!<>]=|[{}()[\].,;=<>!+\-*/^|~]/y,
};

export function readSrl(text: string, context: ReadingContext): RuleDocument {
  return new SrlReader(text, context).document();
}

interface Head {
  readonly atoms: Atom[];
  readonly blanks: Arg[];
  /** They build the triple terms. */
  readonly conditions: Condition[];
}

class SrlReader {
  private readonly tokens: Tokens;
  private readonly termReader: TermReader;
  private readonly result: Required<Omit<RuleDocument, 'ontology' | 'queries' | 'definitions'>>;
  private anonymousNodes: number = 0;

  constructor(
    text: string,
    private readonly context: ReadingContext,
  ) {
    this.tokens = new Tokens(text, context.file, LEXICON);
    this.termReader = new TermReader(this.tokens, context, 'PREFIX %: <…>');
    this.result = { rules: [], facts: [], prefixes: this.termReader.declared, imports: [] };
  }

  document(): RuleDocument {
    const { tokens, termReader } = this;
    while (tokens.current.type !== 'end') {
      const { location } = tokens;
      if (tokens.accept('PREFIX')) termReader.readPrefix();
      else if (tokens.accept('BASE')) termReader.readBase();
      else if (tokens.accept('VERSION')) tokens.take('string', 'a version in quotes');
      else if (tokens.accept('IMPORTS')) this.result.imports.push({ iri: termReader.iri(), location });
      else if (tokens.accept('DATA')) this.block(this.dataTarget());
      else if (['RULE', 'IF', 'CONSTRUCT'].some((keyword) => tokens.sees(keyword))) this.rule();
      else
        throw tokens.unexpected(
          'RULE, IF, CONSTRUCT, DATA, PREFIX, BASE or IMPORTS',
          'A rule is RULE { head } WHERE { body }.',
        );
    }
    return this.result;
  }

  private rule(): void {
    const { tokens, termReader } = this;
    const { location } = tokens;
    const [bodyComesFirst, isSparql] = [tokens.sees('IF'), tokens.sees('CONSTRUCT')];
    const { comments } = tokens.next();
    const label = termReader.seesIri ? tokens.current.text : undefined;
    if (label) termReader.iri();
    const scope = new VariableScope();
    let head = bodyComesFirst ? undefined : this.head(scope);
    if (tokens.sees('FOR'))
      throw tokens.error(
        'rule-unsupported',
        'FOR is not supported',
        'Match the targets in the body, as in ?this a ex:Class.',
      );
    if (head && !(isSparql && tokens.sees('{')))
      tokens.expect('WHERE', 'A rule is RULE { head } WHERE { body }.');
    const branches = new BodyReader(tokens, termReader, scope, isSparql).branches();
    if (!head) tokens.expect('THEN', 'A rule is IF { body } THEN { head }.');
    head ??= this.head(scope);
    const common = { ...readAnnotations(comments, location, label), location, variables: scope.names };
    for (const branch of branches) {
      const rule = { ...common, ...withHead(branch, head) };
      locating(location, () => checkRule(rule, this.context.terms));
      this.result.rules.push(rule);
    }
  }

  private head(scope: VariableScope): Head {
    const head: Head = { atoms: [], blanks: [], conditions: [] };
    this.block({
      allowsPaths: false,
      variable: (name): Arg => scope.named(name),
      blank(label?: string): Arg {
        head.blanks.push(scope.anonymous(label && `head ${label}`));
        return head.blanks.at(-1)!;
      },
      quote(...parts: Arg[]): Arg {
        head.conditions.push({ target: scope.anonymous(), expression: call('TRIPLE', ...parts) });
        return head.conditions.at(-1)!.target!;
      },
      add: (subject, predicate, object): unknown =>
        head.atoms.push(conclusion(subject, predicate, object, this.context.terms)),
    });
    return head;
  }

  private block(target: TripleTarget): void {
    const { tokens } = this;
    const reader = new TriplesReader(tokens, this.termReader, target);
    tokens.expect('{');
    while (!tokens.accept('}')) {
      reader.triples();
      if (!tokens.accept('.') && !tokens.sees('}')) throw tokens.unexpected('"." or "}"');
    }
  }

  private dataTarget(): TripleTarget {
    const { terms, blankScope } = this.context;
    const refuse = (name: string): never => {
      throw this.tokens.error(
        'rule-syntax',
        `DATA cannot hold the variable ?${name}`,
        'Variables belong in rules.',
      );
    };
    return {
      allowsPaths: false,
      variable: refuse,
      blank: (label): Arg =>
        terms.intern(blankText(blankScope + (label ? `b${label}` : `a${this.anonymousNodes++}`))),
      quote: (): never => refuse(''),
      add: (...fact): void => {
        locating(this.tokens.location, () => checkTriple(fact[1], fact[2], 'a fact', terms));
        this.result.facts.push(fact);
      },
    };
  }
}

/** A blank node in the head is a new node for each match of the body. */
function withHead({ body, conditions }: Conjunction, head: Head): Omit<Rule, 'name' | 'variables'> {
  const rule = { head: head.atoms, body, conditions: [...conditions, ...head.conditions] };
  if (head.blanks.length === 0) return rule;
  return {
    ...rule,
    runsOnce: true,
    existentials: { variables: unique(head.blanks), per: [...boundVariables({ body, conditions })] },
  };
}
