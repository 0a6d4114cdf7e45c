import { type Location, SamewiseError } from '../errors.js';
import { limitExceeded, LIMITS } from '../limits.js';
import type { Dictionary } from '../terms/dictionary.js';
import { didYouMean } from '../wording.js';
import { withCorpora } from './corpora.js';
import { STRING } from './functions/n3.js';
import { compilePattern } from './functions/patterns.js';
import { FOLD } from './functions/similarity.js';
import { FOLDING_NAMES } from './measures/folding.js';
import {
  type Arg,
  boundVariables,
  type Condition,
  type Expression,
  inputsOf,
  isCall,
  isVariable,
  type Rule,
  variablesOfAtom,
  variablesOfExpression,
} from './rule.js';

/** The functions whose second argument is a pattern, with the position of their flags. */
const PATTERN_FUNCTIONS: ReadonlyMap<string, number> = new Map([
  ['REGEX', 2],
  ['REPLACE', 3],
  ...['matches', 'notMatches', 'scrape', 'replace'].map((name): [string, number] => [STRING + name, 3]),
]);

/** Refuses a rule that cannot be run, whatever its syntax was. */
export function checkRule(rule: Rule, terms: Dictionary): void {
  checkScope(rule, terms);
  withCorpora(rule, terms);
}

function checkScope(rule: Rule, terms: Dictionary): void {
  if (rule.head.length + rule.body.length + rule.conditions.length > LIMITS.ruleSize) {
    throw limitExceeded(
      'the rule',
      LIMITS.ruleSize,
      'patterns and conditions',
      'Split it into smaller rules.',
    );
  }
  const bound = boundVariables(rule, rule.existentials?.variables);
  const requireBound = (variables: readonly Arg[], use: string): void => {
    const unsafe = variables.find((variable) => !bound.has(variable));
    if (unsafe === undefined) return;
    const name = (variable: Arg): string => `?${rule.variables[~variable]}`;
    const hint = `${didYouMean(
      name(unsafe),
      [...bound].map(name).filter((each) => each.length > 2),
    )}Use it in a triple pattern of the body.`;
    throw new SamewiseError(
      'unsafe-variable',
      `${name(unsafe)} is used in ${use}, but the body does not bind it`,
      hint,
    );
  };
  requireBound(rule.conditions.flatMap(inputsOf), 'a condition');
  requireBound([rule.head, ...(rule.alternatives ?? [])].flat().flatMap(variablesOfAtom), 'the head');
  for (const { expression } of rule.conditions) {
    checkPatterns(expression, terms);
    if (!isCall(expression) || !expression.pattern) continue;
    const { args, pattern, aggregate } = expression;
    const shared = { predicate: 0, args: args.flatMap(variablesOfExpression) };
    const aggregated = aggregate?.of === undefined ? [] : [{ expression: aggregate.of }];
    checkScope(
      {
        ...rule,
        head: [],
        body: [shared, ...pattern.body],
        conditions: [...pattern.conditions, ...aggregated],
      },
      terms,
    );
  }
}

/** An invalid pattern would be an error in every evaluation, so that the rule silently never fired. */
function checkPatterns(expression: Expression, terms: Dictionary): void {
  if (!isCall(expression)) return;
  for (const argument of expression.args) checkPatterns(argument, terms);
  const constant = (argument: Expression | undefined): string | undefined =>
    argument === undefined || isCall(argument) || isVariable(argument)
      ? undefined
      : terms.term(argument).value;
  const pattern = constant(expression.args[1]);
  const unknownStep =
    expression.name === FOLD && pattern?.split(/[\s,]+/).find((step) => !FOLDING_NAMES.includes(step));
  if (unknownStep) {
    throw new SamewiseError(
      'rule-syntax',
      `sw:fold has no step "${unknownStep}"`,
      `The steps are ${FOLDING_NAMES.join(', ')}.`,
    );
  }
  const flagsAt = PATTERN_FUNCTIONS.get(expression.name);
  if (flagsAt === undefined) return;
  if (pattern !== undefined && !compilePattern(pattern, constant(expression.args[flagsAt]))) {
    const hint = 'Check its brackets and escapes. The flags are s, m, i, x and q.';
    throw new SamewiseError(
      'rule-syntax',
      `${JSON.stringify(pattern)} is not a valid regular expression`,
      hint,
    );
  }
}

/** For a syntax in which order counts: a condition reads only what is `bound` before it, and assigns something new. */
export function checkCondition(
  condition: Condition,
  bound: ReadonlySet<Arg>,
  names: readonly string[],
  location: Location,
): void {
  const unbound = inputsOf(condition).find((variable) => !bound.has(variable));
  if (unbound !== undefined) {
    const hint = 'Check its spelling, and put the condition after the triple pattern that binds it.';
    throw new SamewiseError(
      'unsafe-variable',
      `?${names[~unbound]} is used before anything binds it`,
      hint,
      location,
    );
  }
  if (condition.target !== undefined && bound.has(condition.target)) {
    const hint = 'Assign to a new variable, or compare with FILTER.';
    throw new SamewiseError(
      'rule-syntax',
      `?${names[~condition.target]} is assigned, but is bound already`,
      hint,
      location,
    );
  }
}
