/** A thread that does one job at a time. Whatever a job does, the server's own thread stays free, and can end it. */
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, SamewiseError } from '../../errors.js';
import { Decisions } from '../../reviewing/index.js';
import { JOBS } from './jobs.js';
import type { Era, FromWorker, ToWorker } from './messages.js';
import { Caller, RelayedEndpoint } from './relay.js';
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
    state ??= new WorkerState(
      setupFrom(
        knowledge,
        knowledge.endpoints.map((outline, position) => new RelayedEndpoint(outline, position, caller)),
        new Decisions(knowledge.decisionsFile, era.decisions),
      ),
      (done, total) => send({ type: 'progress', done, total }),
    );
    return { type: 'result', output: await JOBS[message.name](state, message.input as never) };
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
