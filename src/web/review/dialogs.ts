import { failure, get, questionUrl } from '../client.js';
import { button, type Child, element, fill, notice } from '../dom.js';
import { proofGraph } from '../proof-graph.js';
import type { Entity, Explanation } from '../protocol.js';
import { nearMisses } from '../question-page.js';

export const nameOf = ({ name, short }: Entity): string => name ?? short;

/** Escape closes it, and the focus goes back to where it was. */
function showDialog(
  title: string,
  content: Child,
  choices: (dialog: HTMLDialogElement) => Child,
): HTMLDialogElement {
  const dialog = element('dialog', { ariaLabel: title }, element('h2', {}, title), content);
  dialog.append(element('div', { className: 'choices' }, choices(dialog)));
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function confirmed(question: string, explanation: string, verb: string): Promise<boolean> {
  const shown = showDialog(question, element('p', {}, explanation), (dialog) => [
    button('Cancel', () => dialog.close()),
    button(verb, () => dialog.close('yes'), 'primary'),
  ]);
  return new Promise((resolve) =>
    shown.addEventListener('close', () => resolve(shown.returnValue === 'yes')),
  );
}

export function showProof(row: Entity, candidate: Entity, comparison?: Child): void {
  const content = element('div', {}, element('p', { role: 'status' }, 'Asking…'));
  showDialog(`${nameOf(row)} and ${nameOf(candidate)}`, [comparison, content], (dialog) => [
    element(
      'a',
      { className: 'button', href: questionUrl(row, candidate), target: '_blank' },
      'Open both records',
    ),
    Object.assign(
      button('Close', () => dialog.close(), 'primary'),
      { autofocus: true },
    ),
  ]);
  get<Explanation>('workbench/explanation', { left: `<${row.iri}>`, right: `<${candidate.iri}>` }).then(
    (answer) =>
      fill(
        content,
        !answer.complete && notice('Incomplete: some facts may be hidden', answer.warnings),
        answer.proofs.length > 0
          ? answer.proofs.map(proofGraph)
          : element('p', {}, 'No rule proves that they are the same.'),
        nearMisses(answer),
      ),
    (error) => fill(content, failure('There is no proof to show', error)),
  );
}
