import { existsSync } from 'node:fs';
import type { Call } from '../calls/call.js';
import { type Completeness, costText, type Stats, type Totals } from '../calls/totals.js';
import { unique } from '../collections.js';
import { SamewiseError } from '../errors.js';
import { gatherEvidence, Gold, measures, readGold, scoreText } from '../linking/index.js';
import { readDecisions } from '../reviewing/index.js';
import { hasWeight, modelsOf, thresholdOf } from '../rules/uncertainty.js';
import { count } from '../wording.js';
import { carryingAnew, reweightedRules } from './fitted-rules.js';
import { fit, type Learned } from './fitting.js';
import { GoldSplit } from './gold-split.js';
import { type LearnedModel, learnModel } from './learn-model.js';
import type { LearnRequest } from './options.js';

export interface ModelSummary {
  readonly name: string;
  /** An estimate, where there are so many that a sample was enough. */
  readonly candidates: number;
  /** How many of them are matches, by the model's own estimate. */
  readonly matches: number;
  /** False if no candidates stand out from the rest. */
  readonly hasMatches: boolean;
}

/** With no gold, `training` and `heldOut` count no links. */
export interface LearnResult extends Learned, Completeness, Pick<Totals, 'stats'> {
  readonly models: readonly ModelSummary[];
  /** The rules as a file, with the fitted weights. */
  readonly rules: string;
}

const refuse = (problem: string, hint: string): SamewiseError =>
  new SamewiseError('invalid-argument', problem, hint);

/** A model can do without. */
async function goldFor(request: LearnRequest, call: Call, isNeeded: boolean): Promise<GoldSplit | undefined> {
  const file = request.gold ?? call.settings.decisions;
  if (file === undefined || (request.gold === undefined && !existsSync(file))) {
    if (!isNeeded) return undefined;
    throw refuse(
      'there is no gold to fit on',
      'Give --gold FILE, or review some links with "samewise serve". A model needs neither.',
    );
  }
  // Decisions that accept no link are no fault where none is needed.
  const gold =
    request.gold === undefined && !isNeeded
      ? new Gold((await readDecisions(file, call.warn, call.workspace.store)).asMappings(), true)
      : await readGold(file, call);
  const split = new GoldSplit(gold, request);
  if (isNeeded && split.sizes.training === 0)
    throw refuse('the gold is too small to fit on', 'Give more links, or a larger share to train on.');
  return split;
}

function doubtsOf({ model, hasMatches, looksOneToOne }: LearnedModel, { oneToOne }: LearnRequest): string[] {
  if (!hasMatches)
    return [
      `the model ${model.name} finds no matches: no candidates agree more than different things do. The data may have none, or the fields may say too little`,
    ];
  return oneToOne && !looksOneToOne
    ? [
        `many entities have several good candidates under the model ${model.name}, so links may not be one-to-one`,
      ]
    : [];
}

export async function learn(request: LearnRequest, call: Call): Promise<LearnResult> {
  const { workspace, allowance } = call;
  const declared = modelsOf(workspace.rules);
  if (declared.length === 0 && !workspace.rules.some(hasWeight))
    throw refuse(
      'no rule has a weight to fit',
      'Write "# @probability 0.5" above each rule that is uncertain, or let the rules carry a model.',
    );
  if (declared.length > 0 && request.provenance !== undefined)
    throw refuse('saved provenance lacks the fields that a model compares', 'Leave out --provenance.');
  const split = await goldFor(request, call, declared.length === 0);
  const fitted: LearnedModel[] = [];
  for (const model of declared)
    fitted.push(await learnModel(model, { ...request, labelOf: split?.labelOf.bind(split) }, call));
  const models = fitted.map(({ model }) => model);
  const rules = carryingAnew(workspace.rules, models);

  const gaps = fitted.flatMap((each) => each.gaps);
  const none = measures(0, 0, 0);
  let learned: Learned = { weights: {}, threshold: thresholdOf(rules)!, training: none, heldOut: none };
  let stats: Stats = {
    requests: allowance.requests,
    importedFacts: fitted.reduce((sum, each) => sum + each.importedFacts, 0),
  };
  let rest: Completeness = { complete: true, warnings: [] };
  if (split) {
    const scored = models.length > 0 ? workspace.fresh({ rules, propagation: undefined }) : workspace;
    const gathered = await gatherEvidence(request, { ...call, workspace: scored });
    learned = await fit(gathered.evidence, split, request, scored.runtime.meter, thresholdOf(rules));
    [stats, rest] = [gathered.stats, gathered.evidence];
  }
  const { threshold } = learned;
  return {
    ...learned,
    models: fitted.map(({ model: { name }, candidates, matches, hasMatches }) => ({
      name,
      candidates,
      matches,
      hasMatches,
    })),
    rules: await reweightedRules(
      learned,
      split ? models.map((model) => ({ ...model, threshold })) : models,
      call,
    ),
    complete: rest.complete && gaps.length === 0,
    warnings: unique([...gaps, ...rest.warnings, ...fitted.flatMap((each) => doubtsOf(each, request))]),
    stats,
  };
}

export function learnedLines({
  weights,
  models,
  threshold,
  training,
  heldOut,
  stats,
}: LearnResult): string[] {
  const isJudged = [training, heldOut].some(({ correct, wrong, missed }) => correct + wrong + missed > 0);
  return [
    ...models.map(
      ({ name, candidates, matches, hasMatches }) =>
        `model ${name}: ${hasMatches ? `about ${matches.toLocaleString('en')}` : 'none'} of ${count(candidates, 'candidate')} seem to match`,
    ),
    ...Object.entries(weights).map(([rule, weight]) => `${weight.toFixed(3)}  ${rule}`),
    `threshold ${threshold}; ${costText(stats)}.`,
    ...(isJudged ? [`training: ${scoreText(training)}`, `held out: ${scoreText(heldOut)}`] : []),
  ];
}
