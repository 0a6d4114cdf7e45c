import { type Command, Option } from 'commander';
import type { Given } from '../../calls/options.js';
import { importLines } from '../../calls/totals.js';
import { problemLines } from '../../checking/index.js';
import type { Link } from '../../entities/link.js';
import { type Instance, refuseToOverwrite } from '../../library/index.js';
import {
  conflictJson,
  conflictLines,
  namesWorkbook,
  declinedJson,
  LINK_FORMAT_NAMES,
  LINK_OPTIONS,
  type LinkFormat,
  linkFormatOf,
  linksText,
  type ScoredLinks,
  statusLine,
  summaryLines,
  TABLE_OPTIONS,
  type TabledLinks,
} from '../../linking/index.js';
import { commandWithSources, type CommonOptions, moduleSaverFor, openFrom } from '../common-options.js';
import { IMPORT_FLAGS, type ImportFlags, withOptions } from '../flags.js';
import { withOutput, withOutputs } from '../output.js';
import { conclude, note, showProgress, showSubquery, withClock } from '../terminal.js';

interface Options extends CommonOptions, ImportFlags, Given<typeof LINK_OPTIONS & typeof TABLE_OPTIONS> {
  readonly format?: LinkFormat | 'table';
  readonly conflicts?: string;
  readonly declined?: string;
  readonly review?: string;
}

type Work = Promise<ScoredLinks | TabledLinks>;

export function linkCommand(): Command {
  return commandWithSources(
    'link',
    'Find all sameAs links of your entities.',
    '--class foaf:Person --gold gold.csv -o links.ttl',
    (command) =>
      withOptions(command, LINK_OPTIONS, TABLE_OPTIONS, IMPORT_FLAGS)
        .addOption(
          new Option('--format <format>', "(default: by the output's extension, or nt)").choices([
            ...LINK_FORMAT_NAMES,
            'table',
          ]),
        )
        .option('--review <file>', 'write the links for review here, in the same format')
        .option('--conflicts <file>', 'write each conflict with its proofs, as a line of JSON')
        .option('--declined <file>', 'write each declined merge with its reason, as a line of JSON')
        .action(link),
  );
}

async function diagnose(samewise: Instance): Promise<void> {
  const { rules, prefixes } = samewise.workspace;
  if (rules.length === 0)
    return note('There are no rules. Give some with --rules; "-r web" follows web addresses.');
  const problems = problemLines(await samewise.check(), prefixes);
  if (problems.length > 0) note('Why nothing links:', ...problems);
  else note('"samewise check" shows what each rule finds in the data.');
}

async function link(options: Options, command: Command): Promise<void> {
  const format = options.format === 'table' ? undefined : options.format;
  const asTable = options.format === 'table' || (namesWorkbook(options.output) && !format && !options.json);
  if (asTable ? options.json : options.add)
    command.error('error: --add goes with --format table, and --json does not');
  const samewise = await withClock('reading', () => openFrom(options));
  const saveModule = moduleSaverFor(samewise, options);
  const { prefixes } = samewise.workspace;
  const { output, review, conflicts, declined, saveImports } = options;
  refuseToOverwrite(
    [output, review, conflicts, declined, saveImports, options.saveProvenance],
    samewise.setup,
    options.gold,
    options.snapshot,
    options.provenance,
  );
  const textOf = (links: readonly Link[], file?: string): Promise<Iterable<string>> =>
    linksText(links, options.json ? 'json' : (format ?? linkFormatOf(file)), prefixes);
  const request = {
    ...options,
    onProgress: showProgress,
    onSubquery: options.trace ? showSubquery : undefined,
  };
  const work = (): Work =>
    asTable
      ? withOutput(output, (write) => samewise.writeTable(request, namesWorkbook(output), write))
      : samewise.link(request);
  const result = await withOutputs<ScoredLinks | TabledLinks>(
    // The clock would run through a table that is printed as it is made.
    asTable && output === undefined && process.stdout.isTTY ? work : (): Work => withClock('linking', work),
    [
      asTable ? undefined : (output ?? '-'),
      (found): Promise<Iterable<string>> => textOf(found.links, output),
    ],
    [review, (found): Promise<Iterable<string>> => textOf(found.review, review)],
    [conflicts, (found): string[] => found.conflicts.map(conflictJson)],
    [declined, (found): string[] => found.declined.map(declinedJson)],
    [saveImports, ({ imports }): Iterable<string> => importLines(imports)],
  );
  await saveModule(result.imports);
  if (conflicts === undefined) note(...conflictLines(result.conflicts, prefixes));
  note(...summaryLines(result, review !== undefined));
  if ('statuses' in result) note(statusLine(result));
  const isEmpty = result.links.length + result.review.length + result.conflicts.length === 0;
  if (isEmpty && result.complete && result.entities > 0 && options.provenance === undefined)
    await diagnose(samewise);
  conclude(result.complete, result.warnings);
}
