/** `link`: from identity classes, or from weighed evidence, to the links that stand after review. */
import type { Call } from '../calls/call.js';
import { afterReview, type Decisions } from '../reviewing/index.js';
import { certainLinks, exploreClasses } from './classes.js';
import { readGold } from './gold.js';
import type { LinkRun } from './links.js';
import type { LinkRequest } from './options.js';
import { weighedLinks } from './weighed-links.js';

export async function runLink(request: LinkRequest, decisions: Decisions, call: Call): Promise<LinkRun> {
  const { oneToOne, weights, provenance, saveProvenance } = request;
  const gold = request.gold === undefined ? undefined : await readGold(request.gold, call);
  const isWeighed =
    call.workspace.isUncertain ||
    request.clusters === 'split' ||
    oneToOne ||
    weights ||
    (provenance ?? saveProvenance) !== undefined;
  const run = isWeighed
    ? await weighedLinks(request, call)
    : certainLinks(await exploreClasses(request, call));
  const declined = run.result.declined.filter(({ left, right }) => !decisions.on(left.value, right.value));
  const reviewed = afterReview({ ...run.result, declined }, decisions);
  return {
    ...run,
    result: gold ? { ...reviewed, score: gold.score(reviewed.links, request.partialGold) } : reviewed,
    groundsOf: (link) =>
      decisions.on(link.left.value, link.right.value) ? 'accepted in review' : run.groundsOf(link),
  };
}
