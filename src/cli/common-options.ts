/** The options that all commands share, and the library instance that they describe. */
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { POSITIVE } from '../calls/options.js';
import { SamewiseError } from '../errors.js';
import { Instance, type OpenOptions, optionsAmong, setUp } from '../library/index.js';
import { moduleSaver } from '../modules/index.js';
import { decisionsFileFor } from '../reviewing/index.js';
import { type ImportFlags, parserOf, repeated } from './flags.js';
import { warn } from './terminal.js';

const DEFAULT_CONFIGS = ['samewise.yaml', 'samewise.yml', 'samewise.json'];

export interface CommonOptions extends Pick<
  OpenOptions,
  'config' | 'snapshot' | 'timeout' | 'offline' | 'lenient' | 'remoteContexts' | 'contact' | 'decisions'
> {
  readonly data?: string[];
  readonly sheet?: string;
  readonly rules?: string[];
  readonly endpoint?: string[];
  readonly language?: string[];
  readonly cache?: string;
  readonly provenance?: string;
  readonly output?: string;
  readonly json?: boolean;
}

/** `declare` adds the command's own arguments and options, which its help lists first. */
export function commandWithSources(
  name: string,
  description: string,
  example: string,
  declare: (command: Command) => Command,
): Command {
  const command = declare(new Command(name).description(description))
    .optionsGroup('Common options:')
    .option('-c, --config <file>', 'the configuration (default: samewise.yaml, if there is one)')
    .option('-d, --data <file>', 'RDF, CSV, .xlsx or .ods, or - for standard input; repeatable', repeated)
    .option('--sheet <name>', 'the sheet of a --data workbook, by name or number')
    .option('-r, --rules <file>', 'a rule file, web, rdfs or owl-rl; repeatable', repeated)
    .option(
      '-e, --endpoint <url>',
      'a SPARQL endpoint, dbpedia, wikidata or an RDF file; repeatable',
      repeated,
    )
    .option('--snapshot <file>', 'load what "compile" made, in place of the data and rules')
    .option('--decisions <file>', 'review decisions (default: samewise.decisions.jsonl)');
  return withCommonOptions(command).addHelpText('after', `\nExample:\n  samewise ${name} ${example}`);
}

/** Those that name no source. */
export function withCommonOptions(command: Command): Command {
  return command
    .option('--language <tag>', 'a language tag for joins to ignore; repeatable', repeated)
    .option('--timeout <seconds>', 'for one request (default: 60)', parserOf(POSITIVE))
    .option('--cache <directory>', 'keep whole responses across runs')
    .option('--offline', 'answer from the cache alone')
    .option('--contact <address>', 'an email address or URL for the User-Agent')
    .option('--lenient', 'skip and count bad lines of data')
    .option('--remote-contexts', 'let JSON-LD fetch remote contexts')
    .option('-o, --output <file>', 'write here, whole or not at all')
    .option('--json', 'write JSON');
}

/** Proofs cite an endpoint by this name, so it leaves out what may be secret. */
const endpointName = (address: string): string => address.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/s, '');

function dataFrom({ data, sheet }: CommonOptions): OpenOptions['data'] {
  if (sheet === undefined) return data;
  if (data) return data.map((file) => (/\.dlg?p$/i.test(file) ? file : { file, sheet }));
  const hint = 'In a configuration, give the data entry a "sheet" key.';
  throw new SamewiseError('invalid-argument', '--sheet needs a workbook given with --data', hint);
}

export function openOptionsFrom(options: CommonOptions, needsSources: boolean = true): OpenOptions {
  const {
    data,
    rules,
    endpoint = [],
    language,
    snapshot,
    timeout,
    cache,
    offline,
    contact,
    lenient,
    remoteContexts,
  } = options;
  const config = options.config ?? DEFAULT_CONFIGS.find((file) => existsSync(file));
  if (
    needsSources &&
    !config &&
    !options.provenance &&
    !data &&
    !rules &&
    !snapshot &&
    endpoint.length === 0
  ) {
    const hint =
      'Give --config, --data and --rules, or an endpoint such as -e dbpedia. "samewise init" writes a starter.';
    throw new SamewiseError(
      'invalid-config',
      'there is no samewise.yaml here, and no data or rules are given',
      hint,
    );
  }
  const names = endpoint.map(endpointName);
  const named = endpoint.map(
    (address, position) =>
      [
        names.indexOf(names[position]!) < position
          ? `${names[position]} (${position + 1})`
          : names[position]!,
        address,
      ] as const,
  );
  const sources = {
    config,
    data: dataFrom(options),
    rules,
    endpoints: Object.fromEntries(named),
    languages: language,
    decisions: options.decisions ?? (config ? undefined : decisionsFileFor(DEFAULT_CONFIGS[0]!)),
    snapshot,
  };
  return { ...sources, timeout, cache, offline, contact, lenient, remoteContexts, onWarning: warn };
}

export async function openFrom(options: CommonOptions, needsSources?: boolean): Promise<Instance> {
  return new Instance(await setUp(openOptionsFrom(options, needsSources)), true);
}

/** Checks the folder of `--save-module` now, and gives the function that fills it. */
export function moduleSaverFor(
  { setup }: Instance,
  { saveModule, snapshot }: CommonOptions & ImportFlags,
): ReturnType<typeof moduleSaver> {
  const decisions = setup.decisions.size > 0 ? setup.decisions.file : undefined;
  return moduleSaver(saveModule, setup, { snapshot, decisions, options: optionsAmong(setup.settings) });
}
