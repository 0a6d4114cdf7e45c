import { Command, CommanderError } from 'commander';
import { messageOf, SamewiseError } from '../errors.js';
import { VERSION } from '../package.js';
import { analyzeCommand } from './commands/analyze.js';
import { askCommand } from './commands/ask.js';
import { checkCommand } from './commands/check.js';
import { compileCommand } from './commands/compile.js';
import { initCommand } from './commands/init.js';
import { learnCommand } from './commands/learn.js';
import { linkCommand } from './commands/link.js';
import { matchCommand } from './commands/match.js';
import { moduleCommand } from './commands/module.js';
import { queryCommand } from './commands/query.js';
import { rewriteCommand } from './commands/rewrite.js';
import { saturateCommand } from './commands/saturate.js';
import { serveCommand } from './commands/serve.js';
import { EXIT, note } from './terminal.js';

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (error instanceof SamewiseError) {
    note(`error: ${error.message} [${error.code}]`, ...error.hint.split('\n').map((line) => `  ${line}`));
    return EXIT.error;
  }
  note(
    `error: ${messageOf(error)}`,
    '  This is a fault in samewise. Please report it, with the output under SAMEWISE_DEBUG=1.',
  );
  if (process.env.SAMEWISE_DEBUG) console.error(error);
  return EXIT.error;
}

export function program(): Command {
  const root = new Command('samewise')
    .description('Decide whether two URIs are the same entity, with a proof.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for the usage.')
    .addHelpText(
      'after',
      '\nExample:\n  samewise match people.xlsx --to dbpedia -o linked.xlsx\n\nExit status: 0 done, 1 error, 2 wrong usage, 3 done but incomplete.',
    );
  const commands = [
    matchCommand,
    askCommand,
    linkCommand,
    learnCommand,
    compileCommand,
    saturateCommand,
    queryCommand,
    moduleCommand,
    rewriteCommand,
    analyzeCommand,
    serveCommand,
    checkCommand,
    initCommand,
  ];
  for (const command of commands) root.addCommand(command().copyInheritedSettings(root));
  return root;
}

/** Sets `process.exitCode`, unless all went well. */
export async function run(args: readonly string[]): Promise<void> {
  try {
    await program().parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  }
}
