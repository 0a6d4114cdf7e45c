/**
 * One bad node or value, such as a site's home page or "n/a", makes all that have it the same. The closure is right
 * by the rules and useless, so a class that holds far more of the user's entities than others do gets a warning.
 */
import { byText, groupBy, unique } from '../collections.js';
import { stepsOf } from '../engine/proofs/proof-steps.js';
import type { Proof } from '../engine/proofs/proof.js';
import { Prover } from '../engine/proofs/prover.js';
import { modelOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import type { Relation } from '../store/relation.js';
import type { TermId } from '../terms/dictionary.js';
import { toText } from '../terms/term-text.js';
import { count, excerpt, grouped } from '../wording.js';
import { localSubjects } from './own-entities.js';

export interface Merged {
  /** The user's entities in the class. */
  readonly own: readonly TermId[];
  /** With those of other sources. */
  readonly size: number;
  /** Whether a model's scores hold it together. A shared key then only finds candidates, and is no hub. */
  readonly isScored?: boolean;
}

const MANY_OWN = 10;
const MANY_IN_ALL = 1000;
/** Where duplicates are the rule, a class has to be this many times the usual size to stand out. */
const TIMES_THE_USUAL = 5;
const PROOFS_SAMPLED = 20;
const MOST_REPORTED = 5;
/** A longer way is a chain and no hub's doing, and its proof would take long. */
const MOST_LINKS_APART = 24;

const isCrowded = (own: number, size: number): boolean => own >= MANY_OWN || (own > 1 && size >= MANY_IN_ALL);

function areNear([from, to]: readonly [TermId, TermId], links: Relation): boolean {
  const distances = new Map([[from, 0]]);
  for (const [node, distance] of distances) {
    if (distances.has(to) || distance === MOST_LINKS_APART) break;
    for (const column of [0, 1])
      for (const next of links.rowsAt(column, node).map((row) => links.at(row, 1 - column)))
        if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances.has(to);
}

/** The nodes and values that stand most often in the proofs between the user's entities, if in half of them. */
function hubsOf({ own }: Merged, workspace: Workspace): TermId[] {
  const { store, program } = workspace;
  const { terms } = store;
  const prover = new Prover(workspace);
  const samples = Math.min(own.length, PROOFS_SAMPLED);
  const pairs = Array.from({ length: own.length === 2 ? 1 : samples }, (_, sample) => {
    const position = Math.floor((sample * own.length) / samples);
    return [own[position]!, own[(position + 1) % own.length]!] as const;
  });
  const constants = new Set(program.unfolded.flatMap(({ body }) => body.flatMap(({ args }) => args)));
  const links = store.relation(program.identity.sameAs);
  const mentions = pairs
    .filter((pair) => areNear(pair, links))
    .flatMap((pair) =>
      unique(
        stepsOf(prover.proveSame(...pair))
          .filter((step) => 'source' in step)
          .flatMap(({ fact }) => [fact.subject, fact.object])
          .map((term) => terms.canonical(terms.intern(toText(term)))),
      ).filter((term) => !constants.has(term) && !pair.includes(term)),
    );
  const degreeOf = (term: TermId): number =>
    links.rowsWith([0], [term]).length + links.rowsWith([1], [term]).length;
  const ranked = [...groupBy(mentions, (term) => term)]
    .map(([term, { length }]) => ({ term, proofs: length }))
    .filter(({ proofs }) => 2 * proofs >= pairs.length)
    .map((each) => ({ ...each, degree: degreeOf(each.term) }))
    .sort(
      (one, other) =>
        other.proofs - one.proofs ||
        other.degree - one.degree ||
        byText(terms.text(one.term), terms.text(other.term)),
    );
  return ranked
    .filter(({ proofs }) => proofs === ranked[0]!.proofs)
    .slice(0, 2)
    .map(({ term }) => term);
}

function hubWarning({ own, size }: Merged, hubs: readonly TermId[], { store, prefixes }: Workspace): string {
  const names = hubs.map((hub) => excerpt(prefixes.show(store.terms.term(hub)), 200)).join(' with ');
  const merged = `${grouped(own.length)} of your entities${size > own.length ? ` (${grouped(size)} in all)` : ''}`;
  return hubs.length > 0
    ? `${names} is a hub: it merges ${merged} into one. If they are not one, remove it or have the rule leave it out`
    : `a chain of links merges ${merged} into one, such as ${prefixes.show(store.terms.term(own[0]!))}`;
}

function chainWarning(chained: readonly Merged[], { store, prefixes }: Workspace): string {
  const { own } = chained[0]!;
  const largest = `${grouped(own.length)} of your entities, such as ${prefixes.show(store.terms.term(own[0]!))}`;
  return `the model's links make ${count(chained.length, 'unusually large cluster')}, with up to ${largest}. One wrong link can join two clusters; --clusters split checks each merge`;
}

/** For the classes of one run of `link`. A scored cluster that was split has been checked for weak links. */
export function hubWarnings(
  classes: readonly Merged[],
  workspace: Workspace,
  isSplit: boolean = false,
): string[] {
  const sizes = classes.map(({ own }) => own.length).sort((one, other) => one - other);
  const usual = sizes.length < 3 ? 1 : sizes[sizes.length >> 1]!;
  const standsOut = ({ own, size }: Merged): boolean =>
    isCrowded(own.length, size) && (own.length >= TIMES_THE_USUAL * usual || size >= MANY_IN_ALL);
  const large = classes.filter(standsOut).sort((one, other) => other.own.length - one.own.length);
  const crowded = large.filter(({ isScored }) => !isScored);
  const chained = large.filter(({ isScored }) => isScored && !isSplit);
  const more = crowded.length - MOST_REPORTED;
  return [
    ...crowded
      .slice(0, MOST_REPORTED)
      .map((merged) => hubWarning(merged, hubsOf(merged, workspace), workspace)),
    ...(more > 0 ? [`${count(more, 'more class', 'more classes')} of your entities may have a hub`] : []),
    ...(chained.length > 0 ? [chainWarning(chained, workspace)] : []),
  ];
}

/** For `ask`: the warning for a proof that runs through a hub. */
export function hubInProof(proof: Proof, members: readonly TermId[], workspace: Workspace): string[] {
  const local = members.filter((member) => workspace.isLocal(member));
  if (!isCrowded(local.length, members.length)) return [];
  const scoring = workspace.rules.filter(modelOf).map(({ name }) => name);
  if (scoring.length > 0 && stepsOf(proof).some((step) => 'rule' in step && scoring.includes(step.rule)))
    return [];
  const subjects = localSubjects(workspace);
  const merged = { own: local.filter((member) => subjects.has(member)), size: members.length };
  const hubs = isCrowded(merged.own.length, merged.size) ? hubsOf(merged, workspace) : [];
  if (hubs.length === 0) return [];
  const { terms } = workspace.store;
  const isOnTheWay = stepsOf(proof).some(({ fact }) =>
    [fact.subject, fact.object].some((term) => hubs.includes(terms.canonical(terms.intern(toText(term))))),
  );
  return isOnTheWay ? [hubWarning(merged, hubs, workspace)] : [];
}
