/**
 * The links of one run under the decisions that stand. It starts from the undecided links, and makes anew the regions
 * that decisions touch: `link` for all decisions at once, and the server for each as it comes.
 */
import type { Call } from '../../calls/call.js';
import type { Totals } from '../../calls/totals.js';
import { ruledClusters, type RulingPolicy, rulingsAmong, underRulings } from '../../clustering/rulings.js';
import { unique } from '../../collections.js';
import type { Link } from '../../entities/link.js';
import type { Decision, Decisions } from '../../reviewing/index.js';
import type { Findings } from '../findings.js';
import type { LinkRun, Outcome } from '../links.js';
import { classOutcome } from '../weighed-links.js';
import { type Entry, LinkIndex, otherEnd } from './link-index.js';
import { Regions } from './regions.js';

type Pair = Pick<Decision, 'left' | 'right'>;

export class DecidedLinks {
  private knownRegions: Regions | undefined;
  private knownIndex: LinkIndex | undefined;
  /** The undecided links of the small classes that have been made anew. */
  private readonly originals = new LinkIndex();
  private readonly replaced = new Set<string>();
  private gaps: readonly string[] = [];
  private totals: Partial<Totals> = {};

  private constructor(
    readonly findings: Findings,
    readonly policy: RulingPolicy,
    readonly decisions: Decisions,
    readonly undecided: LinkRun,
  ) {}

  static async of(
    findings: Findings,
    policy: RulingPolicy,
    decisions: Decisions,
    call: Call,
  ): Promise<DecidedLinks> {
    const links = new DecidedLinks(findings, policy, decisions, await findings.undecided(policy));
    await links.update(decisions.all, call);
    return links;
  }

  get regions(): Regions {
    return (this.knownRegions ??= new Regions(this.findings));
  }

  get completeness(): { complete: boolean; warnings: string[] } {
    const { complete, warnings } = this.undecided.result;
    return { complete: complete && this.gaps.length === 0, warnings: unique([...warnings, ...this.gaps]) };
  }

  private get index(): LinkIndex {
    if (!this.knownIndex) (this.knownIndex = new LinkIndex()).add(this.undecided.result, this.undecided);
    return this.knownIndex;
  }

  at(iri: string): readonly Entry[] {
    return this.index.at(iri);
  }

  /** The rules that give one of the entries, or else where it is stated. */
  groundsOf(link: Link): Promise<string> | string {
    const [left, right] = [link.left.value, link.right.value];
    if (this.decisions.on(left, right)) return 'accepted in review';
    return this.at(left)
      .find((entry) => otherEnd(entry.link, left) === right)!
      .origin.groundsOf(link);
  }

  result(): LinkRun['result'] {
    const { result } = this.undecided;
    if (!this.knownRegions) return result;
    return { ...result, ...this.index.outcome(), ...this.completeness, ...this.totals };
  }

  /** After the decisions on these pairs have changed. It gives the entities whose entries may have changed. */
  async update(pairs: readonly Pair[], call: Call): Promise<Set<string>> {
    if (pairs.length === 0) return new Set();
    const { regions, index, decisions, policy } = this;
    await this.meetStrangers(pairs, call);
    const [touched, large, small] = [new Set<string>(), new Set<string>(), [] as ReadonlySet<string>[]];
    for (const end of pairs.flatMap(({ left, right }) => [left, right])) {
      if (touched.has(end)) continue;
      const { iris, isSmall } = await regions.regionOf(end, policy.threshold, decisions);
      for (const iri of iris) touched.add(iri);
      if (isSmall) small.push(iris);
      else for (const iri of iris) large.add(iri);
    }
    const changed = index.around(touched);
    const fresh = new Set([...touched].filter((iri) => !large.has(iri) && !this.replaced.has(iri)));
    this.originals.add(index.outcome(fresh), this.undecided);
    for (const iri of fresh) this.replaced.add(iri);
    index.remove(touched);
    for (const iris of small) await this.makeAnew(iris, iris, true);
    if (large.size > 0) await this.makeAnew(large, await this.withNeighbours(large), false);
    for (const iri of [...touched, ...index.around(touched)]) changed.add(iri);
    return changed;
  }

  /** An accepted entity that no rule proposed brings its aliases, which only its sources can tell. */
  private async meetStrangers(pairs: readonly Pair[], call: Call): Promise<void> {
    const strangers = pairs
      .filter(({ left, right }) => this.decisions.on(left, right) === 'accept')
      .flatMap(({ left, right }) => [left, right])
      .filter((iri) => !this.regions.has(iri));
    if (strangers.length === 0) return;
    const { classes, gaps, ...totals } = await this.findings.classesOf(unique(strangers), call);
    this.regions.add(classes);
    [this.gaps, this.totals] = [unique([...this.gaps, ...gaps]), totals];
  }

  /** A link for review stands for two clusters, so it depends on the region at its other end too. */
  private async withNeighbours(iris: ReadonlySet<string>): Promise<Set<string>> {
    const { threshold, reviewThreshold = threshold } = this.policy;
    const all = new Set(iris);
    for (const iri of iris)
      for (const partner of await this.regions.partnersOf(iri))
        if (partner.probability >= reviewThreshold && !all.has(partner.iri))
          for (const each of (await this.regions.regionOf(partner.iri, threshold, this.decisions)).iris)
            all.add(each);
    return all;
  }

  private async makeAnew(
    iris: ReadonlySet<string>,
    among: Iterable<string>,
    isSmall: boolean,
  ): Promise<void> {
    const { findings, policy, decisions } = this;
    const found = await this.regions.evidenceAmong(among);
    const rulings = rulingsAmong(found.members, decisions);
    if (!rulings && isSmall) return this.index.add(this.originals.outcome(iris), this.undecided);
    const { scores, workspace } = findings;
    const ruled = await underRulings(
      found,
      isSmall,
      rulings ?? { accepted: [], rejected: [] },
      scores,
      policy,
    );
    const clusters = await ruledClusters(ruled, scores, policy, workspace.runtime.meter);
    const { members, candidates } = ruled.evidence;
    const shown = { members, candidates: [...candidates, ...ruled.cuts] };
    const outcome: Outcome & Entry['origin'] = await classOutcome(
      shown,
      clusters,
      findings,
      false,
      decisions,
    );
    this.index.add(outcome, outcome, iris);
  }
}
