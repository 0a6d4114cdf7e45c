/** Shows a run of `match` as it goes on, and afterwards what it found. */
import { failure, get, post, urlOf } from '../client.js';
import { button, byId, type Child, counted, element, fill, notice, pause, sentence } from '../dom.js';
import type { Work } from '../match-protocol.js';
import { purposeOf } from './wording.js';

const POLL_MS = 400;

const isGoingOn = ({ state }: Work): boolean => state === 'waiting' || state === 'running';
const routeOf = ({ id }: Work): string => `workbench/works/${encodeURIComponent(id)}`;

function statusOf({ state, progress, result, findings }: Work): string {
  switch (state) {
    case 'waiting':
      return 'Waiting for another file to finish…';
    case 'running':
      if (progress && progress.done < progress.total)
        return `Matching… ${progress.done.toLocaleString('en')} of ${counted(progress.total, 'row')}`;
      return findings.length > 0 ? 'Matching…' : 'Reading the file…';
    case 'stopped':
      return 'The run was stopped before its end.';
    case 'failed':
      return 'The file could not be matched.';
    case 'done':
      return result!.links + result!.doubtful === 0
        ? 'Nothing seems to match. If that is wrong, start anew, and say which columns go together.'
        : `Found ${counted(result!.links, 'link')}, and ${counted(result!.doubtful, 'doubtful pair')}.`;
  }
}

function actionsFor(work: Work): Child {
  const act = (action: string) => (): Promise<void> =>
    post<Work>(`${routeOf(work)}/${action}`).then(
      (next) => (action === 'start' ? follow(next) : undefined),
      (error) => fill(byId('problems'), failure(`It did not ${action}`, error)),
    );
  const link = (href: string, label: string, className: string = ''): HTMLElement =>
    element('a', { href, className: `button ${className}` }, label);
  if (isGoingOn(work)) return button('Stop', act('stop'));
  return [
    work.state === 'done' && link(urlOf('/', { review: '' }), 'Review the links', 'primary'),
    work.state === 'stopped' && button('Resume', act('start'), 'primary'),
    link('/?match', 'Start anew'),
    (work.state === 'failed' || work.result?.complete === false) && button('Try again', act('start')),
  ];
}

function show(work: Work, earlier?: Work): void {
  const { state, progress, findings, warnings, error, result } = work;
  const bar = byId<HTMLProgressElement>('run-progress');
  bar.hidden = !isGoingOn(work);
  if (progress && progress.done < progress.total) bar.value = progress.done / progress.total;
  else bar.removeAttribute('value');
  if (byId('run-status').textContent !== statusOf(work)) fill(byId('run-status'), statusOf(work));
  // Only what is new is added, so that a screen reader says each finding once.
  const list = byId('findings');
  if (findings.length < list.children.length) fill(list);
  list.append(...findings.slice(list.children.length).map((finding) => element('li', {}, finding)));
  byId('findings-title').hidden = findings.length === 0;
  if (state !== earlier?.state || warnings.length !== earlier.warnings.length)
    fill(
      byId('run-notices'),
      error && notice(sentence(error.message), error.hint ? [error.hint] : []),
      warnings.length > 0 &&
        notice(result?.complete === false ? 'Incomplete: some links may be missing' : 'Note', warnings),
    );
  if (state === earlier?.state) return;
  fill(byId('run-actions'), actionsFor(work));
  if (!isGoingOn(work)) (byId('run-actions').firstElementChild as HTMLElement).focus();
}

async function follow(first: Work): Promise<void> {
  let work = first;
  show(work);
  while (isGoingOn(work)) {
    await pause(POLL_MS);
    try {
      const next = await get<Work>(routeOf(work));
      fill(byId('problems'));
      show(next, work);
      work = next;
      // The review gets ready while the findings are read. If that fails, its own page says why.
      if (work.state === 'done') post('review/run').catch(() => undefined);
    } catch (error) {
      if (!byId('problems').hasChildNodes())
        fill(byId('problems'), failure('This page is out of date', error));
    }
  }
}

export function showRun(work: Work): Promise<void> {
  document.title = `${work.file}: Samewise`;
  fill(byId('run-title'), work.file);
  fill(byId('run-target'), sentence(purposeOf(work)));
  return follow(work);
}
