/** Fits the models and the rules' weights anew, with all the review decisions as labels. */
import type { Call } from '../calls/call.js';
import { SamewiseError } from '../errors.js';
import { gatherEvidence, Gold } from '../linking/index.js';
import type { Decisions, Tuning } from '../reviewing/index.js';
import { hasWeight, modelsOf } from '../rules/uncertainty.js';
import type { Model } from '../rules/models/model.js';
import { carryingAnew } from './fitted-rules.js';
import { fit } from './fitting.js';
import { GoldSplit } from './gold-split.js';
import { learnModel } from './learn-model.js';
import type { LearnRequest } from './options.js';

/** The call's workspace must not hold the decisions as facts. */
export async function refit(
  options: Omit<LearnRequest, 'train' | 'seed'>,
  decisions: Decisions,
  call: Call,
): Promise<Pick<Tuning, 'models' | 'weights'>> {
  const { workspace } = call;
  const refuse = (problem: string, hint: string): SamewiseError =>
    new SamewiseError('invalid-argument', problem, hint);
  const hasWeights = workspace.rules.some(hasWeight);
  if (!hasWeights && modelsOf(workspace.rules).length === 0)
    throw refuse('no rule has a weight to fit', 'Write "# @probability 0.5" above each uncertain rule.');
  if (decisions.size === 0) throw refuse('there are no decisions to fit on', 'Review some rows first.');
  const requireWhole = (gaps: readonly string[]): void => {
    if (gaps.length > 0) throw refuse(`some candidates are missing: ${gaps[0]}`, 'Try again later.');
  };
  const request = { ...options, train: 1, seed: 1 };
  const labelOf = (left: string, right: string): boolean | undefined =>
    decisions.on(left, right) && decisions.on(left, right) === 'accept';
  const models: Model[] = [];
  for (const declared of modelsOf(workspace.rules)) {
    const { model, gaps } = await learnModel(declared, { ...request, labelOf }, call);
    requireWhole(gaps);
    models.push(model);
  }
  if (!hasWeights) return { models };
  const scored = workspace.fresh({ rules: carryingAnew(workspace.rules, models), propagation: undefined });
  const { evidence } = await gatherEvidence(request, { ...call, workspace: scored });
  requireWhole(evidence.complete ? [] : evidence.warnings);
  const split = new GoldSplit(new Gold(decisions.asMappings(), true), request);
  return { models, weights: (await fit(evidence, split, request, scored.runtime.meter)).weights };
}
