import { type Command, Option } from 'commander';
import { refuseToOverwrite } from '../../library/index.js';
import { outcomeLines, SATURATE_OPTIONS, writtenLines } from '../../saturating/index.js';
import { commandWithSources, openFrom } from '../common-options.js';
import { withOptions } from '../flags.js';
import { withOutput } from '../output.js';
import { conclude, note } from '../terminal.js';
import type { SaturateFlags } from './saturate-on-spark.js';

export function saturateCommand(): Command {
  return commandWithSources(
    'saturate',
    'Write all that follows from the local data, as N-Triples.',
    '-d data.ttl -r rdfs --new',
    (command) =>
      withOptions(command, SATURATE_OPTIONS)
        .addOption(
          new Option('--format <format>', 'dlgp holds facts of more than two places; parquet is for Spark')
            .choices(['nt', 'dlgp', 'parquet'])
            .default('nt'),
        )
        .option('--spark <master>', 'run on Spark, such as local[2] or yarn, and write to the folder -o')
        .option('--emit <folder>', 'write the Spark job here, for others to submit')
        .argument('[spark-options...]', 'after --, for spark-submit')
        .action(dispatch),
  );
}

async function dispatch(sparkOptions: string[], options: SaturateFlags, command: Command): Promise<void> {
  const { output, format, json, chase, threshold } = options;
  if (sparkOptions.length > 0 && (options.spark === undefined || options.emit !== undefined))
    command.error(`error: unexpected argument '${sparkOptions[0]}'; name data with --data`);
  if ((options.spark ?? options.emit) === undefined)
    return format === 'parquet' ? command.error('error: parquet needs --spark') : saturate(options);
  if (output === undefined || output === '-') command.error('error: give -o FOLDER, for Spark to write to');
  if (format === 'dlgp' || (json ?? chase ?? threshold) !== undefined)
    command.error('error: Spark takes no --json, --chase, --threshold or dlgp');
  return (await import('./saturate-on-spark.js')).saturateOnSpark(options, output, sparkOptions);
}

async function saturate(options: SaturateFlags): Promise<void> {
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output], samewise.setup, options.snapshot);
  const isDlgp = options.format === 'dlgp';
  const written = await withOutput(options.output, (write) =>
    samewise.writeClosure(
      { ...options, generalised: options.generalised || isDlgp },
      options.json ? 'json' : isDlgp ? 'dlgp' : 'nt',
      write,
    ),
  );
  note(
    ...outcomeLines(written, samewise.workspace),
    ...writtenLines(written.facts, written.leftOut, options.onlyNew),
  );
  conclude(written.gaps.length === 0, written.gaps);
}
