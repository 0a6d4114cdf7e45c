import { failure, get, questionUrl, WORK } from './client.js';
import { decisionButtons } from './decision-buttons.js';
import { byId, type Child, code, counted, element, fill, notice, percent } from './dom.js';
import { suggestIn } from './entity-picker.js';
import { proofGraph } from './proof-graph.js';
import type { EntityRecord, Explanation } from './protocol.js';

const MEANINGS: Readonly<Record<Explanation['verdict'], string>> = {
  same: 'The rules prove that they are one entity.',
  different: 'The rules prove that they are two entities.',
  conflict: 'Both can be proved, so a fact, a rule or a decision is wrong.',
  unknown: 'Neither is proved. That does not make them different.',
};

/** It fills itself, so that a slow endpoint does not hold up the verdict. */
function record(iri: string): HTMLElement {
  const card = element('article', { className: 'record' }, 'Loading the record…');
  const show = ({ name, short, facts, more, warnings }: EntityRecord): void => {
    const rows = facts.map(({ property, value, source }) =>
      element(
        'tr',
        {},
        element('th', { scope: 'row' }, code(property)),
        element('td', {}, value),
        element('td', { className: 'reason' }, source),
      ),
    );
    fill(
      card,
      element('h2', {}, name, ' ', code(short)),
      warnings.length > 0 && notice('This record is incomplete', warnings),
      rows.length > 0
        ? element('div', { className: 'scrolls', tabIndex: 0 }, element('table', {}, rows))
        : element('p', {}, 'No source describes it.'),
      more > 0 && element('p', {}, `And ${counted(more, 'more fact')}.`),
    );
  };
  get<EntityRecord>('workbench/record', { iri }).then(show, (error) =>
    fill(card, failure('The record is missing', error)),
  );
  return card;
}

export function nearMisses({ nearMisses: misses, verdict }: Explanation): Child {
  const lines = (word: string, texts: readonly string[]): Child =>
    texts.map((text) => element('li', {}, `${word} `, code(text)));
  const items = misses.map(({ rule, goal, missing, instead, failed }) => [
    element('h3', {}, `${rule} would prove ${goal}`),
    element(
      'ul',
      {},
      lines('Lacks', missing.length > 0 ? [missing.join(' . ')] : []),
      lines('Found', instead),
      lines('Fails', failed),
    ),
  ]);
  return (
    verdict === 'unknown' &&
    items.length > 0 &&
    element('section', {}, element('h2', {}, 'What was missing'), items)
  );
}

function subqueries({ subqueries: sent, importedFacts }: Explanation): Child {
  const items = sent.map(({ round, source, patterns, facts, failure: cause }) =>
    element(
      'li',
      {},
      `Round ${round}, ${source}: ${cause ?? counted(facts, 'fact')}`,
      patterns.map((pattern) => element('div', {}, code(pattern))),
    ),
  );
  return (
    items.length > 0 &&
    element(
      'section',
      {},
      element('h2', {}, `Subqueries sent, which imported ${counted(importedFacts, 'fact')}`),
      element('ol', {}, items),
    )
  );
}

async function ask(question: { left: string; right: string }): Promise<void> {
  const page = byId('answer');
  try {
    const answer = await get<Explanation>('workbench/explanation', question);
    const { left, right, verdict, probability, complete, warnings } = answer;
    history.replaceState(null, '', questionUrl(left, right));
    [byId<HTMLInputElement>('left').value, byId<HTMLInputElement>('right').value] = [left.short, right.short];
    document.title = `${verdict}: ${left.short} and ${right.short}`;
    const heading = element('h1', { tabIndex: -1 }, verdict, !complete && ' (incomplete)');
    fill(
      page,
      element(
        'div',
        { className: `verdict ${complete ? verdict : 'incomplete'}` },
        heading,
        element(
          'p',
          {},
          MEANINGS[verdict],
          probability !== undefined && ` The probability of same is ${percent(probability)}.`,
        ),
        left.iri !== right.iri && decisionButtons(answer, () => ask(question)),
      ),
      warnings.length > 0 && notice(complete ? 'Note' : 'Incomplete: some facts may be hidden', warnings),
      element('div', { className: 'pair' }, record(left.iri), record(right.iri)),
      answer.proofs.map(proofGraph),
      nearMisses(answer),
      subqueries(answer),
    );
    heading.focus();
  } catch (error) {
    fill(page, failure('There is no answer', error));
  }
}

/** The form submits to the page itself, so each question has its own URL. */
export function showQuestion(parameters: URLSearchParams): void {
  if (WORK) byId('asking').append(element('input', { type: 'hidden', name: 'work', value: WORK }));
  const [left, right] = ['left', 'right'].map((side) => {
    const input = byId<HTMLInputElement>(side);
    suggestIn(input);
    return (input.value = parameters.get(side) ?? '');
  });
  if (left && right) {
    fill(byId('answer'), element('p', { role: 'status' }, 'Asking…'));
    void ask({ left, right });
  } else {
    if (left) fill(byId('answer'), record(left));
    byId(left ? 'right' : 'left').focus();
  }
}
