/** A thread that does one job at a time. Whatever a job does, the server's own thread stays free, and can end it. */
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, SamewiseError } from '../../errors.js';
import type { Setup } from '../../library/index.js';
import { type JobName, JOBS } from './jobs.js';
import type { Era } from './era.js';
import type { FromWorker, ToWorker } from './messages.js';
import { Caller, RelayedEndpoint } from './relay.js';
import { ReviewHost } from './review-host.js';
import { REVIEW_JOBS, type ReviewJobName } from './review-jobs.js';
import { setupFrom, type SharedKnowledge } from './shared-knowledge.js';
import { WorkerState } from './worker-state.js';

const MIB = 1024 * 1024;
const MOST_JOBS_REMEMBERED = 2000;
const MEMORY_CHECK_MS = 100;

const { knowledge, megabytes } = workerData as { knowledge: SharedKnowledge; megabytes: number };
const send = (message: FromWorker): void => parentPort!.postMessage(message);
const caller = new Caller(send);
let era: Era;
let state: WorkerState | undefined;
let jobs = 0;

const onProgress = (done: number, total: number): void => send({ type: 'progress', done, total });
const setUp = (): Setup =>
  setupFrom(
    knowledge,
    knowledge.endpoints.map((outline, position) => new RelayedEndpoint(outline, position, caller)),
    era,
  );
const host = new ReviewHost(() => era, setUp, onProgress);
const isReviewJob = (name: JobName): name is ReviewJobName => name in REVIEW_JOBS;

/** Beyond the copies of the data, which any job may need. */
function megabytesInUse(): number {
  const { used_heap_size: heap, external_memory: arrays } = getHeapStatistics();
  return (heap + arrays - 4 * knowledge.bytes) / MIB;
}

async function work(message: Extract<ToWorker, { type: 'job' }>): Promise<FromWorker> {
  era = message.era ?? era;
  if (message.era || ++jobs > MOST_JOBS_REMEMBERED || megabytesInUse() > megabytes / 8)
    [state, jobs] = [undefined, 0];
  // Typed arrays lie outside the heap, and so outside the thread's own limit.
  const watch = setInterval(() => megabytesInUse() > megabytes && process.exit(1), MEMORY_CHECK_MS);
  try {
    const [{ name }, input] = [message, message.input as never];
    const output = isReviewJob(name)
      ? await REVIEW_JOBS[name](host, input)
      : await JOBS[name]((state ??= new WorkerState(setUp())), input);
    return { type: 'result', output };
  } catch (error) {
    if (error instanceof SamewiseError)
      return {
        type: 'refusal',
        code: error.code,
        problem: error.problem,
        hint: error.hint,
        location: error.location,
      };
    state = undefined;
    return { type: 'fault', message: messageOf(error) };
  } finally {
    clearInterval(watch);
  }
}

parentPort!.on('message', (message: ToWorker) =>
  message.type === 'reply' ? caller.receive(message) : void work(message).then(send),
);
