/** On Spark, each reading of a rule is a column of its own, and so is the form of each head's object. */
import { entryOf, unique } from '../collections.js';
import { keyOfReading, Readings, readingsIn, withoutReadings } from '../rules/as-stated.js';
import {
  type Arg,
  AS_STATED,
  type Atom,
  type Call,
  call,
  type Condition,
  type Conjunction,
  type Expression,
  isCall,
  isVariable,
  type Rule,
} from '../rules/rule.js';

/** `typedObject` may here be a variable, in a head and in a body alike. */
export interface RuleWithForms extends Rule {
  /** The variables that keep a type and zone. */
  readonly forms: ReadonlySet<Arg>;
}

const keyOf = ({ predicate, args }: Atom): string =>
  keyOfReading(call(AS_STATED, args[0]!, predicate, args[1]!));

export function withFormColumns(written: Rule): RuleWithForms {
  const rule = { ...written, ...new Readings(written).conjunction };
  const columns = new Map<string, Arg>();
  const column = (key: string): Arg => entryOf(columns, key, () => ~(rule.variables.length + columns.size));
  const columnFor = (reading: Call): Arg => column(keyOfReading(reading));

  const inExpression = (expression: Expression): Expression => {
    if (!isCall(expression) || !expression.pattern) return withoutReadings(expression, columnFor);
    const { args, pattern, aggregate } = expression;
    const outer = readingsIn(expression, true).filter(
      (each) => !pattern.body.map(keyOf).includes(keyOfReading(each)),
    );
    const of = aggregate?.of === undefined ? undefined : inExpression(aggregate.of);
    return {
      ...expression,
      args: unique([...args, ...outer.map(columnFor)]),
      pattern: inConjunction(pattern),
      aggregate: aggregate && { ...aggregate, of },
    };
  };
  const inConjunction = ({ body, conditions }: Conjunction): Conjunction => ({
    conditions: conditions.map((each) => ({ ...each, expression: inExpression(each.expression) })),
    body: body.map((atom) => ({
      ...atom,
      typedObject: atom.args.length === 2 ? columns.get(keyOf(atom)) : undefined,
    })),
  });

  const computed: Condition[] = [];
  const head = rule.head.map((atom, position): Atom => {
    const object = atom.args[1]!;
    const source =
      atom.args.length === 2 && isVariable(object) ? new Readings(rule).ofResult(object) : object;
    if (source === object) return atom;
    if (!isCall(source)) return { ...atom, typedObject: source };
    if (source.name === AS_STATED) return { ...atom, typedObject: columnFor(source) };
    computed.push({ target: column(`head ${position}`), expression: source });
    return { ...atom, typedObject: computed.at(-1)!.target! };
  });
  const conjunction = inConjunction({ body: rule.body, conditions: [...rule.conditions, ...computed] });
  return { ...rule, head, ...conjunction, forms: new Set(columns.values()) };
}
