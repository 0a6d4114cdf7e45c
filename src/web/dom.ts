export type Child = Node | string | false | undefined | readonly Child[];

function nodesOf(children: readonly Child[]): (Node | string)[] {
  return children.flatMap((child) =>
    Array.isArray(child) ? nodesOf(child) : child ? [child as Node | string] : [],
  );
}

/** A string always becomes text, so no label can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...nodesOf(children));
  return made;
}

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...nodesOf(children));
}

export const code = (text: string): HTMLElement => element('code', {}, text);

/** What is not certain is never rounded to 100%. */
export function percent(probability: number): string {
  if (probability > 0.999 && probability < 1) return '>99.9%';
  return probability > 0 && probability < 0.001 ? '<0.1%' : `${Number((100 * probability).toPrecision(3))}%`;
}

/** A file's name keeps its case. */
export const sentence = (text: string): string =>
  `${text.replace(/^[a-z](?=[a-z]*[ ,])/, (first) => first.toUpperCase())}${/[.?]$/.test(text) ? '' : '.'}`;

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The second click of a double click would fall on what has taken the first one's place. */
export function button(
  label: Child,
  act: () => unknown,
  className: string = '',
  key?: string,
): HTMLButtonElement {
  return element(
    'button',
    {
      type: 'button',
      className,
      ariaKeyShortcuts: key ?? null,
      onclick: ({ detail: clicks }) => void (clicks < 2 && act()),
    },
    label,
    key && element('kbd', { ariaHidden: 'true' }, key),
  );
}

export const counted = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export function notice(title: string, lines: readonly string[]): HTMLElement {
  return element(
    'div',
    { className: 'notice', role: 'alert' },
    element('strong', {}, title),
    lines.map((line) => element('p', {}, line)),
  );
}
