/** The status of each row, with counts that are kept up as rows change. */
import { byText } from '../../collections.js';
import type { RowFilter, RowStatus, Summary } from '../../web/review-protocol.js';
import { STATUSES } from '../table/row-matches.js';

export interface RowState {
  readonly iri: string;
  readonly status: RowStatus;
  readonly isDecided: boolean;
  /** Of its best candidate. */
  readonly probability?: number;
  readonly rule?: string;
}

type Counts = Pick<Summary, 'rows' | 'statuses' | 'open' | 'decided' | 'rules' | 'histogram'>;

const BINS = 20;

const isOpen = ({ status }: RowState): boolean => status === 'review' || status === 'conflict';

const sureness = ({ status, probability = 0 }: RowState): number =>
  status === 'conflict' ? -1 : Math.abs(probability - 0.5);

export class RowStates {
  private readonly states = new Map<string, RowState>();
  private readonly statuses = Object.fromEntries(STATUSES.map((each) => [each, 0])) as Record<
    RowStatus,
    number
  >;
  private readonly rules = new Map<string, number>();
  private readonly histogram = new Array<number>(BINS).fill(0);
  private decided: number = 0;

  get(iri: string): RowState | undefined {
    return this.states.get(iri);
  }

  set(state: RowState): void {
    const before = this.states.get(state.iri);
    if (before) this.tally(before, -1);
    this.tally(state, 1);
    this.states.set(state.iri, state);
  }

  counts(): Counts {
    const { statuses, decided } = this;
    return {
      rows: this.states.size,
      statuses: { ...statuses },
      open: statuses.review + statuses.conflict,
      decided,
      rules: Array.from(this.rules, ([rule, rows]) => ({ rule, rows }))
        .filter(({ rows }) => rows > 0)
        .sort((one, other) => other.rows - one.rows || byText(one.rule, other.rule)),
      histogram: [...this.histogram],
    };
  }

  /** The least sure first, and then in the order of the data. */
  having(status: Exclude<RowFilter['status'], 'decided' | undefined>): RowState[] {
    return [...this.states.values()]
      .filter((state) => status === 'all' || (status === 'open' ? isOpen(state) : state.status === status))
      .sort((one, other) => sureness(one) - sureness(other));
  }

  private tally({ status, isDecided, probability, rule }: RowState, step: 1 | -1): void {
    this.statuses[status] += step;
    if (rule) this.rules.set(rule, (this.rules.get(rule) ?? 0) + step);
    if (isDecided) this.decided += step;
    else if (probability !== undefined)
      this.histogram[Math.min(BINS - 1, Math.floor(probability * BINS))]! += step;
  }
}
