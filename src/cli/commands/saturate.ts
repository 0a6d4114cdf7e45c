import { type Command, Option } from 'commander';
import {
  type Batch,
  newOutcome,
  type Outcome,
  triplesOf,
  withAnnotations,
} from '../../saturating/saturate.js';
import { factJson } from '../../asking/answer-json.js';
import { asNTriples } from '../../sources/files/writers/n-triples.js';
import type { Dictionary } from '../../terms/dictionary.js';
import { count } from '../../wording.js';
import { commandWithSources, openFrom } from '../common-options.js';
import { probability } from '../option-values.js';
import { withOptions } from '../shared-options.js';
import { refuseToOverwrite, withOutput, writeAll } from '../output.js';
import { conclude, note, showContradictions, showWritten } from '../terminal.js';
import type { SaturateOptions } from '../../library/api.js';
import { DlgpPrinter } from '../../rules/print-dlgp.js';
import { triple } from '../../rules/rule.js';
import type { Workspace } from '../../sources/workspace.js';
import type { SparkOptions } from './saturate-on-spark.js';

interface Options extends SparkOptions {
  readonly format: 'nt' | 'dlgp' | 'parquet';
  readonly chase?: SaturateOptions['chase'];
  readonly threshold?: number;
  readonly maxBranches?: number;
}

export function saturateCommand(): Command {
  return commandWithSources(
    'saturate',
    'Write all that follows from the local data, as N-Triples.',
    '-d data.ttl -r rdfs --new',
    (command) =>
      withOptions(command, 'maxBranches')
        .option('--new', 'write only the derived facts')
        .option('--generalised', 'keep what RDF cannot say, such as a fact about a literal')
        .addOption(
          new Option('--format <format>', 'dlgp holds facts of more than two places; parquet is for Spark')
            .choices(['nt', 'dlgp', 'parquet'])
            .default('nt'),
        )
        .addOption(
          new Option('--chase <variant>', 'for existential rules (default: restricted)').choices([
            'restricted',
            'skolem',
          ]),
        )
        .option('--threshold <probability>', 'leave out the facts that are less likely', probability)
        .option('--spark <master>', 'run on Spark, such as local[2] or yarn, and write to the folder -o')
        .option('--emit <folder>', 'write the Spark job here, for others to submit')
        .argument('[spark-options...]', 'after --, for spark-submit')
        .action(dispatch),
  );
}

function jsonLines({ triples, probabilities }: Batch, terms: Dictionary): string[] {
  return triplesOf(triples).map(
    (fact, position) =>
      `${JSON.stringify({ ...factJson(terms.quad(fact)), probability: probabilities?.[position] })}\n`,
  );
}

/** One statement, because a variable in DLGP stands for one node only within its statement. */
async function dlgpText(
  batches: AsyncIterable<Batch>,
  outcome: Outcome,
  { store, prefixes }: Workspace,
): Promise<string[]> {
  const printer = new DlgpPrinter(store.terms, prefixes);
  const atoms: string[][] = [];
  for await (const { triples } of batches)
    atoms.push(triplesOf(triples).map((fact) => printer.atom(triple(...fact))));
  const all = [...atoms.flat(), ...outcome.tuples.map((atom) => printer.atom(atom))];
  return [
    printer.declarations,
    ...all.map((atom, position) => `${atom}${position < all.length - 1 ? ',' : '.'}\n`),
  ];
}

async function dispatch(sparkOptions: string[], options: Options, command: Command): Promise<void> {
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

async function saturate(options: Options): Promise<void> {
  const samewise = await openFrom(options);
  const { store, prefixes, rules } = samewise.workspace;
  refuseToOverwrite([options.output], samewise.setup, options.snapshot);
  const outcome = newOutcome();
  let facts = 0;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of samewise.closure(
      { ...options, onlyNew: options.new, ...(options.format === 'dlgp' && { generalised: true }) },
      outcome,
    )) {
      facts += batch.triples.length / 3;
      yield batch;
    }
  }
  await withOutput(options.output, async (write) => {
    if (options.json)
      for await (const batch of batches()) await writeAll(jsonLines(batch, store.terms), write);
    else if (options.format === 'dlgp')
      await writeAll(await dlgpText(batches(), outcome, samewise.workspace), write);
    else
      for await (const chunk of asNTriples(withAnnotations(batches(), store.terms), store.terms))
        await write(chunk);
  });
  if (outcome.contradictions > 0 && rules.some(({ isConstraint }) => isConstraint)) {
    throw (await import('../../existential/strategies.js')).inconsistency(samewise.workspace);
  }
  showContradictions(outcome, prefixes);
  if (options.format === 'dlgp') facts += outcome.tuples.length;
  else if (outcome.tuples.length > 0)
    note(
      `Left out ${count(outcome.tuples.length, 'fact')} of more than two places; --format dlgp keeps them.`,
    );
  showWritten(facts, outcome.leftOut, options.new);
  conclude(outcome.gaps.length === 0, outcome.gaps);
}
