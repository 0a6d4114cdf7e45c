/** A row and its candidates, as the workbench shows them. Only a search sends a request. */
import type { Call } from '../../calls/call.js';
import { groupBy } from '../../collections.js';
import { Records } from '../../entities/records.js';
import { entityView } from '../../reviewing/index.js';
import type { Entity } from '../../web/protocol.js';
import type { Cell, FoundCandidates, ReviewRow, RowCandidate, RowStatus } from '../../web/review-protocol.js';
import type { DecidedLinks } from '../decided/decided-links.js';
import type { RowMatches } from '../table/row-matches.js';
import type { TableRow, UserTable } from '../table/user-table.js';
import { compared, knownCells, propertyName, shortened } from './comparisons.js';
import type { Choice, RowChoices } from './row-choices.js';

const MOST = { candidates: 5, members: 50, found: 10, searched: 100, cells: 30 };

export interface Reviewed {
  readonly links: DecidedLinks;
  readonly matcher: RowMatches;
  readonly choices: RowChoices;
}

export class RowViews {
  private readonly records: Records;
  private readonly tableRows = new Map<string, TableRow & Pick<UserTable, 'header'>>();

  constructor(tables: readonly UserTable[], { links }: Reviewed, { settings }: Call) {
    this.records = new Records(links.findings.workspace, settings.labels);
    for (const { header, rows } of tables)
      for (const each of rows) if (each.entity) this.tableRows.set(each.entity.iri, { ...each, header });
  }

  /** A row with no column for a name goes by its first cell that has a letter. */
  entity(iri: string): Entity {
    const { row, entity } = this.tableRows.get(iri) ?? {};
    const name =
      this.records.localName(iri) ?? row?.cells.find((cell) => cell !== entity!.id && /\p{L}/u.test(cell));
    return entityView(iri, this.records, name);
  }

  async row(iri: string, status: RowStatus, reviewed: Reviewed): Promise<ReviewRow> {
    const { links, matcher, choices } = reviewed;
    const viewsOf = async (some: readonly Choice[]): Promise<RowCandidate[]> => {
      const views: RowCandidate[] = [];
      for (const choice of some) views.push(await this.candidate(iri, choice, reviewed));
      return views;
    };
    const all = await choices.of(iri);
    const view = {
      ...this.entity(iri),
      status,
      isDecided: links.decisions.about(iri).size > 0,
      cells: this.cellsOf(iri),
      candidates: await viewsOf(all.slice(0, MOST.candidates)),
      more: Math.max(0, all.length - MOST.candidates),
    };
    if (!matcher.isDeduplicating) return view;
    const [cluster, proposed] = [matcher.clusterOf(iri), await choices.proposedFor(iri)];
    const matches = new Map(matcher.matchesOf(iri, 'linked').map((match) => [match.iri, match]));
    const members = [...new Set([...matches.keys(), ...cluster])]
      .filter((member) => member !== iri)
      .slice(0, MOST.members)
      .map((member): Choice => ({
        iri: member,
        state: 'linked',
        group: cluster,
        match: matches.get(member),
        direct: proposed.get(member),
      }));
    return { ...view, cluster: { size: cluster.size, members: await viewsOf(members) } };
  }

  /** By name, or by IRI. */
  async search(row: string, text: string, reviewed: Reviewed, { allowance }: Call): Promise<FoundCandidates> {
    const { records } = this;
    const { links, matcher, choices } = reviewed;
    const { items, gaps } = await records.search(text, MOST.searched, allowance);
    const named = new Map<string, string | undefined>(items.map(({ iri, name }) => [iri, name]));
    const typed = this.iriIn(text.trim());
    if (typed !== undefined) named.set(typed, undefined);
    const known = await choices.of(row);
    const warnings = new Set(gaps);
    const found = [...named].filter(([iri]) => iri !== row && matcher.isMatchable(iri)).slice(0, MOST.found);
    const described = await Promise.all(
      found.map(async ([iri]) => (this.isKnown(iri, links) ? undefined : records.describe(iri, allowance))),
    );
    const candidates: RowCandidate[] = [];
    for (const [at, [iri, name]] of found.entries()) {
      const isMate = matcher.isDeduplicating && matcher.clusterOf(row).has(iri);
      const choice = known.find((each) => each.iri === iri) ?? {
        iri,
        state: isMate ? 'linked' : 'unlikely',
        group: new Set([iri]),
      };
      const view = await this.candidate(row, choice, reviewed);
      for (const gap of described[at]?.gaps ?? []) warnings.add(gap);
      const byProperty = groupBy(described[at]?.items ?? [], ({ fact }) => fact.predicate.value);
      const cells = Array.from(byProperty, ([property, facts]) => ({
        column: propertyName(property),
        value: shortened(facts.map(({ fact }) => fact.object.value)),
      }));
      candidates.push({
        ...view,
        name: name ?? view.name,
        ...(cells.length > 0 && { cells: cells.slice(0, MOST.cells) }),
      });
    }
    return { candidates, warnings: [...warnings] };
  }

  private iriIn(text: string): string | undefined {
    try {
      return /^\S*:\S+$/.test(text) ? this.records.workspace.prefixes.expand(text) : undefined;
    } catch {
      return undefined;
    }
  }

  /** Whether the run has its fields. */
  private isKnown(iri: string, { regions }: DecidedLinks): boolean {
    const { workspace } = this.records;
    return workspace.isLocal(workspace.store.terms.iri(iri)) || regions.has(iri);
  }

  private cellsOf(iri: string): Cell[] {
    const found = this.tableRows.get(iri);
    return found
      ? found.header.cells.map((column, at) => ({ column, value: shortened([found.row.cells[at] ?? '']) }))
      : knownCells(iri, this.records.workspace);
  }

  private async candidate(row: string, choice: Choice, { links }: Reviewed): Promise<RowCandidate> {
    const { iri, state, match, direct } = choice;
    const decision = links.decisions.on(row, iri);
    const comparison = this.isKnown(iri, links)
      ? await compared(row, iri, direct !== undefined, links.findings)
      : { fields: [] };
    const isByRules = match !== undefined && decision === undefined;
    return {
      ...this.entity(iri),
      ...comparison,
      state,
      decision,
      probability: isByRules ? (match.link.probability ?? 1) : direct,
      ...(isByRules && { rule: await links.groundsOf(match.link) }),
      objection: this.objectionTo(choice, links),
      cells: this.cellsOf(iri),
    };
  }

  private objectionTo({ match }: Choice, { policy }: DecidedLinks): string | undefined {
    const { prefixes } = this.records.workspace;
    if (match?.conflict)
      return `${prefixes.show(match.conflict.left)} and ${prefixes.show(match.conflict.right)} are provably different`;
    const hasLost = match?.kind === 'review' && match.link.probability! >= policy.threshold;
    return match?.declined?.explanation ?? (hasLost ? 'another link is at least as likely' : undefined);
  }
}
