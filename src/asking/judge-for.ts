import type { PairDecisions } from '../calls/call.js';
import { isSplit } from '../clustering/clusters.js';
import type { IdentityClasses } from '../engine/qesq/identity-classes.js';
import type { Workspace } from '../sources/workspace.js';
import { clusteringJudge } from './clustering-judge.js';
import { certainJudge, type Judge } from './judges.js';
import type { AskRequest } from './options.js';

/** A rejected pair itself is judged by the facts, so that the answer shows what the rejection overrules. */
export function judgeFor(
  workspace: Workspace,
  request: AskRequest,
  classes: IdentityClasses,
  decisions: PairDecisions | undefined,
): Judge {
  const isWeighed = workspace.isUncertain || isSplit(request);
  const byFacts = isWeighed ? clusteringJudge(workspace, request, classes) : certainJudge(workspace);
  if (!decisions) return byFacts;
  const byDecisions = clusteringJudge(workspace, request, classes, decisions);
  const { terms } = workspace.store;
  return async (question) => {
    if (decisions.on(terms.term(question.left).value, terms.term(question.right).value) === 'reject')
      return byFacts(question);
    const judgement = await byDecisions(question);
    const { verdict, proofs, warnings } = judgement;
    return isWeighed ? judgement : { verdict, proofs, warnings };
  };
}
