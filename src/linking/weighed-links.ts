/** Links under uncertainty: each pair of a class gets its provenance, and a policy decides. */
import type { Call } from '../calls/call.js';
import { type Totals, totalsOf } from '../calls/totals.js';
import { byText } from '../collections.js';
import { OutOfTime } from '../engine/meter.js';
import type { Link } from '../entities/link.js';
import { SamewiseError } from '../errors.js';
import type { Formula } from '../probability/diagram.js';
import { type Weighed, Weigher } from '../probability/weigher.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import type { Workspace } from '../sources/workspace.js';
import { siteOf } from '../terms/addresses.js';
import { type Exploration, exploreClasses, type IdentityClass, type Member, NOT_OWN } from './classes.js';
import type { Candidate, Evidence } from './evidence.js';
import type { Conflict, LinkRun } from './links.js';
import type { EvidenceRequest } from './options.js';
import { beginsIn, type Target, targetNamed } from './target.js';

const formulaOf = (weighed: Weighed | undefined): Formula =>
  weighed?.conjunctions.map(({ events }) => events) ?? [];

async function weighClasses(
  { classes, workspace, inquiry, ...rest }: Exploration,
  weigher: Weigher,
): Promise<Evidence> {
  const { sameAs, differentFrom } = workspace.program.identity;
  const sideOf = ({ term, rank }: Member): string =>
    rank === NOT_OWN ? siteOf(term.value) : `${rank} ${siteOf(term.value)}`;
  const candidates: Candidate[] = [];
  const gaps: string[] = [];
  try {
    for (const found of classes) {
      for (const [left, right] of found.pairs()) {
        const same = await weigher.weigh([left.id, sameAs, right.id]);
        const different = found.hasDifference
          ? await weigher.weigh([left.id, differentFrom, right.id])
          : undefined;
        const names = {
          left: left.term.value,
          right: right.term.value,
          sides: [sideOf(left), sideOf(right)] as const,
        };
        candidates.push({
          ...names,
          same: formulaOf(same),
          different: formulaOf(different),
          isLowerBound: same.isCapped,
        });
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    gaps.push(inquiry.allowance.spent('seconds'));
  }
  candidates.sort((one, other) => byText(one.left, other.left) || byText(one.right, other.right));
  return {
    events: weigher.events.all,
    candidates,
    entities: rest.entities,
    complete: rest.complete && gaps.length === 0,
    warnings: [...new Set([...rest.warnings, ...gaps])],
  };
}

function within(target: Target, evidence: Evidence): Evidence {
  if (!target.beginnings) {
    throw new SamewiseError(
      'invalid-argument',
      `saved provenance does not tell which entities are at ${target.name}`,
      'Give how their IRIs begin, such as --to dbr:.',
    );
  }
  const candidates = evidence.candidates.filter(
    ({ left, right }) => beginsIn(target, right) || beginsIn(target, left),
  );
  return { ...evidence, candidates };
}

export interface Gathered extends Totals {
  readonly evidence: Evidence;
  readonly workspace: Workspace;
  /** Saved provenance has none. */
  readonly classes: readonly IdentityClass[];
  readonly weigher?: Weigher;
  readonly mayLackLinks: LinkRun['mayLackLinks'];
}

/** By reasoning, or from saved provenance. */
export async function gatherEvidence(request: EvidenceRequest, call: Call): Promise<Gathered> {
  const { to, provenance, saveProvenance, maxBranches } = request;
  const { evidenceJson, readEvidence } = await import('./evidence-file.js');
  if (provenance !== undefined) {
    const { workspace, warn } = call;
    const saved = await readEvidence(provenance, warn);
    const evidence = to === undefined ? saved : within(targetNamed(to, workspace), saved);
    return {
      evidence,
      workspace,
      classes: [],
      mayLackLinks: () => !evidence.complete,
      imports: [],
      stats: { requests: 0, importedFacts: 0 },
    };
  }
  const exploration = await exploreClasses(request, call);
  const { workspace, classes, inquiry } = exploration;
  const weigher = new Weigher(workspace, true, maxBranches);
  const evidence = await weighClasses(exploration, weigher);
  const mayLackLinks =
    exploration.complete === evidence.complete ? exploration.mayLackLinks : (): boolean => true;
  if (saveProvenance !== undefined)
    await writeWhole(saveProvenance, (write) => write(evidenceJson(evidence)));
  return { evidence, workspace, classes, weigher, mayLackLinks, ...totalsOf(inquiry) };
}

/** With the likeliest branch of each side as its proof, if there is a weigher to give them. */
export async function conflictOver(
  link: Link,
  { store, program, runtime }: Workspace,
  weigher: Weigher | undefined,
): Promise<Conflict> {
  const { left, right } = link;
  if (!weigher) return { left, right, proofs: {}, withheld: [link] };
  runtime.meter.liftDeadline();
  const prove = async (predicate: number): Promise<Conflict['proofs']['same']> =>
    weigher.branchesOf(
      await weigher.weigh([store.terms.iri(left.value), predicate, store.terms.iri(right.value)]),
    )[0]!.proof;
  return {
    left,
    right,
    proofs: {
      same: await prove(program.identity.sameAs),
      different: await prove(program.identity.differentFrom),
    },
    withheld: [link],
  };
}
