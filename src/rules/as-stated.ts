/**
 * A variable holds a value's canonical form, which has lost its stated type and zone. So where a function looks at
 * the form of a term, the variable gives way to a reading: the object of the fact that binds it, as that was stated.
 */
import { XSD_DATE, XSD_DATE_TIME, XSD_STRING } from '../terms/vocabulary.js';
import { ORDERINGS } from './functions/comparison.js';
import { LOG, N3_ORDERINGS, STRING, TIME } from './functions/n3.js';
import { COSINES, SIMILAR, SIMILARITIES } from './functions/similarity.js';
import {
  type Arg,
  AS_STATED,
  type Call,
  call,
  type Conjunction,
  type Expression,
  isCall,
  isVariable,
  NOT,
  variablesOfConjunction,
  variablesOfExpression,
} from './rule.js';

const READS_FORM = new Set([
  ...['STR', 'DATATYPE', 'HOURS', 'MINUTES', 'SECONDS', 'TZ', 'TIMEZONE', 'TRIPLE'],
  ...[XSD_STRING, XSD_DATE, XSD_DATE_TIME, ...ORDERINGS, ...N3_ORDERINGS],
]);
const CHOICES = new Set(['IF', 'COALESCE']);
const GIVES_FORM = new Set([...CHOICES, XSD_DATE, XSD_DATE_TIME, 'STRDT', `${LOG}dtlit`, 'OBJECT']);
const PICKS_MEMBER = new Set(['MIN', 'MAX', 'SAMPLE']);

export class Readings {
  /** The variables whose definitions are being followed. */
  private readonly open = new Set<Arg>();

  /** `outer` has the variables that a negated pattern shares with its rule. */
  constructor(
    private readonly scope: Conjunction,
    private readonly outer?: Readings,
  ) {}

  /** The conjunction, with readings wherever a form is looked at. */
  get conjunction(): Conjunction {
    const { body, conditions } = this.scope;
    const scored = this.scoredVariables();
    return {
      body,
      conditions: conditions.map((each) =>
        scored.has(each.target) ? each : { ...each, expression: this.within(each.expression, false) },
      ),
    };
  }

  /** What gives the stated form of a variable once the whole body has matched, and any aggregate is known. */
  ofResult(variable: Arg): Expression {
    const source = this.definitionOf(variable);
    return source !== undefined && isCall(source) && PICKS_MEMBER.has(source.name)
      ? source
      : this.of(variable);
  }

  /** What goes into a score. Its event is one for each pair of values, whatever facts hold them. */
  private scoredVariables(): Set<Arg | undefined> {
    const inScores = (expression: Expression): Arg[] => {
      if (!isCall(expression)) return [];
      return expression.name === SIMILAR
        ? variablesOfExpression(expression)
        : expression.args.flatMap(inScores);
    };
    const scored = new Set(this.scope.conditions.flatMap(({ expression }) => inScores(expression)));
    for (const variable of scored)
      for (const input of variablesOfExpression(this.definitionOf(variable) ?? variable)) scored.add(input);
    return scored;
  }

  private definitionOf(variable: Arg): Expression | undefined {
    return this.scope.conditions.find(({ target }) => target === variable)?.expression;
  }

  private of(variable: Arg): Expression {
    const shared = this.outer?.of(variable);
    if (shared !== undefined && shared !== variable) return shared;
    const source = this.definitionOf(variable);
    if (
      source !== undefined &&
      (!isCall(source) || GIVES_FORM.has(source.name)) &&
      !this.open.has(variable)
    ) {
      this.open.add(variable);
      const reading = this.within(source, true);
      this.open.delete(variable);
      return reading;
    }
    const atom = this.scope.body.find(({ args }) => args.length === 2 && args[1] === variable);
    const isSubject = this.scope.body.some(({ args }) => args[0] === variable);
    return atom && !isSubject ? call(AS_STATED, atom.args[0]!, atom.predicate, variable) : variable;
  }

  private within(expression: Expression, isFormRead: boolean): Expression {
    if (!isCall(expression)) return isFormRead && isVariable(expression) ? this.of(expression) : expression;
    const { name, args, pattern } = expression;
    if (expression.model) return expression;
    if (pattern) return name === NOT ? this.negation(expression) : Readings.aggregation(expression);
    // A measure is indexed by the values of a variable, whatever facts hold them.
    if (name === AS_STATED || name in SIMILARITIES || COSINES.has(name)) return expression;
    const readsForm = CHOICES.has(name)
      ? isFormRead
      : READS_FORM.has(name) || name.startsWith(STRING) || name.startsWith(TIME);
    return { ...expression, args: args.map((arg) => this.within(arg, readsForm)) };
  }

  /** The pattern comes to share what the readings of its shared variables need. */
  private negation(negated: Call): Call {
    const shared = negated.args as Arg[];
    const own = variablesOfConjunction(negated.pattern!).filter((variable) => !shared.includes(variable));
    const isApart = (arg: Arg): boolean => !own.includes(arg);
    const visible = {
      body: this.scope.body.filter(({ predicate, args }) => [predicate, ...args].every(isApart)),
      conditions: this.scope.conditions.filter(
        ({ target, expression }) =>
          target !== undefined && [target, ...variablesOfExpression(expression)].every(isApart),
      ),
    };
    const pattern = new Readings(negated.pattern!, new Readings(visible)).conjunction;
    const args = [...new Set([...shared, ...variablesOfConjunction(pattern).filter(isApart)])];
    return { ...negated, args, pattern };
  }

  private static aggregation(grouped: Call): Call {
    const { name, pattern, aggregate } = grouped;
    const readings = new Readings(pattern!);
    const showsMembers = PICKS_MEMBER.has(name) || name === 'GROUP_CONCAT';
    const of = aggregate!.of === undefined ? undefined : readings.within(aggregate!.of, showsMembers);
    return { ...grouped, pattern: readings.conjunction, aggregate: { ...aggregate!, of } };
  }
}

/** The distinct readings in an expression, and with `isDeep` also those in its pattern. */
export function readingsIn(expression: Expression, isDeep: boolean = false): Call[] {
  if (!isCall(expression)) return [];
  if (expression.name === AS_STATED) return [expression];
  const inner = isDeep ? (expression.pattern?.conditions ?? []).map((each) => each.expression) : [];
  const all = [...expression.args, ...inner].flatMap((part) => readingsIn(part, isDeep));
  return [...new Map(all.map((reading) => [keyOfReading(reading), reading])).values()];
}

export const keyOfReading = ({ args }: Call): string => (args as Arg[]).join();

/** The expression with a variable in the place of each reading. */
export function withoutReadings(expression: Expression, variableFor: (reading: Call) => Arg): Expression {
  if (!isCall(expression) || expression.pattern) return expression;
  if (expression.name === AS_STATED) return variableFor(expression);
  return { ...expression, args: expression.args.map((arg) => withoutReadings(arg, variableFor)) };
}
