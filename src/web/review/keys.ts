/** A key presses the control that names it, so keys and buttons cannot disagree. */
import { byId } from '../dom.js';

export function listenToKeys(): void {
  document.addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey, repeat } = event;
    const target = event.target as HTMLElement;
    if (ctrlKey || metaKey || altKey || document.querySelector('dialog[open]')) return;
    if (key === 'Escape') return byId('row').querySelector('h2')?.focus();
    if (target.matches('input:not([type=range]), select, textarea')) return;
    const control = [...document.querySelectorAll<HTMLElement>('[aria-keyshortcuts]')].find(
      (each) => each.ariaKeyShortcuts === key.toUpperCase(),
    );
    if (!control) return;
    event.preventDefault();
    if (control instanceof HTMLInputElement) control.focus();
    // A key that is held down would decide rows that no one has seen.
    else if (!repeat) control.click();
  });
}
