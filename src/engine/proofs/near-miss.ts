/**
 * Why a rule did not fire: a search for the match of its body that leaves out the fewest atoms and conditions.
 * The search is bounded, so the match is a close one and not always the closest.
 */
import type { Frame } from '../../rules/evaluator.js';
import { type Mapping, matchArgs } from '../../rules/homomorphism.js';
import {
  type Arg,
  type Atom,
  type Condition,
  inputsOf,
  isVariable,
  type Rule,
  substituteInAtom,
  substituteInCondition,
} from '../../rules/rule.js';
import type { TermId } from '../../terms/dictionary.js';
import { argsOf, knownColumns, patternOf } from '../join/query.js';
import type { Runtime } from '../runtime.js';
import { withoutNearestTables } from '../similarity/nearest.js';

const MOST_STEPS = 300;
const MOST_ROWS = 12;

export interface PartialMatch {
  /** How many atoms of the body hold. */
  readonly matched: number;
  /** With the values that the match binds. No source has all of them. */
  readonly missing: readonly Atom[];
  readonly failed: readonly Condition[];
}

export const shortfall = ({ missing, failed }: PartialMatch): number => missing.length + failed.length;

export class NearMissSearch {
  readonly rule: Rule;
  private best: PartialMatch | undefined;
  private steps: number = 0;
  private readonly evaluations = new Map<Condition, (frame: Frame) => TermId | boolean>();

  /** The rule has one head. */
  constructor(
    rule: Rule,
    private readonly runtime: Runtime,
  ) {
    this.rule = withoutNearestTables(rule);
    const { evaluator } = runtime;
    for (const condition of rule.conditions) {
      const { expression, target } = condition;
      this.evaluations.set(
        condition,
        target === undefined ? evaluator.test(expression) : evaluator.compute(expression),
      );
    }
  }

  closestFor(subject: TermId, object: TermId): PartialMatch | undefined {
    const bindings = matchArgs(this.rule.head[0]!.args, [subject, object], new Map());
    this.best = undefined;
    this.steps = 0;
    if (bindings) this.extend(this.rule.body, bindings, []);
    return this.best;
  }

  private extend(waiting: readonly Atom[], bindings: Mapping, missing: readonly Atom[]): void {
    if (this.best && (this.steps++ > MOST_STEPS || missing.length >= shortfall(this.best))) return;
    const bound = new Set(bindings.keys());
    const pull = (atom: Atom): number =>
      argsOf(atom).reduce((sum, arg, column) => sum + (bound.has(arg) ? 2 + Number(column === 0) : 0), 0);
    const atom = waiting.toSorted((left, right) => pull(right) - pull(left))[0];
    // An atom that nothing ties to the two entities would match some unrelated fact.
    if (!atom || pull(atom) === 0) return this.finish(bindings, [...missing, ...waiting]);
    const rest = waiting.filter((other) => other !== atom);
    const { relation, args } = patternOf(atom, this.runtime.store);
    const columns = knownColumns(args, bound);
    const values = columns.map((column) => bindings.get(args[column]!) ?? args[column]!);
    const rows =
      columns.length === args.length
        ? [relation.find(Int32Array.from(values))]
        : relation.rowsWith(columns, values);
    let isFound = false;
    for (const row of rows.slice(0, MOST_ROWS)) {
      const extended = row >= 0 && matchArgs(args, relation.tuple(row), bindings);
      if (!extended) continue;
      isFound = true;
      this.extend(rest, extended, missing);
    }
    // To call a fact missing that only conditions read would just hide that they fail.
    const joinsOn = rest
      .flatMap(argsOf)
      .some((arg) => isVariable(arg) && !bound.has(arg) && args.includes(arg));
    if (!isFound || joinsOn) this.extend(rest, bindings, [...missing, atom]);
  }

  private finish(matched: Mapping, missing: readonly Atom[]): void {
    const bindings = new Map(matched);
    const failed = this.rule.conditions.filter((condition) => !this.mayHold(condition, bindings));
    const fill = (arg: Arg): Arg => bindings.get(arg) ?? arg;
    const match = {
      matched: this.rule.body.length - missing.length,
      missing: this.rule.body
        .filter((atom) => missing.includes(atom))
        .map((atom) => substituteInAtom(atom, fill)),
      failed: failed.map((condition) => substituteInCondition(condition, fill)),
    };
    // A failed comparison says more than a missing fact, so a tie goes to the match that got further.
    const rank = (candidate: PartialMatch): number => shortfall(candidate) - candidate.matched / 1000;
    if (!this.best || rank(match) < rank(this.best)) this.best = match;
  }

  private mayHold(condition: Condition, bindings: Map<Arg, TermId>): boolean {
    if (!inputsOf(condition).every((input) => bindings.has(input))) return true;
    const frame = Int32Array.from(this.rule.variables, (_, index) => bindings.get(~index) ?? 0);
    const value = this.evaluations.get(condition)!(frame);
    const { target } = condition;
    if (typeof value === 'boolean' || value < 0) return value === true;
    if (isVariable(target!) && !bindings.has(target!)) bindings.set(target!, value);
    return (bindings.get(target!) ?? this.runtime.store.terms.canonical(target!)) === value;
  }
}
