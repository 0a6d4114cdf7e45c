import type * as RDF from '@rdfjs/types';
import type { ImportByQuery } from '../engine/import-by-query.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type { Answer, Answers, Goal, Totals } from './answer.js';
import { certainJudge, weighingJudge } from './judges.js';
import { decide, PairQuestion } from './pair-question.js';
import { statedFacts, totalsOf } from '../calls/totals.js';
import { occurringNowhere } from '../entities/typos.js';
import { hubInProof } from '../entities/hubs.js';
import { webHints } from './web-hints.js';
import { WhyNot } from './why-not.js';

export type Pair = readonly [left: TermId, right: TermId];

export interface AskRequest {
  /** Default: both. */
  readonly goal?: Goal;
  readonly threshold?: number;
  readonly maxBranches?: number;
}

/** The questions share their rounds, tables and requests. */
export async function askPairs(
  pairs: readonly Pair[],
  { goal, threshold, maxBranches }: AskRequest,
  workspace: Workspace,
  inquiry: ImportByQuery,
): Promise<Answers> {
  const { store, prefixes } = workspace;
  const questions = pairs.map(
    ([left, right]) => new PairQuestion(left, right, goal ? [goal] : ['same', 'different'], inquiry.qesq),
  );
  await decide(questions, inquiry, workspace);
  const gaps = questions.map(inquiry.gaps());
  const unproved = new Set(
    questions.filter((question) => !question.goals.some((each) => question.holds(each))),
  );
  const whyNot = new WhyNot(workspace);
  if (questions.length === 1 && unproved.size === 1 && gaps[0]!.length === 0)
    await whyNot.lookCloser(questions[0]!, inquiry);

  const imported = new Set(inquiry.imports.flatMap(({ fact }) => fact));
  const doubtful = questions
    .filter((question) => unproved.has(question) || question.left === question.right)
    .flatMap(({ left, right }) => [left, right]);
  const typos = await occurringNowhere(
    doubtful.filter((iri) => !imported.has(iri)),
    workspace,
    inquiry.allowance,
  );

  const totals = totalsOf(inquiry);
  const shareOf = (question: PairQuestion): Totals => {
    const { imports, requests } = inquiry.costOf(question.goal);
    return {
      imports: statedFacts(imports, store.terms),
      stats: { requests: requests.size, importedFacts: imports.length },
    };
  };
  const judge = workspace.isUncertain
    ? weighingJudge(workspace, threshold, maxBranches)
    : certainJudge(workspace);
  const answers: Answer[] = [];
  for (const [position, question] of questions.entries()) {
    const { left, right } = question;
    const misspelt = [...new Set([left, right])].filter((iri) => typos.has(iri));
    const judgement = await judge(question);
    const { classes } = inquiry.qesq;
    const members = judgement.proofs.same && classes.classNumber(left) >= 0 ? classes.membersOf(left) : [];
    answers.push({
      left: store.terms.term(left) as RDF.NamedNode,
      right: store.terms.term(right) as RDF.NamedNode,
      ...judgement,
      complete: gaps[position]!.length === 0,
      warnings: [
        ...gaps[position]!,
        ...misspelt.map(
          (iri) => `${prefixes.show(store.terms.term(iri))} occurs in no source; is it a typo?`,
        ),
        ...webHints(question, judgement, classes, workspace),
        ...(judgement.proofs.same ? hubInProof(judgement.proofs.same, members, workspace) : []),
      ],
      nearMisses: unproved.has(question) ? whyNot.nearMisses(question) : [],
      ...(questions.length === 1 ? totals : shareOf(question)),
    });
  }
  return { answers, ...totals };
}
