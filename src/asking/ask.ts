import type * as RDF from '@rdfjs/types';
import { type Call, entityOf } from '../calls/call.js';
import type { Iri } from '../calls/options.js';
import { statedFacts, type Totals, totalsOf } from '../calls/totals.js';
import { isSplit } from '../clustering/clusters.js';
import { hubInProof } from '../entities/hubs.js';
import { occurringNowhere } from '../entities/typos.js';
import { decidingIdentity } from '../existential/index.js';
import { RuleLoader } from '../sources/rules/rule-loader.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type { Answer, Answers } from './answer.js';
import { judgeFor } from './judge-for.js';
import type { AskRequest } from './options.js';
import { decide, exploreWhole, PairQuestion } from './pair-question.js';
import { webHints } from './web-hints.js';
import { WhyNot } from './why-not.js';

type Pair = readonly [left: TermId, right: TermId];

const withWeb = new WeakMap<Workspace, Workspace>();

/** A workspace of its own, so that other calls see no rules. */
async function withWebRules({ workspace, warn }: Call): Promise<Workspace> {
  if (!withWeb.has(workspace)) {
    const store = workspace.store.rewound();
    const loader = new RuleLoader(store, workspace.prefixes, new Map(), warn);
    await loader.load('web');
    withWeb.set(workspace, workspace.fresh({ store, rules: loader.rules, propagation: undefined }));
  }
  return withWeb.get(workspace)!;
}

export async function ask(
  questions: readonly (readonly [Iri, Iri])[],
  request: AskRequest,
  call: Call,
): Promise<Answers> {
  const base = call.workspace;
  const pairs = questions.map(([left, right]): Pair => [entityOf(left, base), entityOf(right, base)]);
  if (base.rules.length === 0 && request.web) return askPairs(pairs, request, await withWebRules(call), call);
  const decider = await decidingIdentity(call);
  const decided = await askPairs(pairs, request, decider, call);
  if (decider === base || base.endpoints.length > 0) return decided;
  // The decider's rules stand for the user's. A goal that it proves is sure to be reached by those too.
  const answers = [...decided.answers];
  for (const goal of ['same', 'different'] as const) {
    const positions = [...answers.keys()].filter((position) => answers[position]!.proofs[goal]);
    const proved = await askPairs(
      positions.map((position) => pairs[position]!),
      { ...request, goal },
      base,
      call,
    );
    for (const [place, position] of positions.entries()) {
      const answer = answers[position]!;
      answers[position] = { ...answer, proofs: { ...answer.proofs, ...proved.answers[place]!.proofs } };
    }
  }
  return { ...decided, answers };
}

/** The questions share their rounds, tables and requests. */
async function askPairs(
  pairs: readonly Pair[],
  request: AskRequest,
  workspace: Workspace,
  call: Call,
): Promise<Answers> {
  const { goal } = request;
  const inquiry = await call.inquire(workspace);
  const { store, prefixes } = workspace;
  const questions = pairs.map(
    ([left, right]) => new PairQuestion(left, right, goal ? [goal] : ['same', 'different'], inquiry.qesq),
  );
  const decisions = call.decisions?.size ? call.decisions : undefined;
  if (isSplit(request) || decisions) await exploreWhole(questions, inquiry);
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
  const judge = judgeFor(workspace, request, inquiry.qesq.classes, decisions);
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
        ...(judgement.warnings ?? []),
        ...webHints(question, judgement, classes, workspace),
        ...(judgement.proofs.same ? hubInProof(judgement.proofs.same, members, workspace) : []),
      ],
      nearMisses: unproved.has(question) ? whyNot.nearMisses(question) : [],
      ...(questions.length === 1 ? totals : shareOf(question)),
    });
  }
  return { answers, ...totals };
}
