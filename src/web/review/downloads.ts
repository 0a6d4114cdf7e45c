import { failure, request } from '../client.js';
import { button, byId, type Child, element, fill } from '../dom.js';

const LINK_FORMATS = [
  ['csv', 'Links as CSV'],
  ['nt', 'N-Triples'],
  ['ttl', 'Turtle'],
  ['sssom', 'SSSOM'],
  ['alignment', 'Alignment'],
] as const;

const KEPT_MS = 60_000;

/** It is fetched first, so that a failure shows on the page. `file` is the upload, whose name it takes. */
async function download(format: string, file: string | undefined): Promise<void> {
  try {
    const response = await request('/api/review/export', { format });
    const name = /filename="([^"]*)"/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? 'links';
    const href = URL.createObjectURL(await response.blob());
    element('a', { href, download: file ? `${file.replace(/\.\w+$/, '')}-${name}` : name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
  } catch (error) {
    fill(byId('problems'), failure('There is no download', error));
  }
}

export function downloads(hasTable: boolean, file: string | undefined): Child {
  const formats = [
    ...(hasTable
      ? [
          ['xlsx', 'Linked workbook'],
          ['table', 'Linked table as CSV'],
        ]
      : []),
    ...LINK_FORMATS,
  ];
  const choice = element(
    'select',
    { ariaLabel: 'Format' },
    formats.map(([value, label]) => element('option', { value }, label)),
  );
  return [choice, button('Download', () => download(choice.value, file), 'primary', 'D')];
}
