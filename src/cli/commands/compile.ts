import type { Command } from 'commander';
import { writeAll } from '../../calls/writing.js';
import { ruleTexts } from '../../compiling/index.js';
import { refuseToOverwrite } from '../../library/index.js';
import { count } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { withOutput } from '../output.js';
import { note } from '../terminal.js';

interface Options extends CommonOptions {
  readonly print?: boolean;
}

export function compileCommand(): Command {
  return commandWithSources(
    'compile',
    'Precompile the data and rules into a snapshot.',
    '-o catalogue.snapshot',
    (command) => command.option('--print', 'show the partially instantiated rules, as SRL').action(compile),
  );
}

async function compile(options: Options, command: Command): Promise<void> {
  if (options.output === undefined && !options.print)
    command.error('error: give -o FILE for the snapshot, or --print');
  const samewise = (await openFrom(options)).undecided();
  refuseToOverwrite([options.output], samewise.setup);
  const { store, propagation } = await samewise.precompile(options.output, {});
  const facts = [...store.properties.values()].reduce((sum, { size }) => sum + size, 0);
  const residualRules = propagation.residualRules.length;
  if (options.print)
    await withOutput(undefined, (write) => writeAll(ruleTexts(propagation, samewise.workspace), write));
  else if (options.json) console.log(JSON.stringify({ facts, residualRules }));
  note(`Compiled ${count(facts, 'fact')} and ${count(residualRules, 'residual rule')}.`);
}
