/** A row against one candidate. The last column is a waterfall: each field's bar starts where the one above ends. */
import { type Child, element, percent } from '../dom.js';
import type { FieldComparison, RowCandidate } from '../review-protocol.js';
import { piecesOf } from './differences.js';

/** In bits. The candidates of a row share one, so that their bars can be compared. */
export interface Range {
  readonly least: number;
  readonly most: number;
}

function runningTotals({ prior = 0, fields }: RowCandidate): number[] {
  let total = prior;
  return [prior, ...fields.map(({ weight = 0 }) => (total += weight))];
}

export function rangeOf(candidates: readonly RowCandidate[]): Range {
  const totals = candidates.flatMap(runningTotals);
  return { least: Math.min(-1, ...totals), most: Math.max(1, ...totals) };
}

const signed = (weight: number): string =>
  `${weight > 0 ? '+' : weight < 0 ? '−' : ''}${Math.abs(weight).toFixed(1)}`;

function bar(
  from: number,
  to: number,
  { least, most }: Range,
  label: string,
  className: string,
): HTMLElement {
  const share = (bits: number): string => `${(100 * bits) / (most - least)}%`;
  const filled = element('div', { className });
  Object.assign(filled.style, { left: share(Math.min(from, to) - least), width: share(Math.abs(to - from)) });
  const track = element('div', { className: 'track' }, filled);
  track.style.setProperty('--zero', share(-least));
  return element('div', { className: 'weight' }, track, label);
}

export const marked = (value: string, other: string): Child =>
  piecesOf(value, other).map(({ text, differs }) => (differs ? element('mark', {}, text) : text));

function valueOf(
  value: string | undefined,
  other: string | undefined,
  { agreement }: FieldComparison,
): Child {
  if (value === undefined) return element('span', { className: 'absent' }, 'no value');
  if (other === undefined || agreement === 'same') return value;
  return marked(value, other);
}

const toneOf = (weight: number): string => (weight > 0 ? 'for' : weight < 0 ? 'against' : '');

export function fieldTable(candidate: RowCandidate, range: Range): Child {
  const { fields, prior } = candidate;
  if (fields.length === 0) return undefined;
  const totals = runningTotals(candidate);
  const total = totals.at(-1)!;
  const summing = (title: string, className: string, drawing: HTMLElement): HTMLElement =>
    element(
      'tr',
      { className },
      element('th', { scope: 'row', colSpan: 3 }, title),
      element('td', {}, drawing),
    );
  const line = (field: FieldComparison, at: number): Child => {
    const { left, right, weight = 0, level, agreement } = field;
    if (left === undefined && right === undefined && weight === 0) return undefined;
    return element(
      'tr',
      {},
      element('th', { scope: 'row' }, field.field),
      element('td', { dir: 'auto' }, valueOf(left, right, field)),
      element('td', { dir: 'auto' }, valueOf(right, left, field)),
      element(
        'td',
        { title: level ?? '' },
        prior === undefined
          ? agreement
          : bar(totals[at]!, totals[at + 1]!, range, signed(weight), toneOf(weight)),
      ),
    );
  };
  const headings = [
    'Field',
    'Your row',
    'Candidate',
    prior === undefined ? 'Agreement' : 'Against and for, in bits',
  ];
  return element(
    'table',
    { className: 'fields' },
    element(
      'thead',
      {},
      element(
        'tr',
        {},
        headings.map((text) => element('th', { scope: 'col' }, text)),
      ),
    ),
    element(
      'tbody',
      {},
      prior !== undefined && summing('Before any field', '', bar(0, prior, range, signed(prior), '')),
      fields.map(line),
      prior !== undefined &&
        summing('In all', 'total', bar(0, total, range, percent(1 / (1 + 2 ** -total)), toneOf(total))),
    ),
  );
}
