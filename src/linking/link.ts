/** `link`: from identity classes, or from weighed evidence, to the links that stand after review. */
import type { Call } from '../calls/call.js';
import { confirmedBy, hubWarnings } from '../entities/hubs.js';
import { SamewiseError } from '../errors.js';
import { afterReview, type Decisions } from '../reviewing/index.js';
import type { Workspace } from '../sources/workspace.js';
import { didYouMean } from '../wording.js';
import { certainLinks, exploreClasses } from './classes.js';
import { type Evidence, Scorer } from './evidence.js';
import { readGold } from './gold.js';
import type { Conflict, Links, ScoredLinks } from './links.js';
import type { LinkRequest } from './options.js';
import { conflictOver, gatherEvidence } from './weighed-links.js';

/** Saved provenance takes the weights that the rule files have now. */
function weightsIn(
  { weights = {}, provenance }: LinkRequest,
  { events }: Evidence,
  workspace: Workspace,
): Map<string, number> {
  const weighted = workspace.rules.filter(({ weight }) => weight);
  const known = [
    ...weighted.map(({ name }) => name),
    ...events.filter(({ kind }) => kind === 'rule').map(({ label }) => label),
  ];
  for (const name of Object.keys(weights)) {
    if (!known.includes(name))
      throw new SamewiseError(
        'invalid-argument',
        `no rule "${name}" has a probability`,
        `${didYouMean(name, known)}Give the rule a @probability below 1.`,
      );
  }
  return new Map([
    ...(provenance === undefined
      ? []
      : weighted.map(({ name, weight }) => [name, weight!.probability] as const)),
    ...Object.entries(weights),
  ]);
}

async function weighedLinks(request: LinkRequest, call: Call): Promise<Links> {
  const { evidence, workspace, classes, weigher, ...totals } = await gatherEvidence(request, call);
  const sorted = new Scorer(evidence).decide(request, weightsIn(request, evidence, call.workspace));
  const conflicts: Conflict[] = [];
  for (const each of sorted.conflicts) conflicts.push(await conflictOver(each, workspace, weigher));
  const hubs = hubWarnings(
    classes,
    workspace,
    confirmedBy([...sorted.links, ...sorted.conflicts], workspace),
  );
  const { entities, complete, warnings } = evidence;
  return { ...sorted, conflicts, entities, complete, warnings: [...warnings, ...hubs], ...totals };
}

export async function link(request: LinkRequest, decisions: Decisions, call: Call): Promise<ScoredLinks> {
  const { oneToOne, weights, provenance, saveProvenance } = request;
  const gold = request.gold === undefined ? undefined : await readGold(request.gold, call);
  const isWeighed =
    call.workspace.isUncertain || oneToOne || weights || (provenance ?? saveProvenance) !== undefined;
  const found = isWeighed
    ? await weighedLinks(request, call)
    : certainLinks(await exploreClasses(request, call));
  const reviewed = afterReview(found, decisions);
  return gold ? { ...reviewed, score: gold.score(reviewed.links, request.partialGold) } : reviewed;
}
