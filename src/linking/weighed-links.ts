/** Links under uncertainty: each pair of a class gets its provenance, and a policy decides. */
import { byText } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { OutOfTime } from '../engine/meter.js';
import type { Formula } from '../probability/diagram.js';
import type { Weighed, Weigher } from '../probability/weigher.js';
import type { Workspace } from '../sources/workspace.js';
import type { Candidate, Evidence, Link } from './evidence.js';
import { type Conflict, type Exploration, type Member, NOT_OWN } from './classes.js';
import { siteOf } from '../terms/addresses.js';

const formulaOf = (weighed: Weighed | undefined): Formula =>
  weighed?.conjunctions.map(({ events }) => events) ?? [];

export async function gatherEvidence(
  { classes, ...rest }: Exploration,
  weigher: Weigher,
  workspace: Workspace,
  allowance: Allowance,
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
    gaps.push(allowance.spent('seconds'));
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
