import { type Command, InvalidArgumentError, Option } from 'commander';
import { ASK_OPTIONS } from '../../asking/index.js';
import { COUNT, type Given, numberWhere, pick, POSITIVE } from '../../calls/options.js';
import { optionsAmong, setUp } from '../../library/index.js';
import { LINK_OPTIONS } from '../../linking/index.js';
import type { ServeOptions } from '../../server/server.js';
import { commandWithSources, type CommonOptions, openOptionsFrom } from '../common-options.js';
import { parserOf, withOptions } from '../flags.js';
import { withOutput } from '../output.js';
import { note } from '../terminal.js';

const LINKING = {
  ...pick(LINK_OPTIONS, 'class', 'from', 'to', 'threshold', 'clusters', 'oneToOne'),
  reviewThreshold: { ...LINK_OPTIONS.reviewThreshold, default: 0 },
};
const PORT = numberWhere((port) => Number.isInteger(port) && port >= 0 && port < 65_536, 'a port');

interface Options
  extends
    CommonOptions,
    Given<typeof LINKING>,
    Omit<ServeOptions, 'allowOrigin' | 'link' | 'hasSources' | 'hasLinks'> {
  readonly allowOrigin?: string[];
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
      withOptions(command, LINKING, pick(ASK_OPTIONS, 'web'))
        .option('--port <number>', '0 takes any free one', parserOf(PORT), 8080)
        .option('--host <address>', 'any but loopback needs a token', '127.0.0.1')
        .addOption(new Option('--token <secret>', 'that each request must give').env('SAMEWISE_TOKEN'))
        .option('--allow-origin <origin>', 'another site that may call; repeatable', addOrigin)
        .option('--work <folder>', 'keeps the files that the workbench matches', 'samewise-work')
        .optionsGroup('Limits:')
        .option('--max-seconds <seconds>', 'for one request', parserOf(POSITIVE), 30)
        .option('--max-body <bytes>', 'of one request', parserOf(COUNT), 1_048_576)
        .option('--max-upload <bytes>', 'of the files to match', parserOf(COUNT), 67_108_864)
        .option('--max-requests <number>', 'in progress at once', parserOf(COUNT), 128)
        .option(
          '--max-memory <megabytes>',
          'for one worker',
          parserOf(numberWhere((size) => size >= 128, 'at least 128')),
          1024,
        )
        .option('--workers <number>', 'for questions, and as many for queries', parserOf(COUNT), 4)
        .option('--expiry <seconds>', 'of what endpoints have sent', parserOf(POSITIVE), 600)
        .action(start),
  );
}

async function start(options: Options, command: Command): Promise<void> {
  const [{ serve }, { isLoopback }] = await Promise.all([
    import('../../server/server.js'),
    import('../../server/access.js'),
  ]);
  const { host, token, allowOrigin = [] } = options;
  if (!isLoopback(host) && !token)
    command.error(`error: other machines could reach ${host}, so set SAMEWISE_TOKEN to a secret`);
  const opening = openOptionsFrom(options, false);
  const setup = await setUp({ ...opening, ...optionsAmong(options) });
  const { data = [], rules = [] } = setup.settings;
  const hasLinks = data.length + rules.length > 0 || options.snapshot !== undefined;
  const hasSources = hasLinks || opening.config !== undefined || options.endpoint !== undefined;
  const url = await serve(
    { ...setup, settings: { reviewThreshold: LINKING.reviewThreshold.default, ...setup.settings } },
    {
      ...options,
      allowOrigin,
      hasSources,
      hasLinks,
      link: pick(options, ...(Object.keys(LINKING) as (keyof typeof LINKING)[])),
    },
  );
  note(
    `Workbench:      ${url}/`,
    ...(hasSources
      ? [
          `Match a file:   ${url}/?match`,
          `SPARQL:         ${url}/sparql`,
          `Reconciliation: ${url}/reconcile`,
          `Decisions go to ${setup.decisions.file}, and uploads to ${options.work}. Ctrl-C stops the server.`,
        ]
      : [`Drop a sheet there. The work is kept in ${options.work}. Ctrl-C stops the server.`]),
  );
  await withOutput(options.output, (write) => write(`${options.json ? JSON.stringify({ url }) : url}\n`));
}
