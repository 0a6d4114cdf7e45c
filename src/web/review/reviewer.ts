/** What the user does on the review page. Each action ends by drawing what the server then says. */
import { failure, post, urlOf } from '../client.js';
import { button, byId, type Child, counted, element, fill } from '../dom.js';
import type {
  FilterDecided,
  Overview,
  Refitted,
  RowDecided,
  RowDecision,
  RowFilter,
  Summary,
} from '../review-protocol.js';
import { Cursor } from './cursor.js';
import { confirmed, nameOf } from './dialogs.js';
import { FILTER_NAMES, OverviewPanel } from './overview.js';
import { rowList } from './row-list.js';
import { rowView } from './row-view.js';

function filterInUrl(): RowFilter {
  const given = new URLSearchParams(location.search);
  const status = given.get('status') ?? '';
  return {
    status: Object.hasOwn(FILTER_NAMES, status) ? (status as RowFilter['status']) : 'open',
    rule: given.get('rule') ?? undefined,
  };
}

export class Reviewer {
  private readonly cursor: Cursor = new Cursor(filterInUrl());
  private readonly panel: OverviewPanel;
  /** How to take back each decision of this visit, the latest last. */
  private readonly undoings: { readonly decision: RowDecision; readonly position: number }[] = [];
  private readonly steps: readonly HTMLButtonElement[] = [
    button('Back', () => this.move(() => this.cursor.previous()), '', 'B'),
    button('Skip', () => this.move(() => this.cursor.next()), '', 'S'),
  ];
  private readonly undoButton: HTMLButtonElement = button('Undo', () => this.undo(), '', 'U');
  private underWay: Promise<void> = Promise.resolve();
  private waiting: number = 0;

  constructor(private summary: Summary) {
    this.panel = new OverviewPanel(
      (change) => this.filter(change),
      (threshold) =>
        this.change('The threshold is not moved', async () => {
          this.take(await post<Overview>('review/threshold', { threshold }));
          await this.cursor.goTo(0);
        }),
    );
    fill(byId('moves'), this.steps, this.undoButton);
    fill(
      byId('bulk'),
      button('Accept all', () => this.decideAll('accept'), 'accept'),
      button('Undo all', () => this.decideAll('undo')),
    );
    fill(
      byId('refit'),
      button('Refit from my decisions', () => this.refit()),
    );
    this.move(() => this.cursor.goTo(0));
  }

  /** Changes go one after another. `work` gives the news. */
  private change(problem: string, work: () => Promise<string | void>, movesFocus: boolean = false): void {
    this.waiting++;
    byId('reviewing').ariaBusy = 'true';
    this.underWay = this.underWay.then(async () => {
      try {
        const news = await work();
        fill(byId('problems'));
        fill(byId('news'), news ?? '');
        this.draw(movesFocus);
      } catch (error) {
        fill(byId('news'));
        fill(byId('problems'), failure(problem, error));
      }
      byId('reviewing').ariaBusy = String(--this.waiting > 0);
    });
  }

  private move(work: () => Promise<void>): void {
    this.change('The rows cannot be shown', work, true);
  }

  private take({ summary }: Overview): void {
    this.summary = summary ?? this.summary;
  }

  private filter(change: RowFilter): void {
    this.change('The rows cannot be shown', () => {
      this.cursor.filter = { ...this.cursor.filter, ...change };
      history.replaceState(null, '', urlOf('/', { review: '', ...this.cursor.filter }));
      // On a narrow screen, the filters lie below the row.
      byId('position').scrollIntoView({ block: 'nearest' });
      return this.cursor.goTo(0);
    });
  }

  private decide(decision: RowDecision, news: string): void {
    // The key was meant for a row that is not shown yet.
    if (this.waiting > 0) return;
    const { cursor } = this;
    const { action, row: iri, candidate } = decision;
    const save = async (): Promise<string> => {
      const { row, overview } = await post<RowDecided>('review/decide', decision);
      this.take(overview);
      const { isDeduplicating } = this.summary;
      // To accept rejects the rivals too, so then the whole row is undone.
      const isOfPair = action === 'reject' || (action === 'accept' && isDeduplicating);
      if (action !== 'undo')
        this.undoings.push({
          decision: { row: iri, action: 'undo', candidate: isOfPair ? candidate : undefined },
          position: cursor.position,
        });
      const hasMore = row.candidates.some(({ state }) => state === 'review' || state === 'conflict');
      await (action === 'undo'
        ? cursor.show(row, cursor.position)
        : cursor.moveOn(iri !== cursor.row?.iri || (isOfPair && hasMore)));
      return news;
    };
    this.change('The decision may not be saved', save, true);
  }

  private undo(): void {
    const save = async (): Promise<string | void> => {
      const last = this.undoings.at(-1);
      if (!last) return;
      const { row, overview } = await post<RowDecided>('review/decide', last.decision);
      this.undoings.pop();
      this.take(overview);
      await this.cursor.show(row, last.position);
      return `Undid the decision on ${nameOf(row)}.`;
    };
    this.change('The decision may not be undone', save, true);
  }

  private async decideAll(action: 'accept' | 'undo'): Promise<void> {
    await this.underWay;
    const { filter, page } = this.cursor;
    const rows = `${counted(page.total, 'row')} under “${FILTER_NAMES[filter.status!]}”${filter.rule ? `, by ${filter.rule}` : ''}`;
    const isSure = await (action === 'accept'
      ? confirmed(
          `Accept the ${rows}?`,
          'Each undecided row gets its best candidate, unless another is just as likely.',
          'Accept all',
        )
      : confirmed(`Undo the ${rows}?`, 'Every decision on them is taken back.', 'Undo all'));
    if (!isSure) return;
    this.change('The decisions may not be saved', async () => {
      const done = await post<FilterDecided>('review/decide-all', { ...filter, action });
      this.undoings.length = 0;
      this.take(done.overview);
      await this.cursor.goTo(0);
      return `${action === 'accept' ? 'Accepted' : 'Undid'} ${counted(done.rows, 'row')}.`;
    });
  }

  private refit(): void {
    this.change('The model is not refitted', async () => {
      fill(byId('news'), 'Refitting…');
      const { message, overview } = await post<Refitted>('review/refit');
      this.take(overview);
      await this.cursor.goTo(0);
      return message;
    });
  }

  private nothingLeft(): Child {
    const { status, rule } = this.cursor.filter;
    const { statuses, rows } = this.summary;
    const isFinished = status === 'open' && !rule;
    return element(
      'div',
      { className: 'card finished' },
      element('h2', { tabIndex: -1 }, isFinished ? 'Nothing is left to review' : 'No row fits this filter'),
      element(
        'p',
        {},
        `Linked: ${statuses.linked.toLocaleString('en')} of ${counted(rows, 'row')}.`,
        isFinished && ' The download has all your decisions.',
      ),
    );
  }

  private draw(movesFocus: boolean): void {
    const { cursor, summary } = this;
    const { row, position, page, filter, isInFilter } = cursor;
    const place =
      row && isInFilter
        ? `: ${(position + 1).toLocaleString('en')} of ${page.total.toLocaleString('en')}`
        : '';
    fill(byId('position'), FILTER_NAMES[filter.status!], place);
    fill(
      byId('row'),
      row ? rowView(row, (decision, news) => this.decide(decision, news)) : this.nothingLeft(),
    );
    fill(
      byId('rows'),
      rowList(cursor, (wanted) => this.move(() => cursor.goTo(wanted))),
    );
    this.panel.show(summary, filter);
    for (const step of this.steps) step.disabled = !row;
    this.undoButton.disabled = this.undoings.length === 0;
    byId('refit').hidden = !summary.canRefit;
    byId('reviewing').hidden = false;
    if (!movesFocus) return;
    byId('row').querySelector('h2')!.focus({ preventScroll: true });
    byId('position').scrollIntoView({ block: 'nearest' });
  }
}
