/** One run of `link`, row by row, kept up to date as decisions come. */
import type { Call } from '../../calls/call.js';
import type { Completeness } from '../../calls/totals.js';
import { pairKey } from '../../collections.js';
import { SamewiseError } from '../../errors.js';
import { type Decision, type Decisions, hasNumberedRow, withRowValues } from '../../reviewing/index.js';
import { hasWeight, modelOf } from '../../rules/uncertainty.js';
import type { Write } from '../../sources/files/writers/whole-file.js';
import type {
  FilterDecision,
  FoundCandidates,
  ReviewRow,
  RowDecision,
  RowFilter,
  RowPage,
  Summary,
} from '../../web/review-protocol.js';
import { excerpt } from '../../wording.js';
import { DecidedLinks } from '../decided/decided-links.js';
import { type Findings, findingsOf } from '../findings.js';
import type { LinkRequest } from '../options.js';
import { hasOtherSources, ownTable, tableWith } from '../table/linked-table.js';
import { RowMatches } from '../table/row-matches.js';
import { writeTable } from '../table/table-writers.js';
import { atLeastOne, tablesIn, type UserTable } from '../table/user-table.js';
import { isLive, RowChoices } from './row-choices.js';
import { type RowState, RowStates } from './row-states.js';
import { type Reviewed, RowViews } from './row-views.js';

/** Where there is no table: all the own entities, or those of the first file if the others are what it is linked to. */
function ownRows({ ranks, workspace }: Findings, { to }: LinkRequest): string[] {
  const first = [...ranks.values()].reduce((least, rank) => Math.min(least, rank), Infinity);
  const areAll = to !== undefined || workspace.endpoints.length > 0;
  return [...ranks]
    .filter(([, rank]) => areAll || rank === first)
    .map(([entity]) => workspace.store.terms.term(entity).value);
}

async function reviewed(
  findings: Findings,
  rows: ReadonlySet<string>,
  request: LinkRequest,
  decisions: Decisions,
  call: Call,
): Promise<Reviewed> {
  const links = await DecidedLinks.of(findings, request, decisions, call);
  const matcher = new RowMatches(rows, links, hasOtherSources(call));
  return { links, matcher, choices: new RowChoices(links, matcher) };
}

export class Review {
  private readonly states = new RowStates();

  private constructor(
    private request: LinkRequest,
    private readonly tables: readonly UserTable[],
    private readonly rows: ReadonlySet<string>,
    private now: Reviewed,
    readonly views: RowViews,
  ) {}

  /** It keeps `decisions`, and changes them in `follow`. */
  static async open(request: LinkRequest, decisions: Decisions, call: Call): Promise<Review> {
    const tables = await tablesIn(call);
    const findings = await findingsOf(request, decisions, call);
    const rows = new Set(
      tables.length > 0
        ? ownTable(tables, request.to, call).rows.flatMap(({ entity }) => entity?.iri ?? [])
        : ownRows(findings, request),
    );
    findings.workspace.runtime.meter.liftDeadline();
    const now = await reviewed(findings, rows, request, decisions, call);
    const review = new Review(request, tables, rows, now, new RowViews(tables, now, call));
    await review.restate(rows);
    return review;
  }

  get links(): DecidedLinks {
    return this.now.links;
  }

  /** Brings it to these decisions and this threshold. False if that takes another run. */
  async follow(standing: readonly Decision[], threshold: number, call: Call): Promise<boolean> {
    const { links, matcher } = this.now;
    const { decisions, findings } = links;
    const changes = decisions.changesTo(standing);
    if (changes.length > 0 && findings.restsOnDecisions) return false;
    for (const change of changes) decisions.add(change);
    if (threshold !== this.request.threshold) {
      this.request = { ...this.request, threshold };
      this.now = await reviewed(findings, this.rows, this.request, decisions, call);
      await this.restate(this.rows);
    } else if (changes.length > 0) {
      const changed = await links.update(changes, call);
      await this.restate(matcher.reconsider() ? this.rows : changed);
    }
    return true;
  }

  summary(): Summary {
    const { threshold, reviewThreshold = threshold } = this.request;
    return {
      isDeduplicating: this.now.matcher.isDeduplicating,
      hasTable: this.tables.length > 0,
      canRefit: this.links.findings.workspace.rules.some((rule) => hasWeight(rule) || modelOf(rule)),
      ...this.states.counts(),
      threshold,
      reviewThreshold: Math.min(reviewThreshold, threshold),
    };
  }

  async page(filter: RowFilter, offset: number, limit: number): Promise<RowPage> {
    const all = this.filtered(filter);
    const rows: ReviewRow[] = [];
    for (const { iri } of all.slice(offset, offset + limit)) rows.push(await this.row(iri));
    return { total: all.length, offset, rows };
  }

  row(iri: string): Promise<ReviewRow> {
    return this.views.row(iri, this.stateOf(iri).status, this.now);
  }

  search(row: string, text: string, call: Call): Promise<FoundCandidates> {
    return this.views.search(this.stateOf(row).iri, text, this.now, call);
  }

  /** The lines to write. Nothing changes until `follow` is told of them. */
  async decisionsFor(decision: RowDecision): Promise<Decision[]> {
    this.stateOf(decision.row);
    if (decision.action === 'take-out' && !this.now.matcher.isDeduplicating)
      throw new SamewiseError('invalid-argument', 'the row is in no cluster', 'Reject its candidate.');
    return this.asLines(await this.now.choices.decisionsFor(decision));
  }

  async decisionsForAll({ action, ...filter }: FilterDecision): Promise<{ rows: number; lines: Decision[] }> {
    const { choices } = this.now;
    const [lines, claimed] = [[] as Decision[][], new Set<string>()];
    const likeliestFirst = this.filtered(filter)
      .filter(({ isDecided }) => isDecided === (action === 'undo'))
      .sort((one, other) => (other.probability ?? 0) - (one.probability ?? 0));
    for (const { iri: row } of likeliestFirst) {
      const candidate = action === 'accept' ? await this.plainChoice(row, claimed) : undefined;
      if (action === 'undo' || candidate) lines.push(await choices.decisionsFor({ row, action, candidate }));
    }
    return { rows: lines.length, lines: this.asLines(lines.flat()) };
  }

  async writeTable(asWorkbook: boolean, write: Write, call: Call): Promise<Completeness> {
    const { links, request } = this;
    const tables = atLeastOne(this.tables);
    const { table, result } = await tableWith(links, links.result(), tables, request, call);
    await writeTable(table, asWorkbook, write);
    return { complete: result.complete, warnings: result.warnings };
  }

  /** The best candidate, unless it is tied, or under one-to-one is another row's. */
  private async plainChoice(row: string, claimed: Set<string>): Promise<string | undefined> {
    const { matcher, choices, links } = this.now;
    if (matcher.isDeduplicating) return matcher.of(row).best?.iri;
    const [best, next] = (await choices.of(row)).filter(isLive);
    if (
      !best ||
      (next?.state === best.state && next.match!.link.probability === best.match!.link.probability)
    )
      return undefined;
    if (!this.request.oneToOne) return best.iri;
    const isAnothers = links
      .at(best.iri)
      .some(
        ({ kind, link }) => kind === 'linked' && link.left.value !== row && this.rows.has(link.left.value),
      );
    if (isAnothers || claimed.has(best.iri)) return undefined;
    for (const alias of best.group) claimed.add(alias);
    return best.iri;
  }

  private asLines(decisions: readonly Decision[]): Decision[] {
    const { store } = this.links.findings.workspace;
    const once = new Map(decisions.map((each) => [pairKey(each.left, each.right), each]));
    return Array.from(once.values(), (each) => (hasNumberedRow(each) ? withRowValues(each, store) : each));
  }

  private stateOf(iri: string): RowState {
    const state = this.states.get(iri);
    if (state) return state;
    throw new SamewiseError(
      'invalid-term',
      `there is no row ${excerpt(iri)}`,
      'Give the IRI of one of your rows.',
    );
  }

  private filtered({ status = 'open', rule }: RowFilter): RowState[] {
    const hasRule = (state: RowState): boolean => !rule || state.rule === rule;
    if (status === 'decided') {
      const ends = this.links.decisions.all.reverse().flatMap(({ left, right }) => [left, right]);
      return [...new Set(ends)].flatMap((iri) => this.states.get(iri) ?? []).filter(hasRule);
    }
    return this.states.having(status).filter(hasRule);
  }

  private async restate(iris: Iterable<string>): Promise<void> {
    const { links, matcher, choices } = this.now;
    for (const iri of iris) {
      if (!this.rows.has(iri)) continue;
      const { status, best } = matcher.of(iri);
      const isDecided = links.decisions.about(iri).size > 0;
      const [probability] = best
        ? [best.link.probability ?? 1]
        : isDecided
          ? []
          : (await choices.proposedFor(iri)).values();
      const rule = best && (await links.groundsOf(best.link));
      this.states.set({ iri, status, isDecided, probability, rule });
    }
  }
}
