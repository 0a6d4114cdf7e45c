import { failure, get, urlOf, WORK } from './client.js';
import { byId, fill } from './dom.js';
import type { Works } from './match-protocol.js';
import { showRun } from './matching/run-page.js';
import { showUpload } from './matching/upload-page.js';
import { showQuestion } from './question-page.js';
import { showReview } from './review/review-page.js';

const parameters = new URLSearchParams(location.search);

function open(page: string, tab: string = page): void {
  byId(page).hidden = false;
  byId(`to-${tab}`).ariaCurrent = 'page';
}

async function start(): Promise<void> {
  const isQuestion = parameters.has('ask') || parameters.has('left');
  if (isQuestion) {
    open('question');
    showQuestion(parameters);
  }
  const server = await get<Works>('workbench/works');
  const work = server.works.find(({ id }) => id === WORK);
  // With no links of its own, the server has only uploads to review.
  const reviewed = work ?? (server.hasLinks ? undefined : server.works.find(({ state }) => state === 'done'));
  byId<HTMLAnchorElement>('to-question').href = urlOf('/', { ask: '' });
  Object.assign(byId('to-review'), {
    href: urlOf('/', { work: reviewed?.id, review: '' }),
    hidden: !reviewed && !server.hasLinks,
  });
  if (isQuestion) return;
  if (WORK !== undefined && !work)
    throw new Error(`There is no work called "${WORK}". Choose one under Match.`);
  if (parameters.has('review') && (work ? work.state === 'done' : server.hasLinks)) {
    open('review');
    await showReview(work);
  } else if (work) {
    open('run', 'match');
    await showRun(work);
  } else if (parameters.has('match') || parameters.has('review') || !server.hasSources) {
    open('match');
    showUpload(server);
  } else {
    open('question');
    showQuestion(parameters);
  }
}

start().catch((error) => fill(byId('problems'), failure('The page cannot be shown', error)));
