import { type Command, Option } from 'commander';
import { rewritingsText } from '../../existential/index.js';
import { refuseToOverwrite } from '../../library/index.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { withOutputs } from '../output.js';
import { conclude } from '../terminal.js';
import { readQuery } from './query.js';

interface Options extends CommonOptions {
  readonly format: 'dlgp' | 'sparql';
}

export function rewriteCommand(): Command {
  return commandWithSources(
    'rewrite',
    'Rewrite queries so that they need no rules.',
    'queries.dlgp -r ontology.owl --format sparql',
    (command) =>
      command
        .argument('<file>', 'conjunctive queries in DLGP, or one in SPARQL')
        .addOption(new Option('--format <format>').choices(['dlgp', 'sparql']).default('dlgp'))
        .action(rewrite),
  );
}

async function rewrite(argument: string, options: Options): Promise<void> {
  const { text, name } = await readQuery(argument);
  // A DLGP file may hold the rules beside its queries.
  const holdsRules = name !== undefined && name !== '-' && /\.dlg?p$/i.test(name);
  const samewise = await openFrom(
    holdsRules ? { ...options, rules: [...(options.rules ?? []), name] } : options,
  );
  refuseToOverwrite([options.output], samewise.setup, name, options.snapshot);
  const rewritings = await withOutputs(
    () => samewise.rewrite(text, { name }),
    [
      options.output ?? '-',
      (all): string[] => rewritingsText(all, options.format, Boolean(options.json), samewise.workspace),
    ],
  );
  conclude(
    rewritings.every(({ complete }) => complete),
    [...new Set(rewritings.flatMap(({ warnings }) => warnings))],
  );
}
