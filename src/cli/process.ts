/** The command as a process: its signals, its streams and its arguments. */
import { whenBlocking } from '../calls/call.js';
import { messageOf, systemCodeOf } from '../errors.js';
import { run } from './program.js';
import { EXIT, note } from './terminal.js';

const STATUSES = { SIGINT: 130, SIGTERM: 143 };

/** Exiting removes unfinished output files. */
function listen(): void {
  for (const [signal, status] of Object.entries(STATUSES)) process.on(signal, () => process.exit(status));
}

export function main(): Promise<void> {
  listen();
  // No listener runs while the event loop is blocked. With none, a signal ends the process by itself.
  whenBlocking(() => {
    if (process.listenerCount('SIGINT') !== 1) return;
    for (const signal of Object.keys(STATUSES)) process.removeAllListeners(signal);
    setImmediate(listen);
  });
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    if (systemCodeOf(error) === 'EPIPE') process.exit();
    note(`error: cannot write the output: ${messageOf(error)}`);
    process.exit(EXIT.error);
  });
  return run(process.argv.slice(2));
}
