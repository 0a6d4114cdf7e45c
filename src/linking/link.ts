/** `link`: from what reasoning finds to the links that stand after review. */
import type { Call } from '../calls/call.js';
import type { Decisions } from '../reviewing/index.js';
import { DecidedLinks } from './decided/decided-links.js';
import { findingsOf } from './findings.js';
import { readGold } from './gold.js';
import type { ScoredLinks } from './links.js';
import type { LinkRequest } from './options.js';

export async function runLink(
  request: LinkRequest,
  decisions: Decisions,
  call: Call,
): Promise<{ links: DecidedLinks; result: ScoredLinks }> {
  const gold = request.gold === undefined ? undefined : await readGold(request.gold, call);
  const links = await DecidedLinks.of(await findingsOf(request, decisions, call), request, decisions, call);
  const result = links.result();
  return {
    links,
    result: gold ? { ...result, score: gold.score(result.links, request.partialGold) } : result,
  };
}
