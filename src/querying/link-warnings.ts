/** A query reads owl:sameAs as the rules derive it, with no threshold, clustering or review. That must not pass for `link`. */
import type { PairDecisions } from '../calls/call.js';
import { pairKey } from '../collections.js';
import { OutOfTime } from '../engine/meter.js';
import { Weigher } from '../probability/weigher.js';
import type { Workspace } from '../sources/workspace.js';
import { siteOf } from '../terms/addresses.js';
import { grouped } from '../wording.js';

export interface LinkSettings {
  readonly threshold: number;
  readonly maxBranches: number;
  readonly oneToOne?: boolean | undefined;
  readonly clusters: string;
}

/** Enough to tell that some are unlikely. */
const MOST_WEIGHED = 2000;

/** For a query that has read the links in the workspace. */
export async function linkWarnings(
  workspace: Workspace,
  { threshold, maxBranches, oneToOne, clusters }: LinkSettings,
  decisions: PairDecisions | undefined,
): Promise<string[]> {
  const { store, program, prefixes, isUncertain } = workspace;
  if (!isUncertain && !oneToOne && !decisions?.size) return [];
  const { sameAs } = program.identity;
  const links = store.relation(sameAs);
  const weigher = isUncertain ? new Weigher(workspace, false, maxBranches) : undefined;
  const found = { rejected: new Set<string>(), unlikely: new Set<string>(), rival: new Set<string>() };
  const partners = new Map<string, string>();
  let [example, weighed, isCut] = ['', 0, false];
  for (let row = 0; row < links.size; row++) {
    const fact = [links.at(row, 0), sameAs, links.at(row, 1)] as const;
    const [left, right] = [store.terms.term(fact[0]), store.terms.term(fact[2])];
    const decision = decisions?.on(left.value, right.value);
    let kind: keyof typeof found | undefined = decision === 'reject' ? 'rejected' : undefined;
    if (!decision && weigher && !(isCut ||= weighed++ >= MOST_WEIGHED)) {
      try {
        if ((await weigher.weigh(fact)).probability < threshold) kind = 'unlikely';
      } catch (error) {
        if (!(isCut = error instanceof OutOfTime)) throw error;
      }
    }
    if (!kind && oneToOne && workspace.isLocal(fact[0])) {
      const places = [`${left.value} ${siteOf(right.value)}`, `${right.value} ${siteOf(left.value)}`];
      const key = pairKey(left.value, right.value);
      if (places.some((place) => (partners.get(place) ?? key) !== key)) kind = 'rival';
      else for (const place of places) partners.set(place, key);
    }
    if (!kind) continue;
    found[kind].add(pairKey(left.value, right.value));
    example ||= `${prefixes.show(left)} and ${prefixes.show(right)}`;
  }
  const parts = (
    [
      [found.rejected, 'rejected in review'],
      [found.unlikely, `under the threshold of ${threshold}`],
      [found.rival, 'against one-to-one'],
    ] as const
  ).flatMap(([{ size }, why]) => (size > 0 ? `${isCut ? 'at least ' : ''}${grouped(size)} ${why}` : []));
  const remedy =
    'For the links that stand, with values from the target, use "link --format table --add PROPERTY"';
  if (parts.length > 0)
    return [
      `the query read links that link does not give, such as that of ${example}: ${parts.join(', ')}. ${remedy}`,
    ];
  return links.size > 0 && (isCut || (isUncertain && clusters === 'split'))
    ? [`the query read every possible link, and link may give fewer. ${remedy}`]
    : [];
}
