import { join } from 'node:path';
import { Command, Option } from 'commander';
import { costText } from '../../calls/totals.js';
import { matchInto, type MatchResult } from '../../library/index.js';
import { LINK_FORMAT_NAMES, type LinkFormat, scoreText, statusLine } from '../../linking/index.js';
import { CONFIG_FILE, MATCH_OPTIONS, type MatchRequest } from '../../matching/index.js';
import { count } from '../../wording.js';
import { type CommonOptions, withCommonOptions } from '../common-options.js';
import { withOptions } from '../flags.js';
import { withOutput } from '../output.js';
import { conclude, note, showProgress, warn } from '../terminal.js';

interface Options extends Omit<CommonOptions, 'data' | 'rules' | 'endpoint' | 'snapshot'>, MatchRequest {
  readonly format?: LinkFormat | 'table';
}

export function matchCommand(): Command {
  const command = new Command('match')
    .description('Link a file to a target, or find its duplicates, with no rules to write.')
    .argument('<file>', 'CSV, .xlsx, .ods or RDF');
  withOptions(command, MATCH_OPTIONS)
    .addOption(
      new Option('--format <format>', '(default: the table; for RDF, by the extension)').choices([
        ...LINK_FORMAT_NAMES,
        'table',
      ]),
    )
    .optionsGroup('Common options:')
    .option('-c, --config <file>', 'for its endpoints, prefixes and budget');
  return withCommonOptions(command)
    .addHelpText('after', '\nExample:\n  samewise match people.xlsx --to dbpedia -o linked.xlsx')
    .action(match);
}

/** As a POSIX shell reads it. */
const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function nextStep(
  { links, review, complete }: MatchResult,
  file: string,
  { to, save }: Options,
  words: readonly string[],
): string[] {
  if (!complete)
    return [
      'Run the same command again to finish: answers that came whole are kept if you gave -o, --save or --cache.',
    ];
  const verdict =
    to === undefined
      ? `No duplicates were found in ${file}.`
      : `${file} and the target seem to be unrelated: no entity of the one is found in the other.`;
  const hint = 'If that is wrong, say which columns go together, as in --column Name=rdfs:label.';
  if (links.length + review.length === 0) return to === undefined ? [verdict] : [verdict, hint];
  const doubt = to === undefined ? 'there may be no duplicates' : 'the two may be unrelated';
  const first = links.length === 0 ? [`No link is sure enough, so ${doubt}.`] : [];
  return save === undefined
    ? [
        ...first,
        'To keep the rules, and review the links in a browser:',
        `  samewise ${[...words, '--save', 'matched'].map(quoted).join(' ')}`,
      ]
    : [
        ...first,
        'To see the proofs, and review the links in a browser:',
        `  samewise serve -c ${quoted(join(save, CONFIG_FILE))}`,
      ];
}

async function match(file: string, options: Options, command: Command): Promise<void> {
  const { language, json, format, output } = options;
  const request = {
    ...options,
    languages: language,
    onFinding: note,
    onProgress: showProgress,
    onWarning: warn,
  };
  const result = await withOutput(output, (write) =>
    matchInto(file, request, { write, format: json ? 'json' : format }),
  );
  const { statuses, links, review, score, stats } = result;
  note(
    '',
    statuses
      ? statusLine({ statuses })
      : `${count(links.length, 'link')}, and ${count(review.length, 'more', 'more')} for review.`,
    ...(stats.requests > 0 ? [`${costText(stats)}.`] : []),
    ...(score ? [scoreText(score)] : []),
  );
  conclude(result.complete, result.warnings);
  note(...nextStep(result, file, options, command.parent!.args));
}
