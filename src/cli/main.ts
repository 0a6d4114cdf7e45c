#!/usr/bin/env node
import { messageOf, systemCodeOf } from '../errors.js';
import { run } from './program.js';
import { EXIT, note } from './terminal.js';

// Exiting removes unfinished output files.
process.on('SIGINT', () => process.exit(130));
process.on('SIGTERM', () => process.exit(143));
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) === 'EPIPE') process.exit();
  note(`error: cannot write the output: ${messageOf(error)}`);
  process.exit(EXIT.error);
});

await run(process.argv.slice(2));
