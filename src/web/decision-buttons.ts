import { decide, failure } from './client.js';
import { button, byId, element, fill } from './dom.js';
import type { Choice, Explanation } from './protocol.js';

const LABELS: Readonly<Record<Choice, string>> = { accept: 'Accept', reject: 'Reject', undo: 'Undo' };

/** `onSaved` runs once the server has the decision on disk. */
export function decisionButtons(
  { left, right, decision }: Pick<Explanation, 'left' | 'right' | 'decision'>,
  onSaved: () => Promise<void>,
): HTMLElement {
  const save = async (choice: Choice): Promise<void> => {
    try {
      await decide(left, right, choice);
    } catch (error) {
      return fill(byId('problems'), failure('The decision is not saved', error));
    }
    fill(byId('problems'));
    await onSaved();
  };
  const offer = (choice: Choice): HTMLElement => button(LABELS[choice], () => save(choice), choice);
  return element(
    'div',
    { className: 'choices', role: 'group', ariaLabel: `${left.short} and ${right.short}` },
    decision
      ? [
          element('span', { className: 'decided' }, decision === 'accept' ? 'Accepted' : 'Rejected'),
          offer('undo'),
        ]
      : [offer('accept'), offer('reject')],
  );
}
