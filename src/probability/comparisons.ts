/** The scores of a rule, as events. Comparing a with b, and b with a, are one event, in whatever rules. */
import { entryOf } from '../collections.js';
import { valueIn } from '../engine/join/query.js';
import type { EngineRule } from '../engine/program/engine-rule.js';
import type { Frame } from '../rules/evaluator.js';
import { amountOf } from '../rules/functions/similarity.js';
import type { Result } from '../rules/functions/value.js';
import { RulePrinter } from '../rules/print.js';
import {
  type Arg,
  type Expression,
  isCall,
  substituteInExpression,
  variablesOfAtom,
  variablesOfExpression,
} from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { Event, EventId, Events } from './events.js';

/** Wording a comparison costs more than making it, and few of a run's are ever shown. */
class ComparisonEvent implements Event {
  readonly kind = 'similarity';

  constructor(
    readonly probability: number,
    private readonly comparison: Comparison,
    private readonly frame: Frame,
  ) {}

  get label(): string {
    return this.comparison.labelIn(this.frame);
  }
}

export class Comparison {
  /** Those that hold the compared values. */
  readonly variables: readonly Arg[];
  private readonly expression: Expression;
  private readonly compute: (frame: Frame) => Result;
  /** Each argument's form, and the variables that fill it. */
  private readonly parts: readonly { readonly form: number; readonly variables: readonly Arg[] }[];

  /** `forms` numbers the expressions of all the rules. */
  constructor(
    score: Expression,
    private readonly rule: EngineRule,
    private readonly workspace: Workspace,
    forms: Map<string, number>,
  ) {
    const expression = (this.expression = inlined(score, rule));
    this.compute = workspace.runtime.evaluator.compile(score);
    this.variables = variablesOfExpression(expression);
    const isMeasure = isCall(expression) && expression.name.includes(':');
    this.parts = (isMeasure ? expression.args : [expression]).map((part) => {
      const form = JSON.stringify([
        isMeasure && expression.name,
        substituteInExpression(part, (arg) => Math.max(arg, -1)),
      ]);
      return { form: entryOf(forms, form, () => forms.size), variables: variablesOfExpression(part) };
    });
  }

  scoreIn(frame: Frame): number {
    return Math.min(1, amountOf(this.compute(frame))!);
  }

  labelIn(frame: Frame): string {
    const { store, prefixes } = this.workspace;
    const filled = substituteInExpression(this.expression, (arg) => valueIn(frame, arg));
    return new RulePrinter(store.terms, prefixes, this.rule.variables).expression(filled);
  }

  notesIn(frame: Frame): string[] {
    return [`${this.labelIn(frame)} = ${Number(this.scoreIn(frame).toFixed(4))}`];
  }

  eventIn(frame: Frame, events: Events): EventId[] {
    const key = this.parts
      .map(({ form, variables }) =>
        variables.reduce((text, variable) => `${text},${frame[~variable]}`, String(form)),
      )
      .sort()
      .join(' ');
    return (
      events.known('similarity', key) ?? events.of(key, new ComparisonEvent(this.scoreIn(frame), this, frame))
    );
  }
}

/** The expression in terms of the variables that atoms bind. */
function inlined(expression: Expression, rule: EngineRule): Expression {
  if (isCall(expression))
    return expression.pattern
      ? expression
      : { ...expression, args: expression.args.map((arg) => inlined(arg, rule)) };
  const isComputed = expression < 0 && !rule.body.flatMap(variablesOfAtom).includes(expression);
  const definition = isComputed
    ? rule.conditions.find(({ target }) => target === expression)?.expression
    : undefined;
  return definition === undefined || (isCall(definition) && definition.pattern)
    ? expression
    : inlined(definition, rule);
}
