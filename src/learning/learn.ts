import { existsSync } from 'node:fs';
import type { Call } from '../calls/call.js';
import { type Completeness, costText, type Totals } from '../calls/totals.js';
import { SamewiseError } from '../errors.js';
import { gatherEvidence, readGold, scoreText } from '../linking/index.js';
import { hasWeight } from '../rules/uncertainty.js';
import { reweightedRules } from './fitted-rules.js';
import { fit, type Learned } from './fitting.js';
import type { LearnRequest } from './options.js';

export interface LearnResult extends Learned, Completeness, Pick<Totals, 'stats'> {
  /** The rules as a file, with the fitted weights. */
  readonly rules: string;
}

export async function learn(request: LearnRequest, call: Call): Promise<LearnResult> {
  const refuse = (problem: string, hint: string): SamewiseError =>
    new SamewiseError('invalid-argument', problem, hint);
  if (!call.workspace.rules.some(hasWeight))
    throw refuse(
      'no rule has a weight to fit',
      'Write "# @probability 0.5" above each rule that is uncertain.',
    );
  const file = request.gold ?? call.settings.decisions;
  if (file === undefined || (request.gold === undefined && !existsSync(file)))
    throw refuse(
      'there is no gold to fit on',
      'Give --gold FILE, or review some links with "samewise serve".',
    );
  const gold = await readGold(file, call);
  const { evidence, stats } = await gatherEvidence(request, call);
  const learned = await fit(evidence, gold, request, call.workspace.runtime.meter);
  const { complete, warnings } = evidence;
  return { ...learned, rules: await reweightedRules(learned, call), complete, warnings, stats };
}

export function learnedLines({ weights, threshold, training, heldOut, stats }: LearnResult): string[] {
  return [
    ...Object.entries(weights).map(([rule, weight]) => `${weight.toFixed(3)}  ${rule}`),
    `threshold ${threshold}; ${costText(stats)}.`,
    `training: ${scoreText(training)}`,
    `held out: ${scoreText(heldOut)}`,
  ];
}
