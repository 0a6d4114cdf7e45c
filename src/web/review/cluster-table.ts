/** A cluster of duplicates, one record a line, with what differs from the user's row marked. */
import { button, type Child, counted, element, percent } from '../dom.js';
import type { ReviewRow, RowCandidate } from '../review-protocol.js';
import { showProof } from './dialogs.js';
import { fieldTable, marked, rangeOf } from './field-table.js';

type Member = ReviewRow | RowCandidate;

const valueIn = ({ cells }: Member, wanted: string): string =>
  cells.flatMap(({ column, value }) => (column === wanted && value !== '' ? value : [])).join(' | ');

export function clusterTable(row: ReviewRow, takeOut: (record: Member) => void): Child {
  const { size = 0, members = [] } = row.cluster ?? {};
  if (members.length === 0) return undefined;
  const records = [row, ...members];
  const isId = (column: string): boolean =>
    records.every((record) => record.short.endsWith(`:${valueIn(record, column)}`));
  const columns = [...new Set(records.flatMap(({ cells }) => cells.map(({ column }) => column)))].filter(
    (column) => records.some((record) => valueIn(record, column) !== '') && !isId(column),
  );
  const line = (record: Member, evidence: Child, key?: string): HTMLElement =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, record.short),
      element('td', {}, evidence),
      columns.map((column) => {
        const [value, own] = [valueIn(record, column), valueIn(row, column)];
        return element('td', { dir: 'auto' }, own === '' ? value : marked(value, own));
      }),
      element(
        'td',
        {},
        button('Take out', () => takeOut(record), 'reject', key),
      ),
    );
  const evidenceFor = (member: RowCandidate, place: number): HTMLElement =>
    button(
      member.decision === 'accept'
        ? 'accepted'
        : member.probability === undefined
          ? 'indirect'
          : percent(member.probability),
      () => showProof(row, member, fieldTable(member, rangeOf([member]))),
      'quiet',
      place === 0 && row.candidates.length === 0 ? 'P' : undefined,
    );
  const title = `Its cluster of ${counted(size, 'record')}`;
  const headings = ['Record', 'Proof', ...columns, 'Decision'].map((text) =>
    element('th', { scope: 'col' }, text),
  );
  return element(
    'div',
    { className: 'card cluster' },
    element('h2', {}, title),
    element(
      'div',
      { className: 'scrolls', tabIndex: 0 },
      element(
        'table',
        { ariaLabel: title },
        element('thead', {}, element('tr', {}, headings)),
        element(
          'tbody',
          {},
          line(row, 'this row', 'X'),
          members.map((member, place) => line(member, evidenceFor(member, place))),
        ),
      ),
    ),
    size > records.length &&
      element('p', { className: 'reason' }, `And ${counted(size - records.length, 'more record')}.`),
  );
}
