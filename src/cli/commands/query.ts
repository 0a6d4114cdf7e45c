import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { type Command, Option } from 'commander';
import { type Given, pick } from '../../calls/options.js';
import { costText, importLines } from '../../calls/totals.js';
import { refuseToOverwrite } from '../../library/index.js';
import { QUERY_OPTIONS, RESULT_FORMATS, type ResultFormat, resultText } from '../../querying/index.js';
import { readText } from '../../sources/files/text/lines.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { IMPORT_FLAGS, type ImportFlags, withOptions } from '../flags.js';
import { withOutputs } from '../output.js';
import { conclude, note, showSubquery, warn } from '../terminal.js';

interface Options extends CommonOptions, ImportFlags, Given<typeof QUERY_OPTIONS> {
  readonly format?: ResultFormat;
}

export function queryCommand(): Command {
  return commandWithSources(
    'query',
    'Answer a SPARQL query under the rules.',
    "'SELECT ?x { ?x a foaf:Agent }' -d data.ttl -r rdfs",
    (command) =>
      withOptions(command, QUERY_OPTIONS, pick(IMPORT_FLAGS, 'saveImports', 'trace'))
        .argument('<query>', 'SELECT, ASK, CONSTRUCT or a DLGP query, as text or a file')
        .addOption(
          new Option('--format <format>', "(default: by the output's extension, or table)").choices(
            RESULT_FORMATS,
          ),
        )
        .action(query),
  );
}

/** An argument is a file if there is one of that name, or if it could not be a query. */
export async function readQuery(
  argument: string,
): Promise<{ text: string; name?: string; baseIri?: string }> {
  if (/[{(<]|:-|^\s*(SELECT|ASK|CONSTRUCT|DESCRIBE)\s/i.test(argument) && !existsSync(argument))
    return { text: argument };
  return {
    text: await readText({ file: argument }, warn),
    name: argument,
    baseIri: pathToFileURL(argument).href,
  };
}

/** A table shortens IRIs by the query's own prefixes too. */
function withDeclared(prefixes: Prefixes, text: string): Prefixes {
  for (const [, prefix, namespace] of text.matchAll(/\bPREFIX\s+([^\s:]*):\s*<([^>]*)>/gi))
    prefixes.offer(prefix!, namespace!);
  return prefixes;
}

async function query(argument: string, options: Options): Promise<void> {
  const { text, ...origin } = await readQuery(argument);
  const samewise = await openFrom(options);
  const { output, saveImports } = options;
  refuseToOverwrite([output, saveImports], samewise.setup, origin.name, options.snapshot);
  const format =
    options.format ??
    (options.json ? 'json' : RESULT_FORMATS.find((name) => output?.toLowerCase().endsWith(`.${name}`))) ??
    'table';
  const { complete, warnings, stats } = await withOutputs(
    () =>
      samewise.query(text, {
        ...origin,
        method: options.method,
        onSubquery: options.trace ? showSubquery : undefined,
      }),
    [
      output ?? '-',
      (result): Promise<Iterable<string>> =>
        resultText(result, format, withDeclared(samewise.workspace.prefixes, text)),
    ],
    [saveImports, ({ imports }): Iterable<string> => importLines(imports)],
  );
  if (samewise.workspace.endpoints.length > 0) note(`${costText(stats)}.`);
  conclude(complete, warnings);
}
