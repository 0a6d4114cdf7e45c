import { type Command, InvalidArgumentError, Option } from 'commander';
import { setUp } from '../../library/setup.js';
import type { ServeOptions } from '../../server/server.js';
import { commandWithSources, type CommonOptions, openOptionsFrom } from '../common-options.js';
import { numberWhere, positiveNumber, positiveWholeNumber, probability } from '../option-values.js';
import { withOptions } from '../shared-options.js';
import { withOutput } from '../output.js';
import { note } from '../terminal.js';

interface Options extends CommonOptions, Omit<ServeOptions, 'allowOrigin'> {
  readonly allowOrigin?: string[];
  readonly threshold?: number;
  readonly reviewThreshold?: number;
  readonly oneToOne?: boolean;
}

function addOrigin(text: string, earlier: string[] = []): string[] {
  if (!/^https?:/.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('Give one such as https://example.org.');
  return [...earlier, new URL(text).origin];
}

export function serveCommand(): Command {
  return commandWithSources(
    'serve',
    'Start the workbench, a SPARQL endpoint and a reconciliation service.',
    '--port 8080 --review-threshold 0.2',
    (command) =>
      withOptions(command, 'class', 'from', 'to', 'web', 'threshold', 'oneToOne')
        .option(
          '--port <number>',
          '0 takes any free one',
          numberWhere((port) => Number.isInteger(port) && port >= 0 && port < 65_536, 'a port'),
          8080,
        )
        .option('--host <address>', 'any but loopback needs a token', '127.0.0.1')
        .addOption(new Option('--token <secret>', 'that each request must give').env('SAMEWISE_TOKEN'))
        .option('--allow-origin <origin>', 'another site that may call; repeatable', addOrigin)
        .option('--review-threshold <probability>', 'to offer a link for review (default: 0)', probability)
        .optionsGroup('Limits:')
        .option('--max-seconds <seconds>', 'for one request', positiveNumber, 30)
        .option('--max-body <bytes>', 'of one request', positiveWholeNumber, 1_048_576)
        .option('--max-requests <number>', 'in progress at once', positiveWholeNumber, 128)
        .option(
          '--max-memory <megabytes>',
          'for one worker',
          numberWhere((size) => size >= 128, 'at least 128'),
          1024,
        )
        .option('--workers <number>', 'for questions, and as many for queries', positiveWholeNumber, 4)
        .option('--expiry <seconds>', 'of what endpoints have sent', positiveNumber, 600)
        .action(start),
  );
}

async function start(options: Options, command: Command): Promise<void> {
  const [{ serve }, { isLoopback }] = await Promise.all([
    import('../../server/server.js'),
    import('../../server/access.js'),
  ]);
  const { host, token, threshold, reviewThreshold, oneToOne, allowOrigin = [] } = options;
  if (!isLoopback(host) && !token)
    command.error(`error: other machines could reach ${host}, so set SAMEWISE_TOKEN to a secret`);
  const setup = await setUp({ ...openOptionsFrom(options), threshold, reviewThreshold, oneToOne });
  const url = await serve(
    { ...setup, settings: { reviewThreshold: 0, ...setup.settings } },
    { ...options, allowOrigin },
  );
  note(
    `Workbench:      ${url}/`,
    `SPARQL:         ${url}/sparql`,
    `Reconciliation: ${url}/reconcile`,
    `Decisions go to ${setup.decisions.file}. Ctrl-C stops the server.`,
  );
  await withOutput(options.output, (write) => write(`${options.json ? JSON.stringify({ url }) : url}\n`));
}
