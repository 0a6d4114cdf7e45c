/** Rules and their parts, written as SRL. */
import type { Dictionary } from '../terms/dictionary.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory, iriText, literalText } from '../terms/term-text.js';
import {
  type Arg,
  type Atom,
  type Call,
  type Condition,
  type Conjunction,
  AS_STATED,
  asWritten,
  MEANING,
  STATED,
  variablesOfExpression,
  type Expression,
  isCall,
  isVariable,
  SCORED,
  type Rule,
} from './rule.js';
import { SKOLEM } from './functions/nodes.js';
import { modelText } from './models/print-model.js';
import { modelOf, modelsOf } from './uncertainty.js';

export class RulePrinter {
  constructor(
    private readonly terms: Dictionary,
    private readonly prefixes: Prefixes,
    private readonly variables: readonly string[],
    private readonly blanks: readonly Arg[] = [],
  ) {}

  arg(arg: Arg): string {
    if (isVariable(arg)) return `${this.blanks.includes(arg) ? '_:' : '?'}${this.variables[~arg]}`;
    const text = this.prefixes.write(this.terms.term(arg));
    return /^"(-?\d+|-?\d+\.\d+|true|false)"\^\^xsd:(?:integer|decimal|boolean)$/.exec(text)?.[1] ?? text;
  }

  atom({ predicate, args, typedObject }: Atom): string {
    const [subject, object] = args;
    if (args.length !== 2) return `${this.arg(predicate)}(${args.map((arg) => this.arg(arg)).join(', ')})`;
    return `${this.arg(subject!)} ${this.arg(predicate)} ${this.arg(typedObject ?? object!)}`;
  }

  expression(expression: Expression): string {
    if (!isCall(expression)) return this.arg(expression);
    const { name, args } = expression;
    if (name === AS_STATED || name === MEANING) return this.expression(asWritten(expression));
    if (name.includes(':') || /^[A-Z]/.test(name)) {
      const written = name.includes(':') ? this.prefixes.write(factory.namedNode(name)) : name;
      return `${written}(${args.map((argument) => this.expression(argument)).join(', ')})`;
    }
    const operands = args.map((argument) => {
      const operand = asWritten(argument);
      const isOperation = isCall(operand) && !/[A-Z:]/.test(operand.name);
      return isOperation ? `(${this.expression(argument)})` : this.expression(argument);
    });
    if (name === '!' || name.startsWith('unary')) return name.slice(-1) + operands[0]!;
    return operands.join(` ${name} `) || 'false';
  }

  condition({ expression, target }: Condition, targetIsBound: boolean = false): string {
    if (isCall(expression) && expression.pattern) return this.inner(expression, target);
    const text = this.expression(expression);
    if (target === undefined) return `FILTER(${text})`;
    const isTest = targetIsBound || !isVariable(target);
    return isTest ? `FILTER(sameTerm(${this.arg(target)}, ${text}))` : `SET(${this.arg(target)} := ${text})`;
  }

  conjunction({ body, conditions }: Conjunction): string {
    const bound = new Set<Arg | undefined>(body.flatMap(({ predicate, args }) => [predicate, ...args]));
    const parts = body.map((atom) => this.atom(atom));
    for (const condition of conditions.filter(
      ({ expression }) => !isCall(expression) || ![STATED, SKOLEM, SCORED].includes(expression.name),
    )) {
      parts.push(this.condition(condition, bound.has(condition.target)));
      bound.add(condition.target);
    }
    return `${body[0]?.scope === 'stated' ? 'DATA ' : ''}{ ${parts.join(' . ')} }`;
  }

  rule(rule: Rule): string {
    const { name, weight, head, existentials } = rule;
    const headPrinter = new RulePrinter(this.terms, this.prefixes, this.variables, existentials?.variables);
    const values = {
      name: name.replace(/\s+/g, ' '),
      probability: weight?.probability,
      scoredBy: modelOf(rule)?.name,
    };
    const annotations = Object.entries(values)
      .map(([key, value]) => (value === undefined ? '' : `# @${key} ${value}\n`))
      .join('');
    return `${annotations}RULE { ${head.map((atom) => headPrinter.atom(atom)).join(' . ')} } WHERE ${this.conjunction(rule)}`;
  }

  private inner({ name, args, pattern, aggregate, model }: Call, target: Arg | undefined): string {
    if (model) return `model ${model.name} on ${args.map((arg) => this.expression(arg)).join(' and ')}`;
    if (!aggregate) return `NOT ${this.conjunction(pattern!)}`;
    const { of, isDistinct, separator } = aggregate;
    const keys = args
      .flatMap(variablesOfExpression)
      .map((key) => `${this.arg(key)} `)
      .join('');
    const ending = separator === undefined ? '' : `; SEPARATOR = ${literalText(separator)}`;
    const operand = `${isDistinct ? 'DISTINCT ' : ''}${of === undefined ? '*' : this.expression(of)}${ending}`;
    return `GROUP ${keys && `BY ${keys}`}(${name}(${operand}) AS ${this.arg(target!)}) ${this.conjunction(pattern!)}`;
  }
}

/** What a file that holds these rules must declare beside its prefixes. */
export function modelDeclarations(rules: readonly Rule[], prefixes: Prefixes): string {
  return modelsOf(rules)
    .map((model) => `\n${modelText(model, prefixes)}`)
    .join('');
}

export function prefixDeclarations(prefixes: Prefixes): string {
  return Object.entries(prefixes.toRecord())
    .map(([prefix, namespace]) => `PREFIX ${prefix}: ${iriText(namespace)}\n`)
    .join('');
}
