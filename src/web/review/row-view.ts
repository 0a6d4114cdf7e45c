/** One row, with its candidates and its cluster. A button that shows a key is pressed by that key. */
import { failure, get } from '../client.js';
import { button, type Child, code, counted, element, fill, notice, percent } from '../dom.js';
import type {
  Cell,
  FoundCandidates,
  ReviewRow,
  RowCandidate,
  RowDecision,
  RowStatus,
} from '../review-protocol.js';
import { clusterTable } from './cluster-table.js';
import { nameOf, showProof } from './dialogs.js';
import { fieldTable, type Range, rangeOf } from './field-table.js';

/** `news` says what was done, for once it is saved. */
export type Decide = (decision: RowDecision, news: string) => void;

export const STATUS_WORDS: Readonly<Record<RowStatus, string>> = {
  linked: 'linked',
  review: 'to review',
  conflict: 'conflict',
  none: 'no match',
  incomplete: 'incomplete',
};

const cellList = (cells: readonly Cell[]): Child =>
  cells.length > 0 &&
  element(
    'dl',
    { className: 'cells' },
    cells
      .filter(({ value }) => value !== '')
      .map(({ column, value }) =>
        element('div', {}, element('dt', {}, column), element('dd', { dir: 'auto' }, value)),
      ),
  );

/** The rows of a table have made-up addresses, which lead nowhere. */
const addressOf = ({ iri, short }: RowCandidate): Child =>
  /^https?:\/\/(?!example\.org\/)/.test(iri)
    ? element('a', { href: iri, target: '_blank', rel: 'noreferrer' }, code(short))
    : code(short);

function stateOf({ decision, state, probability }: RowCandidate): string {
  const word = decision === 'accept' ? 'accepted' : state === 'review' ? undefined : state;
  return (
    [word, probability === undefined ? undefined : percent(probability)].filter(Boolean).join(', ') ||
    'to review'
  );
}

function card(
  row: ReviewRow,
  candidate: RowCandidate,
  range: Range,
  buttons: Child,
  isFirst: boolean = false,
): HTMLElement {
  const { state, objection, rule, cells, fields, prior } = candidate;
  return element(
    'article',
    { className: `card candidate ${state}`, ariaLabel: nameOf(candidate) },
    element(
      'header',
      {},
      element('h3', {}, candidate.name, ' ', addressOf(candidate)),
      element('span', { className: 'badge' }, stateOf(candidate)),
      element(
        'div',
        { className: 'choices' },
        button('Proof', () => showProof(row, candidate), 'quiet', isFirst ? 'P' : undefined),
        buttons,
      ),
    ),
    objection && element('p', { className: 'objection' }, objection),
    fieldTable(candidate, range),
    rule && prior === undefined && element('p', { className: 'reason' }, `By the rule ${rule}`),
    fields.length === 0
      ? cellList(cells)
      : cells.length > 0 && element('details', {}, element('summary', {}, 'Its record'), cellList(cells)),
  );
}

function choicesFor(row: ReviewRow, candidate: RowCandidate, place: number, decide: Decide): Child {
  const pair = { row: row.iri, candidate: candidate.iri };
  const names = `${nameOf(candidate)} for ${nameOf(row)}`;
  const key = place < 9 ? String(place + 1) : undefined;
  return [
    candidate.decision !== 'accept' &&
      button('Accept', () => decide({ ...pair, action: 'accept' }, `Accepted ${names}.`), 'accept', key),
    candidate.decision !== 'reject' &&
      button('Reject', () => decide({ ...pair, action: 'reject' }, `Rejected ${names}.`), 'reject'),
  ];
}

function searchIn(row: ReviewRow, results: HTMLElement, decide: Decide): HTMLElement {
  const input = element('input', {
    type: 'search',
    required: true,
    placeholder: 'Another name or IRI',
    ariaLabel: 'Another candidate',
    ariaKeyShortcuts: '/',
  });
  let searches = 0;
  const search = async (text: string): Promise<Child> => {
    const { candidates, warnings } = await get<FoundCandidates>('review/search', { row: row.iri, text });
    const range = rangeOf(candidates);
    return [
      element('h2', { tabIndex: -1 }, `${counted(candidates.length, 'result')} for “${text}”`),
      warnings.length > 0 && notice('Note', warnings),
      candidates.map((each, place) =>
        card(row, each, range, choicesFor(row, each, row.candidates.length + place, decide)),
      ),
    ];
  };
  const onsubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const own = ++searches;
    fill(results, element('p', { role: 'status' }, 'Searching…'));
    const found = await search(input.value.trim()).catch((error) => failure('The search failed', error));
    if (own !== searches) return;
    fill(results, found);
    if (results.querySelector('article')) results.querySelector('h2')!.focus();
  };
  return element(
    'form',
    { className: 'search', role: 'search', onsubmit },
    input,
    element('button', {}, 'Search', element('kbd', { ariaHidden: 'true' }, '/')),
  );
}

export function rowView(row: ReviewRow, decide: Decide): Child {
  const { iri, candidates, status, more } = row;
  const name = nameOf(row);
  const range = rangeOf(candidates);
  const results = element('div', { id: 'found' });
  return [
    element(
      'div',
      { className: 'card own' },
      element(
        'header',
        {},
        element('h2', { tabIndex: -1 }, row.name, ' ', code(row.short)),
        element('span', { className: `badge ${status}` }, STATUS_WORDS[status]),
        row.isDecided &&
          button('Undo its decisions', () =>
            decide({ row: iri, action: 'undo' }, `Undid the decisions on ${name}.`),
          ),
        candidates.some(({ decision }) => decision !== 'reject') &&
          button(
            'None of these',
            () => decide({ row: iri, action: 'none' }, `None of those for ${name}.`),
            'reject',
            'N',
          ),
      ),
      cellList(row.cells),
    ),
    candidates.map((each, place) =>
      card(row, each, range, choicesFor(row, each, place, decide), place === 0),
    ),
    more > 0 && element('p', { className: 'reason' }, `And ${counted(more, 'less likely candidate')}.`),
    clusterTable(row, (record) =>
      decide({ row: record.iri, action: 'take-out' }, `Took ${nameOf(record)} out.`),
    ),
    searchIn(row, results, decide),
    results,
  ];
}
