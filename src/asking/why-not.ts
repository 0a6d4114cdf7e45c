/** For `unknown`: the rules that came closest, and what each lacked. */
import type { ImportByQuery } from '../engine/import-by-query.js';
import { weightsIn } from '../engine/proofs/inference.js';
import { NearMissSearch, type PartialMatch, shortfall } from '../engine/proofs/near-miss.js';
import { RulePrinter } from '../rules/print.js';
import { type Atom, concluding, isVariable, modelIn, substituteInAtom, triple } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import { NO_INTS } from '../terms/int-list.js';
import type { Goal, NearMiss } from './answer.js';
import type { PairQuestion } from './pair-question.js';

const MOST_RULES_SEARCHED = 200;
const MOST_REPORTED = 3;

const MOST_OTHER_VALUES = 3;

interface Candidate extends PartialMatch {
  readonly instead: readonly Atom[];
}

/** The share of the rule that failed. A wrong value is a nearer miss than no value. */
function rank(match: Candidate): number {
  const nearly = new Set(match.instead.map(({ predicate }) => predicate)).size / 2;
  return (shortfall(match) - nearly + 0.5) / (match.matched + shortfall(match));
}

export class WhyNot {
  private readonly searches: readonly (readonly [Goal, NearMissSearch])[];

  constructor(private readonly workspace: Workspace) {
    const { identity, unfolded } = workspace.program;
    const predicates = [
      ['same', identity.sameAs],
      ['different', identity.differentFrom],
    ] as const;
    this.searches = predicates.flatMap(([goal, predicate]) =>
      unfolded
        // The rules of `web` say how sites write their data, so that to miss one tells nothing.
        .filter((rule) => !identity.roleOf(rule) && rule.location?.file !== 'web')
        .flatMap((rule) =>
          rule.head
            .filter((head) => !isVariable(head.predicate))
            .flatMap((head) => concluding(rule, head, predicate) ?? []),
        )
        .slice(0, MOST_RULES_SEARCHED)
        .map((rule) => [goal, new NearMissSearch(rule, workspace.runtime)] as const),
    );
  }

  /** A failed subquery does not tell which of its patterns failed. So this fetches what the rules read of the two. */
  async lookCloser({ left, right, goals }: PairQuestion, inquiry: ImportByQuery): Promise<void> {
    const { qesq } = inquiry;
    const question = inquiry.openQuestion();
    for (const [, { rule }] of this.searches.filter(([about]) => goals.includes(about))) {
      const described = rule.body.filter(
        ({ predicate, args }) => !isVariable(predicate) && rule.head[0]!.args.includes(args[0]!),
      );
      for (const atom of described) {
        for (const entity of [left, right]) {
          qesq.ask(question.goal, {
            ...substituteInAtom(atom, (arg) => (arg === atom.args[0] ? entity : arg)),
            scope: 'stated',
          });
        }
      }
    }
    await inquiry.solve([question]);
  }

  nearMisses({ left, right, goals }: PairQuestion): NearMiss[] {
    const { store, prefixes } = this.workspace;
    const found = this.searches
      .filter(([goal]) => goals.includes(goal))
      .flatMap(([goal, search]) => {
        const matches = [search.closestFor(left, right), search.closestFor(right, left)].filter(
          (match) => match !== undefined,
        );
        const match = matches
          .filter((each) => shortfall(each) > 0)
          .map((each) => ({ ...each, instead: each.missing.flatMap((atom) => this.otherValues(atom)) }))
          .sort((one, other) => rank(one) - rank(other))[0];
        return match ? [{ goal, rule: search.rule, match }] : [];
      });
    return found
      .sort((one, other) => rank(one.match) - rank(other.match))
      .slice(0, MOST_REPORTED)
      .map(({ goal, rule, match }) => {
        const printer = new RulePrinter(store.terms, prefixes, rule.variables);
        return {
          rule: rule.name,
          goal,
          missing: match.missing.map((atom) => printer.atom(atom)),
          instead: match.instead.map((atom) => printer.atom(atom)),
          failed: match.failed.map((each) =>
            modelIn(each)
              ? `its model: ${weightsIn(each, NO_INTS, this.workspace).join('; ')}`
              : printer.condition(each, true),
          ),
        };
      });
  }

  private otherValues({ predicate, args: [subject, object] }: Atom): Atom[] {
    if (object === undefined || [subject!, predicate, object].some(isVariable)) return [];
    const relation = this.workspace.store.relation(predicate);
    return relation
      .rowsWith([0], [subject!])
      .slice(0, MOST_OTHER_VALUES)
      .map((row) => triple(subject!, predicate, relation.at(row, 1)));
  }
}
