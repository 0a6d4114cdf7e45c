import type { Frame } from '../../rules/evaluator.js';
import { type Arg, type Atom, isVariable, type Rule, variablesOfAtom } from '../../rules/rule.js';
import type { Fact } from '../../store/store.js';
import { Join } from '../join/join.js';
import { bodyQuery, type Pattern, valueIn } from '../join/query.js';
import type { Runtime } from '../runtime.js';

/** The fact that an atom stands for in a match. */
export function instance({ predicate, args }: Atom, frame: Frame): Fact {
  return [
    valueIn(frame, args[0]!),
    valueIn(frame, predicate),
    valueIn(frame, args[1]!),
    ...args.slice(2).map((arg) => valueIn(frame, arg)),
  ];
}

/** Finds the matches of a rule's body that give one of its heads a certain value. */
export class RuleMatcher {
  private readonly patterns: readonly Pattern[];
  private readonly join: Join;
  private matches: Frame[] = [];

  /** The search stops at the first of the matches that agree on the `distinguished` variables. */
  constructor(
    rule: Rule,
    private readonly head: Atom,
    runtime: Runtime,
    distinguished: readonly Arg[] = [],
  ) {
    const sink = { insert: (): unknown => this.matches.push(this.join.frame.slice()) };
    const query = bodyQuery(rule, runtime.store, [{ sink, args: distinguished }]);
    this.patterns = query.patterns;
    this.join = new Join(query, runtime, { given: variablesOfAtom(head) });
  }

  find(fact: Fact, epoch: number): Frame | undefined {
    return this.findAll(fact, epoch)[0];
  }

  /** Among the facts that were known before `epoch`. */
  findAll(fact: Fact, epoch: number): Frame[] {
    const { head, join } = this;
    const args = [head.args[0]!, head.predicate, ...head.args.slice(1)];
    for (const [position, arg] of args.entries()) if (isVariable(arg)) join.frame[~arg] = fact[position]!;
    this.matches = [];
    if (
      args.length === fact.length &&
      args.every((arg, position) => valueIn(join.frame, arg) === fact[position])
    ) {
      join.run(this.patterns.map(({ relation }) => relation.sizeBefore(epoch)));
    }
    return this.matches;
  }
}
