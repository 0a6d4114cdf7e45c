import { locating } from '../../errors.js';
import { checkCall } from '../functions/catalogue.js';
import { type Aggregate, type Arg, call, type Condition, type Expression } from '../rule.js';
import type { VariableScope } from './document.js';
import type { TermReader } from './term-reader.js';
import type { Tokens } from './tokens.js';
import { AGGREGATES } from '../functions/aggregates.js';

export interface AggregateCall extends Aggregate {
  readonly name: string;
  readonly target: Arg;
}

const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];

/** SPARQL's expression grammar, by recursive descent from the loosest operator to the tightest. */
export class ExpressionReader {
  constructor(
    private readonly tokens: Tokens,
    private readonly termReader: TermReader,
    private readonly scope: VariableScope,
  ) {}

  expression(): Expression {
    return this.tokens.nested(() =>
      this.connective('||', () => this.connective('&&', () => this.comparison())),
    );
  }

  /** A bracketed expression, a call, a variable or a constant. */
  primary(): Expression {
    const { tokens, termReader } = this;
    const { location, current } = tokens;
    if (tokens.accept('(')) {
      const inner = this.expression();
      tokens.expect(')');
      return inner;
    }
    if (current.type === 'variable') return this.variable();
    if (tokens.accept('<<(')) {
      const parts = [0, 1, 2].map(() => tokens.nested(() => this.primary()));
      tokens.expect(')>>');
      return call('TRIPLE', ...parts);
    }
    const isKeyword = current.type === 'word' && !/^(true|false)$/.test(current.text);
    if (!isKeyword && !termReader.seesIri) return this.constant();
    const name = isKeyword ? tokens.next().text.toUpperCase() : termReader.iri();
    if (!isKeyword && !tokens.sees('(')) return termReader.terms.iri(name);
    const args = this.list();
    locating(location, () => checkCall(name, args.length, current.text, termReader.context.measures));
    return { name, args };
  }

  variable(): Arg {
    return this.scope.named(this.tokens.take('variable', 'a variable').text.slice(1));
  }

  constant(): Arg {
    const constant = this.termReader.constant();
    if (constant === undefined) throw this.tokens.unexpected('an expression');
    return this.termReader.terms.typed(constant);
  }

  /** `SET(?v := expression)` or `BIND(expression AS ?v)` */
  assignment(): Condition {
    const { tokens } = this;
    const isSet = tokens.sees('SET');
    tokens.next();
    tokens.expect('(');
    let target = isSet ? this.variable() : undefined;
    if (isSet) tokens.take('assign', '":="');
    const expression = this.expression();
    if (!isSet) tokens.expect('AS');
    if (!isSet || tokens.accept('AS')) {
      const named = this.variable();
      if (named !== (target ??= named))
        throw tokens.error('rule-syntax', 'SET names two variables', 'Write SET(?v := expression).');
    }
    tokens.expect(')');
    return { target, expression };
  }

  /** `(COUNT(DISTINCT expression) AS ?v)`, and the like */
  aggregate(): AggregateCall {
    const { tokens } = this;
    tokens.expect('(');
    const name = [...AGGREGATES.keys()].find((known) => tokens.accept(known));
    if (!name) throw tokens.unexpected(`one of ${[...AGGREGATES.keys()].join(', ')}`);
    tokens.expect('(');
    const isDistinct = tokens.accept('DISTINCT');
    const of = name === 'COUNT' && tokens.accept('*') ? undefined : this.expression();
    const hasSeparator =
      name === 'GROUP_CONCAT' && [';', 'SEPARATOR', '='].every((text) => tokens.accept(text));
    const separator = hasSeparator ? this.termReader.terms.term(this.constant()).value : undefined;
    for (const text of [')', 'AS']) tokens.expect(text);
    const target = this.variable();
    tokens.expect(')');
    return { name, target, of, isDistinct, separator };
  }

  private connective(operator: string, operand: () => Expression): Expression {
    const args = [operand()];
    while (this.tokens.accept(operator)) args.push(operand());
    return args.length === 1 ? args[0]! : { name: operator, args };
  }

  private comparison(): Expression {
    const { tokens } = this;
    const left = this.sum();
    const operator = COMPARISONS.find((symbol) => tokens.accept(symbol));
    if (operator) return call(operator, left, this.sum());
    const isNegated = tokens.accept('NOT');
    if (!isNegated && !tokens.sees('IN')) return left;
    tokens.expect('IN');
    const anyEqual = { name: '||', args: this.list().map((member) => call('=', left, member)) };
    return isNegated ? call('!', anyEqual) : anyEqual;
  }

  private sum(): Expression {
    const product = (): Expression => this.chain(['*', '/'], () => this.unary(), this.unary());
    return this.chain(['+', '-'], product, product());
  }

  /** Left-associative. Each link deepens the tree, so each counts towards the nesting limit. */
  private chain(operators: readonly string[], operand: () => Expression, left: Expression): Expression {
    const operator = operators.find((symbol) => this.tokens.accept(symbol));
    return operator
      ? this.tokens.nested(() => this.chain(operators, operand, call(operator, left, operand())))
      : left;
  }

  private unary(): Expression {
    const operator = ['!', '-', '+'].find((symbol) => this.tokens.accept(symbol));
    if (!operator) return this.primary();
    return call(
      operator === '!' ? '!' : `unary${operator}`,
      this.tokens.nested(() => this.unary()),
    );
  }

  private list(): Expression[] {
    return this.tokens.list(() => this.expression());
  }
}
