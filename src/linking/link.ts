/** `link`: from identity classes, or from weighed evidence, to the links that stand after review. */
import type { Call } from '../calls/call.js';
import { pairKey } from '../collections.js';
import { confirmedBy, hubWarnings } from '../entities/hubs.js';
import type { Link } from '../entities/link.js';
import { SamewiseError } from '../errors.js';
import { afterReview, type Decisions } from '../reviewing/index.js';
import type { Workspace } from '../sources/workspace.js';
import { didYouMean } from '../wording.js';
import { certainLinks, exploreClasses } from './classes.js';
import { type Evidence, Scorer } from './evidence.js';
import { readGold } from './gold.js';
import { type Conflict, groundsIn, type LinkRun } from './links.js';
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

async function weighedLinks(request: LinkRequest, call: Call): Promise<LinkRun> {
  const { evidence, workspace, classes, weigher, mayLackLinks, ...totals } = await gatherEvidence(
    request,
    call,
  );
  const sorted = new Scorer(evidence).decide(request, weightsIn(request, evidence, call.workspace));
  const conflicts: Conflict[] = [];
  for (const each of sorted.conflicts) conflicts.push(await conflictOver(each, workspace, weigher));
  const hubs = hubWarnings(
    classes,
    workspace,
    confirmedBy([...sorted.links, ...sorted.conflicts], workspace),
  );
  const { entities, complete, warnings } = evidence;
  const result = { ...sorted, conflicts, entities, complete, warnings: [...warnings, ...hubs], ...totals };
  let branches: Map<string, readonly number[]> | undefined;
  const groundsOf = async ({ left, right }: Link): Promise<string> => {
    const { store, program } = workspace;
    if (weigher) {
      const weighed = await weigher.weigh([
        store.terms.iri(left.value),
        program.identity.sameAs,
        store.terms.iri(right.value),
      ]);
      return groundsIn(weigher.branchesOf(weighed)[0]!.proof, workspace);
    }
    branches ??= new Map(
      evidence.candidates.map((each) => [pairKey(each.left, each.right), each.same[0] ?? []]),
    );
    const events = branches.get(pairKey(left.value, right.value))!.map((event) => evidence.events[event]!);
    return events.flatMap(({ kind, label }) => (kind === 'rule' ? label : [])).join(', ');
  };
  return { result, workspace, groundsOf, mayLackLinks };
}

export async function runLink(request: LinkRequest, decisions: Decisions, call: Call): Promise<LinkRun> {
  const { oneToOne, weights, provenance, saveProvenance } = request;
  const gold = request.gold === undefined ? undefined : await readGold(request.gold, call);
  const isWeighed =
    call.workspace.isUncertain || oneToOne || weights || (provenance ?? saveProvenance) !== undefined;
  const run = isWeighed
    ? await weighedLinks(request, call)
    : certainLinks(await exploreClasses(request, call));
  const reviewed = afterReview(run.result, decisions);
  return {
    ...run,
    result: gold ? { ...reviewed, score: gold.score(reviewed.links, request.partialGold) } : reviewed,
    groundsOf: (link) =>
      decisions.on(link.left.value, link.right.value) ? 'accepted in review' : run.groundsOf(link),
  };
}
