/** What a row can be matched to, with aliases taken together, and the decisions on pairs that a choice comes to. */
import { byText } from '../../collections.js';
import type { Decision } from '../../reviewing/index.js';
import { siteOf } from '../../terms/addresses.js';
import type { RowCandidate, RowDecision } from '../../web/review-protocol.js';
import type { DecidedLinks } from '../decided/decided-links.js';
import { KINDS, type Match, type RowMatches } from '../table/row-matches.js';

export interface Choice {
  readonly iri: string;
  readonly state: RowCandidate['state'];
  /** With itself: its aliases, or in deduplication its cluster. */
  readonly group: ReadonlySet<string>;
  readonly match?: Match;
  /** By the rules, if they propose it directly. */
  readonly direct?: number;
}

const RANKS = { linked: 0, conflict: 1, review: 2, unlikely: 2, rejected: 3 };

export const isLive = ({ match }: Choice): boolean => match !== undefined;

export class RowChoices {
  constructor(
    private readonly links: DecidedLinks,
    private readonly matcher: RowMatches,
  ) {}

  /** The wanted entities that the rules propose directly, the likeliest first. */
  async proposedFor(row: string): Promise<Map<string, number>> {
    const partners = (await this.links.regions.partnersOf(row))
      .filter(
        ({ iri, isWanted, probability }) => isWanted && probability > 0 && this.matcher.isMatchable(iri),
      )
      .sort((one, other) => other.probability - one.probability || byText(one.iri, other.iri));
    return new Map(partners.map(({ iri, probability }) => [iri, probability]));
  }

  /** The best first. In deduplication the row's own cluster is not among them. */
  async of(row: string): Promise<Choice[]> {
    const { links, matcher } = this;
    const proposed = await this.proposedFor(row);
    const decided = links.decisions.about(row);
    const matches = new Map(
      KINDS.flatMap((kind) => matcher.matchesOf(row, kind)).map((each) => [each.iri, each]),
    );
    const rejected = [...decided.keys()].filter((iri) => decided.get(iri) === 'reject');
    const ordered = [
      ...matches.keys(),
      ...[...proposed.keys()].filter((iri) => !decided.has(iri)),
      ...[...proposed.keys()].filter((iri) => decided.has(iri)),
      ...rejected.filter((iri) => matcher.isMatchable(iri)),
    ];
    const seen = matcher.isDeduplicating ? matcher.clusterOf(row) : new Set<string>();
    const choices: Choice[] = [];
    for (const first of ordered) {
      if (seen.has(first)) continue;
      const group = await this.groupOf(first);
      for (const member of group) seen.add(member);
      // The alias that the rules compared says more than another.
      const iri =
        decided.has(first) || proposed.has(first)
          ? first
          : ([...group].find((member) => proposed.has(member) && matches.has(member)) ?? first);
      const match = matches.get(iri);
      const isRejected = rejected.some((other) => group.has(other));
      const state = match?.kind ?? (isRejected ? 'rejected' : 'unlikely');
      choices.push({ iri, group, match, state, direct: proposed.get(iri) });
    }
    const likelihood = ({ match, direct = 0 }: Choice): number => match?.link.probability ?? direct;
    return choices.sort(
      (one, other) =>
        RANKS[one.state] - RANKS[other.state] ||
        (RANKS[one.state] === RANKS.review ? likelihood(other) - likelihood(one) : 0),
    );
  }

  async groupOf(iri: string): Promise<Set<string>> {
    if (this.matcher.isDeduplicating) return this.matcher.clusterOf(iri);
    const group = new Set([iri]);
    for (const member of group)
      for (const partner of await this.links.regions.partnersOf(member))
        if (partner.isCertain && this.matcher.isMatchable(partner.iri)) group.add(partner.iri);
    return group;
  }

  async decisionsFor({ row, action, candidate }: RowDecision): Promise<Decision[]> {
    const { links, matcher } = this;
    const decided = links.decisions.about(row);
    const make = (decision: Decision['decision'], others: Iterable<string>): Decision[] =>
      [...new Set(others)]
        .filter((other) => other !== row && (decided.get(other) ?? 'undo') !== decision)
        .map((right) => ({ left: row, right, decision }));
    const cluster = matcher.isDeduplicating ? matcher.clusterOf(row) : new Set<string>();
    if (action === 'take-out') return make('reject', cluster);
    const group =
      candidate === undefined || cluster.has(candidate)
        ? new Set([candidate])
        : await this.groupOf(candidate);
    if (action === 'undo')
      return make(
        'undo',
        [...decided.keys()].filter((other) => candidate === undefined || group.has(other)),
      );
    const proposed = await this.proposedFor(row);
    const leadingTo = (iri: string, members: Iterable<string | undefined>): string[] => [
      iri,
      ...[...members].filter((each): each is string => proposed.has(each!) || decided.has(each!)),
    ];
    if (action === 'reject') return make('reject', leadingTo(candidate!, group));
    const choices = await this.of(row);
    const rejecting = (some: readonly Choice[]): Decision[] =>
      make(
        'reject',
        some.flatMap((choice) => leadingTo(choice.iri, choice.group)),
      );
    if (action === 'none') return rejecting(choices);
    const sites = new Set(Array.from(group, (member) => siteOf(member!)));
    const isRival = (choice: Choice): boolean =>
      isLive(choice) &&
      !group.has(choice.iri) &&
      [...choice.group].some((member) => sites.has(siteOf(member)));
    const overruled = [...decided.keys()].filter(
      (other) => other !== candidate && group.has(other) && decided.get(other) === 'reject',
    );
    return [
      ...rejecting(matcher.isDeduplicating ? [] : choices.filter(isRival)),
      ...make('undo', overruled),
      ...make('accept', [candidate!]),
    ];
  }
}
