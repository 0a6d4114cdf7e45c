import { button, type Child, element, percent } from '../dom.js';
import type { ReviewRow } from '../review-protocol.js';
import { type Cursor, PAGE_SIZE } from './cursor.js';
import { nameOf } from './dialogs.js';
import { STATUS_WORDS } from './row-view.js';

function lineOf(row: ReviewRow): Child {
  const { status, isDecided, candidates, cluster } = row;
  const best = [...candidates, ...(cluster?.members ?? [])].find(({ state }) => state !== 'rejected');
  const probability = isDecided || status === 'conflict' ? undefined : best?.probability;
  return [
    element('span', {}, nameOf(row)),
    element('span', { className: 'reason' }, best && nameOf(best)),
    element(
      'span',
      { className: `badge ${status}` },
      probability === undefined ? STATUS_WORDS[status] : percent(probability),
    ),
  ];
}

/** The page of the filter that the cursor is on. */
export function rowList({ page, row: current }: Cursor, goTo: (position: number) => void): Child {
  const { rows, offset, total } = page;
  if (total < 2) return undefined;
  const item = (row: ReviewRow, place: number): HTMLElement =>
    element(
      'li',
      {},
      Object.assign(
        button(lineOf(row), () => goTo(offset + place)),
        {
          ariaCurrent: row.iri === current?.iri ? 'true' : null,
        },
      ),
    );
  return [
    element('h2', {}, `Rows ${offset + 1} to ${offset + rows.length} of ${total.toLocaleString('en')}`),
    element('ul', { className: 'card rows' }, rows.map(item)),
    element(
      'div',
      { className: 'choices' },
      offset > 0 && button('Earlier rows', () => goTo(offset - PAGE_SIZE)),
      offset + PAGE_SIZE < total && button('Later rows', () => goTo(offset + PAGE_SIZE)),
    ),
  ];
}
