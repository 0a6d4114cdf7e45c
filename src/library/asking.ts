import type { ImportByQuery } from '../engine/import-by-query.js';
import type { Answer, Answers } from '../asking/answer.js';
import { askPairs, type AskRequest, type Pair } from '../asking/ask.js';
import { RuleLoader } from '../sources/rules/rule-loader.js';
import type { Workspace } from '../sources/workspace.js';
import type { Setup } from './setup.js';

/** A workspace of its own, so that other calls see no rules. */
export async function withWebRules({ workspace, warn }: Setup): Promise<Workspace> {
  const store = workspace.store.rewound();
  const loader = new RuleLoader(store, workspace.prefixes, new Map(), warn);
  await loader.load('web');
  return workspace.fresh({ store, rules: loader.rules, propagation: undefined });
}

/** `decider` has rules that stand for those of `base`. A goal that it proves is sure to be reached in `base` too. */
export async function askAndProve(
  pairs: readonly Pair[],
  request: AskRequest,
  base: Workspace,
  decider: Workspace,
  inquire: (workspace: Workspace) => Promise<ImportByQuery>,
): Promise<Answers> {
  const decided = await askPairs(pairs, request, decider, await inquire(decider));
  if (decider === base || base.endpoints.length > 0) return decided;
  const answers: Answer[] = [...decided.answers];
  for (const goal of ['same', 'different'] as const) {
    const positions = [...answers.keys()].filter((position) => answers[position]!.proofs[goal]);
    const proved = await askPairs(
      positions.map((position) => pairs[position]!),
      { goal },
      base,
      await inquire(base),
    );
    for (const [place, position] of positions.entries()) {
      answers[position] = {
        ...answers[position]!,
        proofs: { ...answers[position]!.proofs, ...proved.answers[place]!.proofs },
      };
    }
  }
  return { ...decided, answers };
}
