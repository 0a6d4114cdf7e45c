/** The first step of `link`, by reasoning or from saved provenance. */
import type { Call, PairDecisions } from '../calls/call.js';
import { type Totals, totalsOf } from '../calls/totals.js';
import type { ClassEvidence, Evidence, Pair } from '../clustering/evidence.js';
import { Gatherer } from '../clustering/gathering.js';
import { unique } from '../collections.js';
import { OutOfTime } from '../engine/meter.js';
import { SamewiseError } from '../errors.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import { type Exploration, exploreClasses } from './classes.js';
import type { LinkRun } from './links.js';
import type { EvidenceRequest } from './options.js';
import { beginsIn, type Target, targetNamed } from './target.js';

export interface Gathered extends Totals, Pick<LinkRun, 'workspace' | 'mayLackLinks'> {
  readonly evidence: Evidence;
  /** Saved provenance has none. */
  readonly reasoning?: { readonly exploration: Exploration; readonly gatherer: Gatherer };
}

function within(target: Target, evidence: Evidence): Evidence {
  if (!target.beginnings) {
    throw new SamewiseError(
      'invalid-argument',
      `saved provenance does not tell which entities are at ${target.name}`,
      'Give how their IRIs begin, such as --to dbr:.',
    );
  }
  const classes = evidence.classes.map((each): ClassEvidence => {
    const members = each.members.map((member) => ({
      ...member,
      isWanted: member.isWanted && beginsIn(target, member.iri),
    }));
    const isWanted = ({ left, right }: Pair): boolean =>
      members[right]!.isWanted || beginsIn(target, members[left]!.iri);
    return { ...each, members, exact: each.exact?.filter(isWanted) };
  });
  return { ...evidence, classes };
}

export async function gatherEvidence(
  request: EvidenceRequest,
  call: Call,
  decisions?: PairDecisions,
): Promise<Gathered> {
  const { to, provenance, saveProvenance } = request;
  if (provenance !== undefined) {
    const { workspace, warn } = call;
    const saved = await (await import('./evidence-file.js')).readEvidence(provenance, warn);
    const evidence = to === undefined ? saved : within(targetNamed(to, workspace), saved);
    return {
      evidence,
      workspace,
      mayLackLinks: () => !evidence.complete,
      imports: [],
      stats: { requests: 0, importedFacts: 0 },
    };
  }
  const explored = await exploreClasses(request, call);
  const { workspace, inquiry, entities } = explored;
  const gatherer = new Gatherer(workspace, request, decisions);
  const classes: ClassEvidence[] = [];
  try {
    for (const found of explored.classes)
      classes.push(await gatherer.evidenceOf(found.members(), found.hasDifference));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  const isCut = classes.length < explored.classes.length;
  const { weigher } = gatherer;
  const warnings = unique([...explored.warnings, ...(isCut ? [inquiry.allowance.spent('seconds')] : [])]);
  const evidence = {
    events: weigher.events.all,
    classes,
    entities,
    complete: explored.complete && !isCut,
    warnings,
  };
  // What has been found is worth clustering, even when the time is up.
  workspace.runtime.meter.liftDeadline();
  if (saveProvenance !== undefined) {
    const json = await (await import('./evidence-file.js')).evidenceJson(evidence);
    await writeWhole(saveProvenance, (write) => write(json));
  }
  return {
    evidence,
    workspace,
    reasoning: { exploration: explored, gatherer },
    mayLackLinks: isCut ? (): boolean => true : explored.mayLackLinks,
    ...totalsOf(inquiry),
  };
}
