/** The one rule model. Every syntax is read into it, and every capability works on it. It is plain JSON. */
import type { Location } from '../errors.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { Model } from './models/model.js';

/** A term id, or the complement (`~index`) of a variable. */
export type Arg = number;

/**
 * Which derivations of an atom count: `stated` uses no rule, and `base` leaves out the closure under
 * transitivity and the identity rules.
 */
export type Scope = 'all' | 'base' | 'stated';

export interface Atom {
  readonly scope?: Scope;
  readonly predicate: Arg;
  /** Subject and object for an RDF property; any number for a table. */
  readonly args: readonly Arg[];
  /** In a head, a constant object with the type and zone that the rule gives it, if the canonical form has others. */
  readonly typedObject?: Arg;
}

export interface Call {
  /** An operator, a SPARQL function in upper case, or an IRI. */
  readonly name: string;
  readonly args: readonly Expression[];
  /** For `NOT` and aggregates: what they range over. It shares with the rule only the variables in `args`. */
  readonly pattern?: Conjunction;
  readonly aggregate?: Aggregate;
  /** For `SCORED`. Its `pattern` then only lists the properties that the model reads, which must be complete. */
  readonly model?: Model;
}

export interface Aggregate {
  /** Absent for `COUNT(*)`. */
  readonly of?: Expression;
  readonly isDistinct: boolean;
  readonly separator?: string;
}

export const NOT = 'NOT';

/** Of two entities: whether a model gives them a probability above the floor. */
export const SCORED = 'is scored';

/** Of a predicate, subject and object: whether some source states that fact. */
export const STATED = 'is stated';

/** Of a subject, predicate and object: the object with the type and zone that the fact was stated with. */
export const AS_STATED = 'as stated';

/** Of one of the engine's tables and two terms: whether they are a row of it. */
export const IN_TABLE = 'in table';

/** Of one of the engine's tables of single terms, and two terms: whether the second is not there before the first. */
export const COMES_FIRST = 'comes first';

/** Of an expression as the user wrote it, and another that is evaluated in its place. */
export const MEANING = 'meaning';

export type Expression = Arg | Call;

/** A `FILTER`, or with a target a `SET`. A target that is bound already must equal the value. */
export interface Condition {
  readonly expression: Expression;
  readonly target?: Arg;
}

export interface Conjunction {
  readonly body: readonly Atom[];
  readonly conditions: readonly Condition[];
}

export interface Rule extends Conjunction {
  readonly name: string;
  readonly location?: Location;
  /** The name of each variable, by index. */
  readonly variables: readonly string[];
  readonly head: readonly Atom[];
  /** Rules whose weights have one location are one event. */
  readonly weight?: { readonly probability: number; readonly location: Location };
  /** The model that it names, until its whole file is read and a condition takes the place of this. */
  readonly scoredBy?: { readonly name: string; readonly location: Location };
  /** Head variables that stand for new nodes: one for each value of `per`. */
  readonly existentials?: { readonly variables: readonly Arg[]; readonly per: readonly Arg[] };
  /** Whether it must not feed itself, as SRL demands of a rule with a blank node in its head. */
  readonly runsOnce?: boolean;
  /** The other heads of a disjunctive rule. Only module extraction uses such a rule. */
  readonly alternatives?: readonly (readonly Atom[])[];
  /** Whether it concludes an equality. */
  readonly equates?: boolean;
  /** Whether data that it fires on is in error. */
  readonly isConstraint?: boolean;
  /** Whether it only gives equality its meaning. */
  readonly isAuxiliary?: boolean;
  /** For an empty rule that stands for an axiom that no rule can say: whether answers may be missing without it. */
  readonly leftOut?: 'needed' | 'harmless';
  /** Whether only its instances on the schema run. */
  readonly isTemplate?: boolean;
  /** In such an instance, the schema facts that it was made from. Proofs cite them. */
  readonly given?: readonly Atom[];
  /** The round of specialisation that made it. */
  readonly generation?: number;
}

/** A conjunctive query. */
export interface NamedQuery {
  readonly name: string;
  readonly variables: readonly string[];
  readonly answers: readonly Arg[];
  readonly body: readonly Atom[];
}

export const isVariable = (arg: Arg): boolean => arg < 0;
export const isCall = (expression: Expression): expression is Call => typeof expression !== 'number';

export const triple = (subject: Arg, predicate: Arg, object: Arg): Atom => ({
  predicate,
  args: [subject, object],
});

/** A triple of a head. `terms` gives the forms of a constant. */
export function conclusion(subject: Arg, predicate: Arg, object: Arg, terms: Dictionary): Atom {
  const canonical = (arg: Arg): Arg => (isVariable(arg) ? arg : terms.canonical(arg));
  const atom = triple(canonical(subject), predicate, canonical(object));
  const typedObject = isVariable(object) ? object : terms.typed(object);
  return typedObject === atom.args[1] ? atom : { ...atom, typedObject };
}

export const call = (name: string, ...args: Expression[]): Call => ({ name, args });

/** The expression as the user wrote it, without the readings and meanings that were put into it. */
export function asWritten(expression: Expression): Expression {
  if (!isCall(expression)) return expression;
  if (expression.name === AS_STATED) return expression.args[2]!;
  if (expression.name === MEANING) return asWritten(expression.args[0]!);
  return { ...expression, args: expression.args.map(asWritten) };
}

/** Whether the expression calls one of these functions, outside any pattern. */
export const callsAny = (expression: Expression, names: readonly string[]): boolean =>
  isCall(expression) &&
  (names.includes(expression.name) || expression.args.some((arg) => callsAny(arg, names)));

export function variablesOfAtom({ predicate, args }: Atom): Arg[] {
  return [predicate, ...args].filter(isVariable);
}

export function variablesOfExpression(expression: Expression): Arg[] {
  return isCall(expression)
    ? expression.args.flatMap(variablesOfExpression)
    : [expression].filter(isVariable);
}

/** The variables that must be bound before the condition can run. */
export function inputsOf(condition: Condition): Arg[] {
  return variablesOfExpression(condition.expression);
}

export function variablesOfCondition(condition: Condition): Arg[] {
  const { target } = condition;
  return target !== undefined && isVariable(target) ? [...inputsOf(condition), target] : inputsOf(condition);
}

export function variablesOfConjunction({ body, conditions }: Conjunction): Arg[] {
  return [...body.flatMap(variablesOfAtom), ...conditions.flatMap(variablesOfCondition)];
}

/** What the condition negates or aggregates over, if anything. */
export const patternIn = ({ expression }: Condition): Conjunction | undefined =>
  isCall(expression) ? expression.pattern : undefined;

export const modelIn = ({ expression }: Condition): Model | undefined =>
  isCall(expression) ? expression.model : undefined;

/** The filters that the values of these variables decide, with no look at the store. */
export function filtersOn(variables: readonly Arg[], conditions: readonly Condition[]): Condition[] {
  const isKnown = (input: Arg): boolean => variables.includes(input);
  return conditions.filter(
    (each) => each.target === undefined && !patternIn(each) && inputsOf(each).every(isKnown),
  );
}

/** The atoms under `NOT` and in aggregates, at any depth. */
export function innerAtoms({ conditions }: Conjunction): Atom[] {
  return conditions
    .flatMap((condition) => patternIn(condition) ?? [])
    .flatMap((pattern) => [...pattern.body, ...innerAtoms(pattern)]);
}

export type Substitution = (arg: Arg) => Arg;

export function substituteInAtom(atom: Atom, replace: Substitution): Atom {
  return { ...atom, predicate: replace(atom.predicate), args: atom.args.map((arg) => replace(arg)) };
}

export function substituteInExpression(expression: Expression, replace: Substitution): Expression {
  if (!isCall(expression)) return replace(expression);
  const { args, pattern, aggregate } = expression;
  return {
    ...expression,
    args: args.map((arg) => substituteInExpression(arg, replace)),
    ...(pattern && { pattern: substituteInConjunction(pattern, replace) }),
    ...(aggregate?.of !== undefined && {
      aggregate: { ...aggregate, of: substituteInExpression(aggregate.of, replace) },
    }),
  };
}

export function substituteInCondition(condition: Condition, replace: Substitution): Condition {
  const expression = substituteInExpression(condition.expression, replace);
  return condition.target === undefined ? { expression } : { expression, target: replace(condition.target) };
}

export function substituteInConjunction(
  { body, conditions }: Conjunction,
  replace: Substitution,
): Conjunction {
  return {
    body: body.map((atom) => substituteInAtom(atom, replace)),
    conditions: conditions.map((condition) => substituteInCondition(condition, replace)),
  };
}

export function substitute<R extends Rule>(rule: R, replace: Substitution): R {
  return {
    ...rule,
    head: rule.head.map((atom) => substituteInAtom(atom, replace)),
    ...substituteInConjunction(rule, replace),
  };
}

/** The rule with `head` as its only conclusion, and that about `predicate`; nothing if it cannot be. */
export function concluding<R extends Rule>(rule: R, head: Atom, predicate: Arg): R | undefined {
  if (head.predicate === predicate) return { ...rule, head: [head] };
  if (!isVariable(head.predicate)) return undefined;
  return substitute({ ...rule, head: [head] }, (arg) => (arg === head.predicate ? predicate : arg));
}

/** The variables that the atoms bind, and then the assignments that those allow. */
export function boundVariables({ body, conditions }: Conjunction, given: Iterable<Arg> = []): Set<Arg> {
  const bound = new Set([...given, ...body.flatMap(variablesOfAtom)]);
  for (let size = -1; size !== bound.size;) {
    size = bound.size;
    for (const condition of conditions) {
      if (!inputsOf(condition).every((input) => bound.has(input))) continue;
      for (const variable of variablesOfCondition(condition)) bound.add(variable);
    }
  }
  return bound;
}

/** The atoms in groups that share no variable with each other. */
export function connectedParts<A extends Atom>(atoms: readonly A[]): A[][] {
  let parts: A[][] = [];
  for (const atom of atoms) {
    const variables = variablesOfAtom(atom);
    const touches = (part: A[]): boolean =>
      part.flatMap(variablesOfAtom).some((variable) => variables.includes(variable));
    parts = [...parts.filter((part) => !touches(part)), [...parts.filter(touches).flat(), atom]];
  }
  return parts;
}
