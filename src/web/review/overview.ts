/** The counts, which are the filter too, and the histogram. Its controls are kept, so that they keep the focus. */
import { button, byId, counted, element, fill, percent } from '../dom.js';
import type { RowFilter, Summary } from '../review-protocol.js';

type Status = NonNullable<RowFilter['status']>;

export const FILTER_NAMES: Readonly<Record<Status, string>> = {
  open: 'To review',
  review: 'Doubtful',
  conflict: 'In conflict',
  linked: 'Linked',
  none: 'No match',
  incomplete: 'Incomplete',
  decided: 'Decided by you',
  all: 'All',
};

/** A run of arrow keys is one change. */
const SETTLE_MS = 300;

function countsOf({ statuses, open, decided, rows }: Summary): Record<Status, number> {
  return { ...statuses, open, decided, all: rows };
}

export class OverviewPanel {
  private readonly buttons = new Map<Status, HTMLButtonElement>();
  private readonly rule: HTMLSelectElement = byId('rule');
  private readonly slider: HTMLInputElement = byId('threshold');
  private summary: Summary | undefined;
  private timer: number | undefined;

  constructor(onFilter: (change: RowFilter) => void, onThreshold: (threshold: number) => void) {
    for (const status of Object.keys(FILTER_NAMES) as Status[])
      this.buttons.set(
        status,
        button(undefined, () => onFilter({ status }), status),
      );
    fill(byId('statuses'), [...this.buttons.values()]);
    this.rule.onchange = (): void => onFilter({ rule: this.rule.value || undefined });
    this.slider.oninput = (): void => this.drawHistogram(this.slider.valueAsNumber);
    this.slider.onchange = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        this.timer = undefined;
        onThreshold(this.slider.valueAsNumber);
      }, SETTLE_MS);
    };
  }

  show(summary: Summary, filter: RowFilter): void {
    this.summary = summary;
    const counts = countsOf(summary);
    for (const [status, control] of this.buttons) {
      fill(control, FILTER_NAMES[status], ' ', element('b', {}, counts[status].toLocaleString('en')));
      control.ariaPressed = String(status === filter.status);
      // With no conflict, the doubtful rows are the queue.
      const isIdle =
        status === 'incomplete'
          ? counts.incomplete === 0
          : ['review', 'conflict'].includes(status) && counts.conflict === 0;
      control.hidden = isIdle && status !== filter.status;
    }
    const rules = new Map(summary.rules.map(({ rule, rows }) => [rule, rows]));
    if (filter.rule && !rules.has(filter.rule)) rules.set(filter.rule, 0);
    fill(
      this.rule,
      element('option', { value: '' }, 'By any rule'),
      [...rules].map(([rule, rows]) =>
        element('option', { value: rule }, `${rule} (${rows.toLocaleString('en')})`),
      ),
    );
    this.rule.value = filter.rule ?? '';
    this.rule.hidden = rules.size < 2 && !filter.rule;
    if (this.timer !== undefined) return;
    this.slider.valueAsNumber = summary.threshold;
    this.drawHistogram(summary.threshold);
  }

  private drawHistogram(threshold: number): void {
    const { histogram, reviewThreshold } = this.summary!;
    const tallest = Math.log1p(Math.max(1, ...histogram));
    const bins = histogram.map((rows, place) => {
      const [from, middle, to] = [0, 0.5, 1].map((part) => (place + part) / histogram.length) as [
        number,
        number,
        number,
      ];
      const bin = element('div', {
        className: middle >= threshold ? 'linked' : middle >= reviewThreshold ? 'review' : '',
      });
      bin.style.height = `${(100 * Math.log1p(rows)) / tallest}%`;
      return { bin, text: rows > 0 && `${counted(rows, 'row')} from ${percent(from)} to ${percent(to)}` };
    });
    fill(
      byId('bins'),
      bins.map(({ bin }) => bin),
    );
    byId('bins').ariaLabel = `Histogram: ${bins.flatMap(({ text }) => text || []).join(', ') || 'no rows'}`;
    this.slider.ariaValueText = percent(threshold);
    fill(byId('threshold-value'), percent(threshold));
  }
}
