import { failure, post, urlOf } from '../client.js';
import { byId, type Child, element, fill } from '../dom.js';
import type { Work, Works } from '../match-protocol.js';
import { endpointName, purposeOf } from './wording.js';

const MIB = 1024 * 1024;

const sizeOf = (bytes: number): string =>
  bytes < MIB ? `${bytes.toLocaleString('en')} bytes` : `${Number((bytes / MIB).toFixed(1))} MiB`;

const fileIn = (id: string): File | undefined => byId<HTMLInputElement>(id).files?.[0];

function targets({ endpoints }: Works): Child {
  const offer = (value: string, title: string, remark: string): HTMLElement =>
    element(
      'label',
      {},
      element('input', { type: 'radio', name: 'target', value }),
      element('span', {}, title),
      element('span', { className: 'reason' }, remark),
    );
  const offered = (wanted: boolean, remark: string): Child =>
    endpoints
      .filter(({ isConfigured }) => isConfigured === wanted)
      .map(({ name }) => offer(`endpoint:${name}`, endpointName(name), remark));
  return [
    offered(true, 'An endpoint of this server'),
    offer('itself', 'Itself', 'Find the duplicates among its rows'),
    offer('file', 'A second file', 'Another table, or RDF'),
    offered(false, 'Public: values from your file are sent to it'),
  ];
}

function correctionsIn(form: FormData): object {
  const text = (name: string): string => (form.get(name) as string).trim();
  const lines = (name: string): string[] =>
    text(name)
      .split(/\s*\n\s*/)
      .filter(Boolean);
  const columns = lines('columns').map((line) => {
    const [, column, property] = /^(.+?)\s*=\s*(.+)$/.exec(line) ?? [];
    if (!column) throw new Error(`"${line}" is not a column, = and a property, as in Born=dbo:birthDate.`);
    return [column, property];
  });
  return {
    ...Object.fromEntries(
      ['sheet', 'targetSheet', 'id', 'class'].map((name) => [name, text(name) || undefined]),
    ),
    ignore: lines('ignore'),
    columns: columns.length > 0 ? (Object.fromEntries(columns) as object) : undefined,
  };
}

async function send(form: FormData, { maxUpload }: Works): Promise<void> {
  const target = form.get('target') as string;
  const [file, targetFile] = [fileIn('file')!, target === 'file' ? fileIn('target-file') : undefined];
  const size = file.size + (targetFile?.size ?? 0);
  if (size > maxUpload)
    throw new Error(
      `It has ${sizeOf(size)}, and the limit is ${sizeOf(maxUpload)}. Start the server with a higher --max-upload, or use "samewise match".`,
    );
  const body = new FormData();
  body.set('file', file);
  if (targetFile) body.set('targetFile', targetFile);
  if (target.startsWith('endpoint:')) body.set('endpoint', target.replace('endpoint:', ''));
  body.set('corrections', JSON.stringify(correctionsIn(form)));
  location.assign(urlOf('/', { work: (await post<Work>('workbench/works', body)).id }));
}

function earlierWork({ works, folder }: Works): Child {
  const item = (work: Work): HTMLElement => {
    const { id, file, state, started, result } = work;
    const when = new Date(started).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    const word = state === 'done' && !result?.complete ? 'incomplete' : state;
    return element(
      'li',
      { className: 'card' },
      element(
        'div',
        {},
        element('a', { href: urlOf('/', { work: id, review: word === 'done' ? '' : undefined }) }, file),
        ` ${purposeOf(work)}`,
        element('span', { className: 'reason' }, when),
      ),
      element('span', { className: `badge ${word}` }, word === 'done' ? 'matched' : word),
    );
  };
  return [
    works.length > 0 && [
      element('h2', {}, 'Earlier work'),
      element('ul', { className: 'works' }, works.map(item)),
    ],
    element(
      'p',
      { className: 'reason' },
      `Each file is kept with its rules and your decisions, in ${folder}.`,
    ),
  ];
}

/** A file may be dropped anywhere, since a near miss would make the browser leave the page. */
function takeDrops(input: HTMLInputElement, onChange: () => void): void {
  const zone = byId('drop').classList;
  document.ondragover = (event): void => {
    event.preventDefault();
    zone.add('over');
  };
  document.ondragleave = (): void => zone.remove('over');
  document.ondrop = (event): void => {
    zone.remove('over');
    const [file] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    const one = new DataTransfer();
    one.items.add(file);
    (event.target === byId('target-file') ? byId<HTMLInputElement>('target-file') : input).files = one.files;
    onChange();
  };
}

export function showUpload(server: Works): void {
  document.title = 'Match a file: Samewise';
  const form = byId<HTMLFormElement>('upload');
  const update = (): void => {
    const file = fileIn('file');
    if (file) fill(byId('file-name'), `${file.name} (${sizeOf(file.size)})`);
    const needsSecond = new FormData(form).get('target') === 'file';
    byId('second').hidden = !needsSecond;
    byId<HTMLInputElement>('target-file').required = needsSecond;
  };
  fill(byId('most'), sizeOf(server.maxUpload));
  fill(byId('targets'), targets(server));
  byId('targets').querySelector('input')!.checked = true;
  fill(byId('earlier'), earlierWork(server));
  takeDrops(byId('file'), update);
  form.onchange = update;
  form.onsubmit = async (event): Promise<void> => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    fill(byId('problems'));
    fill(byId('send'), 'Sending…');
    await send(new FormData(form), server).catch((error) =>
      fill(byId('problems'), failure('The file is not taken', error)),
    );
    form.ariaBusy = null;
    fill(byId('send'), 'Match');
  };
  update();
  byId('file').focus();
}
