/** From what QESQ has derived to a verdict and its proofs. */
import { Prover } from '../engine/proofs/prover.js';
import type { Branch, Weighed, Weigher } from '../probability/weigher.js';
import type { Workspace } from '../sources/workspace.js';
import type { Answer, Goal, Verdict } from './answer.js';
import type { PairQuestion } from './pair-question.js';

export type Judgement = Partial<Pick<Answer, 'warnings'>> &
  Pick<Answer, 'verdict' | 'proofs' | 'probability' | 'differentProbability' | 'lowerBound' | 'branches'>;
export type Judge = (question: PairQuestion) => Judgement | Promise<Judgement>;

export const verdictFrom = (proved: readonly Goal[]): Verdict =>
  proved.length === 2 ? 'conflict' : (proved[0] ?? 'unknown');

export function certainJudge(workspace: Workspace): Judge {
  const prover = new Prover(workspace);
  return (question) => {
    const { left, right } = question;
    const proved = question.goals.filter((goal) => question.holds(goal));
    const proofs = proved.map(
      (goal) =>
        [
          goal,
          goal === 'same'
            ? prover.proveSame(left, right)
            : prover.prove([left, workspace.program.identity.differentFrom, right]),
        ] as const,
    );
    return { verdict: verdictFrom(proved), proofs: Object.fromEntries(proofs) };
  };
}

/** A goal counts from the threshold up. One that has less support still gets its proof. */
export function weighingJudge(workspace: Workspace, threshold: number, weigher: Weigher): Judge {
  const { sameAs, differentFrom } = workspace.program.identity;
  const prover = new Prover(workspace);
  return async (question) => {
    const { left, right } = question;
    const support = new Map<Goal, Pick<Weighed, 'probability' | 'isCapped'> & { branches: Branch[] }>();
    for (const goal of question.goals.filter((each) => question.holds(each))) {
      if (goal === 'same' && left === right) {
        support.set(goal, {
          probability: 1,
          isCapped: false,
          branches: [{ probability: 1, events: [], proof: prover.proveSame(left, right) }],
        });
        continue;
      }
      const weighed = await weigher.weigh([left, goal === 'same' ? sameAs : differentFrom, right]);
      if (weighed.probability > 0) support.set(goal, { ...weighed, branches: weigher.branchesOf(weighed) });
    }
    const found = [...support];
    return {
      verdict: verdictFrom(
        found.filter(([, { probability }]) => probability >= threshold).map(([goal]) => goal),
      ),
      ...(question.goals.includes('same') && { probability: support.get('same')?.probability ?? 0 }),
      ...(support.has('different') && { differentProbability: support.get('different')!.probability }),
      ...(found.some(([, { isCapped }]) => isCapped) && { lowerBound: true }),
      proofs: Object.fromEntries(found.map(([goal, { branches }]) => [goal, branches[0]!.proof])),
      branches: Object.fromEntries(found.map(([goal, { branches }]) => [goal, branches])),
    };
  };
}
