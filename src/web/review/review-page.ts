import { get, post, urlOf } from '../client.js';
import { button, byId, counted, element, fill, notice, pause } from '../dom.js';
import type { Work } from '../match-protocol.js';
import { purposeOf } from '../matching/wording.js';
import type { Overview } from '../review-protocol.js';
import { downloads } from './downloads.js';
import { listenToKeys } from './keys.js';
import { Reviewer } from './reviewer.js';

const POLL_MS = 300;
const MOST_WARNINGS = 10;

async function linked(): Promise<Overview> {
  const bar = byId<HTMLProgressElement>('linking-progress');
  fill(byId('linking-status'), 'Preparing the review…');
  byId('linking').hidden = false;
  try {
    let overview = await post<Overview>('review/run');
    while (overview.state === 'running') {
      const { done, total } = overview.progress;
      if (done > 0 && done < total) bar.value = done / total;
      else bar.removeAttribute('value');
      await pause(POLL_MS);
      overview = await get<Overview>('review');
    }
    return overview;
  } finally {
    byId('linking').hidden = true;
  }
}

function showWarnings({ summary, complete, warnings }: Overview): void {
  const shown = warnings.slice(0, MOST_WARNINGS);
  if (!summary)
    fill(
      byId('run-warnings'),
      notice('Linking failed', shown),
      button('Try again', () => location.reload()),
    );
  else if (!complete) fill(byId('run-warnings'), notice('Incomplete: some links may be missing', shown));
  else if (shown.length > 0)
    fill(
      byId('run-warnings'),
      element('details', {}, element('summary', {}, counted(shown.length, 'note')), notice('Note', shown)),
    );
}

export async function showReview(work: Work | undefined): Promise<void> {
  document.title = `Review${work ? ` ${work.file}` : ''}: Samewise`;
  if (work)
    fill(
      byId('subject'),
      element('a', { href: urlOf('/'), title: 'What was found' }, work.file),
      ` ${purposeOf(work)}`,
    );
  const overview = await linked();
  showWarnings(overview);
  if (!overview.summary) return;
  fill(byId('downloads'), downloads(overview.summary.hasTable, work?.file));
  new Reviewer(overview.summary);
  listenToKeys();
}
