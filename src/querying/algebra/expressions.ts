import { randomUUID } from 'node:crypto';
import { entryOf } from '../../collections.js';
import type { Meter } from '../../engine/meter.js';
import { SamewiseError } from '../../errors.js';
import {
  type BuiltIn,
  holds,
  type Result,
  string,
  textOf,
  truth,
  type Value,
  valueOf,
} from '../../rules/functions/value.js';
import type { Expression, Operation } from '../../rules/syntax/sparql-algebra.js';
import {
  blankText,
  isLiteral,
  literalParts,
  literalText,
  type TermText,
  toText,
} from '../../terms/term-text.js';
import { equal } from './comparisons.js';
import { queryFunctions } from './functions.js';
import { isAny, type Operator, type Row, type Slots, type Work } from './rows.js';

/** A term keeps its text until a function needs its value, since a value forgets how it was spelled. */
export type Outcome = TermText | Result;
type Compute = (row: Row) => Outcome;

export interface Computation {
  /** Where there is an `EXISTS`, this must run for the row first: it can pause, as `compute` cannot. */
  readonly prepare: ((row: Row) => Work<void>) | undefined;
  readonly compute: Compute;
}

export const textFor = (outcome: Outcome): TermText | undefined =>
  typeof outcome === 'object' ? textOf(outcome) : outcome;

const MOST_CACHED = 100_000;
const isPlain = (value: Result): value is Value => value?.kind === 'string' && !value.language;

export class Expressions {
  private readonly functions: ReadonlyMap<string, BuiltIn>;
  private readonly values = new Map<TermText, Value>();
  private readonly labelled = new WeakMap<Row, Map<string, TermText>>();
  private readonly blankScope = randomUUID().slice(0, 8);
  private blankCount: number = 0;

  constructor(
    private readonly slots: Slots,
    private readonly meter: Meter,
    base: string | undefined,
  ) {
    this.functions = queryFunctions(base);
  }

  value(outcome: Outcome): Result {
    if (typeof outcome !== 'string') return outcome;
    if (this.values.size > MOST_CACHED) this.values.clear();
    return entryOf(this.values, outcome, () => valueOf(outcome));
  }

  /** `STR`. */
  lexicalForm(outcome: Outcome): Result {
    if (typeof outcome === 'string' && isLiteral(outcome)) return string(literalParts(outcome).lexical);
    const value = this.value(outcome);
    return value && this.functions.get('STR')!.apply(value);
  }

  newBlank(): TermText {
    return blankText(`q${this.blankScope}_${this.blankCount++}`);
  }

  compile(expression: Expression, operatorOf: (pattern: Operation) => Operator): Computation {
    const tests: { readonly operator: Operator; isFound: boolean }[] = [];
    const compile = (node: Expression): Compute => {
      if (node.type === 'call') return this.call(node.name, node.args.map(compile));
      if (node.type === 'exists') {
        const test = { operator: operatorOf(node.input), isFound: false };
        tests.push(test);
        return () => truth(test.isFound);
      }
      const fixed = node.term.termType === 'Variable' ? this.slots.of(node.term.value) : toText(node.term);
      return typeof fixed === 'number' ? (row): Outcome => row[fixed] : (): Outcome => fixed;
    };
    const compute = compile(expression);
    function* prepare(row: Row): Work<void> {
      for (const test of tests) test.isFound = yield* isAny(test.operator(row));
    }
    return { compute, prepare: tests.length > 0 ? prepare : undefined };
  }

  private call(name: string, args: readonly Compute[]): Compute {
    const [first, second, third] = args as [Compute, Compute, Compute];
    const isTrue = (arg: Compute, row: Row): boolean | undefined => holds(this.value(arg(row)));
    switch (name) {
      case '&&':
      case '||':
        return (row) => decided(args, name === '||', (arg) => isTrue(arg, row));
      case 'IN': {
        const members = args.slice(1);
        return (row) => {
          const sought = this.value(first(row));
          this.meter.spend(members.length);
          return decided(members, true, (arg) => {
            const member = this.value(arg(row));
            return sought && member && equal(sought, member);
          });
        };
      }
      case 'BOUND':
        return (row) => truth(first(row) !== undefined);
      case 'IF':
        return (row) => {
          const condition = isTrue(first, row);
          return condition === undefined ? undefined : (condition ? second : third)(row);
        };
      case 'COALESCE':
        return (row) => args.reduce((found: Outcome, arg) => found ?? arg(row), undefined);
      case 'SAMETERM':
        return (row) => {
          const [left, right] = [textFor(first(row)), textFor(second(row))];
          return left && right && truth(left === right);
        };
      case 'STR':
        return (row) => this.lexicalForm(first(row));
      case 'STRDT':
        return (row) => {
          const [text, type] = [this.value(first(row)), this.value(second(row))];
          return isPlain(text) && type?.kind === 'iri' ? literalText(text.lexical, type.lexical) : undefined;
        };
      case 'BNODE':
        return (row) => (args.length === 0 ? this.newBlank() : this.blankFor(row, this.value(first(row))));
      default:
        return this.strictCall(name, args);
    }
  }

  private blankFor(row: Row, label: Result): Outcome {
    if (!isPlain(label)) return undefined;
    const nodes = this.labelled.get(row) ?? new Map<string, TermText>();
    this.labelled.set(row, nodes);
    return entryOf(nodes, label.lexical, () => this.newBlank());
  }

  private strictCall(name: string, args: readonly Compute[]): Compute {
    const found = this.functions.get(name);
    if (!found || args.length < found.minArgs || args.length > found.maxArgs)
      throw new SamewiseError(
        'query-unsupported',
        `the function <${name}> is not supported${found ? ' with this number of arguments' : ''}`,
        'Use the functions of SPARQL 1.1, or those that docs/rules.md lists.',
      );
    const isOpenEnded = name === 'REGEX' || name === 'REPLACE';
    return (row) => {
      if (isOpenEnded) this.meter.refuel();
      const values: Value[] = [];
      for (const arg of args) {
        const value = this.value(arg(row));
        if (!value) return undefined;
        // A function may take long over a long text or number.
        this.meter.spend(1 + value.lexical.length);
        values.push(value);
      }
      return found.apply(...values);
    };
  }
}

/** One `decisive` outcome outweighs any error. */
function decided(
  args: readonly Compute[],
  decisive: boolean,
  test: (arg: Compute) => boolean | undefined,
): Result {
  let hasError = false;
  for (const arg of args) {
    const outcome = test(arg);
    if (outcome === decisive) return truth(decisive);
    hasError ||= outcome === undefined;
  }
  return hasError ? undefined : truth(!decisive);
}
