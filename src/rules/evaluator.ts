import type { Dictionary, TermId } from '../terms/dictionary.js';
import { mayBeOneNode } from '../terms/remote-blanks.js';
import { SW } from '../terms/vocabulary.js';
import { FUNCTIONS, type Measures } from './functions/catalogue.js';
import { LOG } from './functions/n3.js';
import { FALSE, holds, type Result, textOf, TRUE, truth, type Value, valueOf } from './functions/value.js';
import {
  AS_STATED,
  type Call,
  COMES_FIRST,
  type Expression,
  IN_TABLE,
  isCall,
  isVariable,
  MEANING,
  STATED,
  variablesOfExpression,
} from './rule.js';
import { entryOf } from '../collections.js';
import { SamewiseError } from '../errors.js';
import { COSINES, KEYS, NEAREST } from './functions/similarity.js';
import { IS_OLDER } from './functions/nodes.js';

/** The value of each variable, by index. */
export type Frame = Int32Array;

export type Compiled = (frame: Frame) => Result;

const IDENTITY_TESTS = new Set(['=', '!=', 'SAMETERM', `${LOG}equalTo`, `${LOG}notEqualTo`]);
const STORE_CALLS = new Set([STATED, AS_STATED, IN_TABLE, COMES_FIRST, NEAREST, ...COSINES.keys()]);
const PATTERN_CALLS = /^(?:REGEX|REPLACE)$|#(?:matches|notMatches|replace|scrape)$/;
/** A measure's time grows with the square of the length. */
const LONG_TEXT = 100;
const CACHED_VALUES = 100_000;

/** Turns expressions into closures over a frame of term ids. */
export class Evaluator {
  /** Set once a rule has compared two blank nodes that an endpoint sent in different responses. */
  metUndecidableBlanks: boolean = false;
  private readonly values = new Map<TermId, Value>();

  /** `compileStoreCall` gives meaning to the calls that look at the facts. `checkTime` comes before any call that may be slow. */
  constructor(
    private readonly terms: Dictionary,
    private readonly measures: Measures,
    private readonly compileStoreCall: (call: Call) => Compiled,
    private readonly checkTime: () => void = (): void => undefined,
  ) {}

  /** A `FILTER`: an error counts as false. */
  test(expression: Expression): (frame: Frame) => boolean {
    const kindTest = this.kindTest(expression);
    if (kindTest) return kindTest;
    const compiled = this.compile(expression);
    const general = (frame: Frame): boolean => {
      const result = compiled(frame);
      return result === TRUE || (result !== FALSE && holds(result) === true);
    };
    if (!isCall(expression) || expression.name !== '!=') return general;
    const [left, right] = expression.args as [Expression, Expression];
    if (isCall(left) || isCall(right) || !isVariable(left) || !isVariable(right)) return general;
    // `?x != ?y` on IRIs is the commonest filter of all, and needs no decoding.
    return (frame) => (this.terms.isIri(frame[~left]!) ? frame[~left] !== frame[~right] : general(frame));
  }

  /** Whether a variable is a literal shows in the dictionary, with no decoding. */
  private kindTest(expression: Expression): ((frame: Frame) => boolean) | undefined {
    const operand = isCall(expression) ? expression.args[0] : undefined;
    if (!isCall(expression) || operand === undefined) return undefined;
    if (expression.name === 'ISLITERAL' && !isCall(operand) && isVariable(operand))
      return (frame) => this.terms.isLiteral(frame[~operand]!);
    const negated = expression.name === '!' ? this.kindTest(operand) : undefined;
    return negated && ((frame): boolean => !negated(frame));
  }

  /** A `SET`: the canonical term, or -1 for an error. */
  compute(expression: Expression): (frame: Frame) => TermId {
    if (!isCall(expression))
      return (frame) => (isVariable(expression) ? frame[~expression]! : this.terms.canonical(expression));
    const compiled = this.compile(expression);
    return (frame) => {
      const value = compiled(frame);
      return value ? this.terms.canonical(this.terms.intern(textOf(value))) : -1;
    };
  }

  compile(expression: Expression): Compiled {
    if (isCall(expression)) return this.compileCall(expression);
    if (isVariable(expression)) return (frame) => this.valueOf(frame[~expression]!);
    const constant = this.valueOf(expression);
    return () => constant;
  }

  valueOf(id: TermId): Value {
    let value = this.values.get(id);
    if (!value) {
      if (this.values.size === CACHED_VALUES) this.values.clear();
      this.values.set(id, (value = valueOf(this.terms.text(id))));
    }
    return value;
  }

  private compileCall(call: Call): Compiled {
    const { name, args: expressions } = call;
    if (call.pattern || STORE_CALLS.has(name)) return this.compileStoreCall(call);
    if (name === MEANING) return this.compile(expressions[1]!);
    const args = expressions.map((argument) => this.compile(argument));
    switch (name) {
      case '&&':
        return connective(args, FALSE, TRUE);
      case '||':
        return connective(args, TRUE, FALSE);
      case IS_OLDER:
        return (frame) => truth(this.compute(expressions[0]!)(frame) < this.compute(expressions[1]!)(frame));
      case 'BOUND':
        return (frame) => truth(args[0]!(frame) !== undefined);
      case 'COALESCE':
        return (frame) => args.reduce((found: Result, argument) => found ?? argument(frame), undefined);
      case 'IF':
        return (frame) => {
          const condition = holds(args[0]!(frame));
          return condition === undefined ? undefined : args[condition ? 1 : 2]!(frame);
        };
      default:
        return this.remembering(call, strict(args, this.timed(name, this.functionNamed(name))));
    }
  }

  /** A key costs more than the comparison that it prepares for, and meets each value many times. */
  private remembering(call: Call, compiled: Compiled): Compiled {
    const [variable, ...others] = variablesOfExpression(call);
    if (!(call.name in KEYS) || variable === undefined || others.length > 0) return compiled;
    const results = new Map<TermId, Result>();
    return (frame) => {
      if (results.size === CACHED_VALUES) results.clear();
      return entryOf(results, frame[~variable]!, () => compiled(frame));
    };
  }

  private timed(name: string, apply: (...args: Value[]) => Result): typeof apply {
    const isOpenEnded = PATTERN_CALLS.test(name) || this.measures.has(name);
    if (!isOpenEnded && !name.startsWith(SW)) return apply;
    return (...args) => {
      if (isOpenEnded || args.some((arg) => arg.kind === 'string' && arg.lexical.length > LONG_TEXT))
        this.checkTime();
      return apply(...args);
    };
  }

  private functionNamed(name: string): (...args: Value[]) => Result {
    const { apply } = this.measures.get(name) ?? FUNCTIONS.get(name) ?? {};
    if (!apply)
      throw new SamewiseError(
        'unknown-function',
        `a rule uses the measure <${name}>`,
        'Register it under "measures" again.',
      );
    if (!IDENTITY_TESTS.has(name)) return apply;
    return (left, right) => {
      if (left.kind !== 'blank' || right.kind !== 'blank' || !mayBeOneNode(left.lexical, right.lexical))
        return apply(left, right);
      this.metUndecidableBlanks = true;
      return undefined;
    };
  }
}

function strict(args: readonly Compiled[], apply: (...args: Value[]) => Result): Compiled {
  return (frame) => {
    const values: Value[] = [];
    for (const argument of args) {
      const value = argument(frame);
      if (!value) return undefined;
      values.push(value);
    }
    return apply(...values);
  };
}

/** `&&` and `||` in SPARQL's three-valued logic: one decisive operand outweighs any error. */
function connective(args: readonly Compiled[], decisive: Value, otherwise: Value): Compiled {
  return (frame) => {
    let result: Result = otherwise;
    for (const argument of args) {
      const value = truth(holds(argument(frame)));
      if (value === decisive) return decisive;
      if (!value) result = undefined;
    }
    return result;
  };
}
