/** A text field that suggests entities by name, as the ARIA combobox pattern describes. */
import { get } from './client.js';
import { code, element, fill } from './dom.js';
import type { Entity, Suggestions } from './protocol.js';

const PAUSE_MS = 250;

export function suggestIn(input: HTMLInputElement): void {
  const list = element('ul', {
    id: `${input.id}-options`,
    role: 'listbox',
    className: 'options',
    hidden: true,
    ariaLabel: 'Entities',
  });
  let entities: readonly Entity[] = [];
  let active = -1;
  let timer: number | undefined;

  function show(found: readonly Entity[], position: number = -1): void {
    [entities, active] = [found, position];
    const option = (entity: Entity, place: number): HTMLElement =>
      element(
        'li',
        {
          id: `${list.id}-${place}`,
          role: 'option',
          ariaSelected: String(place === active),
          onmousedown: (event) => choose(entity, event),
        },
        entity.name,
        ' ',
        code(entity.short),
      );
    fill(list, entities.map(option));
    list.hidden = entities.length === 0;
    input.ariaExpanded = String(!list.hidden);
    input.setAttribute('aria-activedescendant', active < 0 ? '' : `${list.id}-${active}`);
  }

  function choose(entity: Entity, event: Event): void {
    event.preventDefault();
    input.value = entity.short;
    show([]);
  }

  async function search(text: string): Promise<void> {
    const found = await get<Suggestions>('workbench/search', { text }).catch(() => undefined);
    if (input.value === text && document.activeElement === input) show(found?.entities ?? []);
  }

  Object.assign(input, { role: 'combobox', ariaAutoComplete: 'list', ariaExpanded: 'false' });
  input.setAttribute('aria-controls', list.id);
  input.after(list);
  input.onblur = (): void => show([]);
  input.oninput = (): void => {
    clearTimeout(timer);
    show([]);
    if (!/^\S*:\S/.test(input.value)) timer = setTimeout(() => void search(input.value), PAUSE_MS);
  };
  input.onkeydown = (event): void => {
    const { key } = event;
    if (key === 'Escape') show([]);
    if (key === 'Enter' && active >= 0) choose(entities[active]!, event);
    if (entities.length === 0 || (key !== 'ArrowDown' && key !== 'ArrowUp')) return;
    event.preventDefault();
    show(
      entities,
      key === 'ArrowDown' ? (active + 1) % entities.length : (active > 0 ? active : entities.length) - 1,
    );
  };
}
