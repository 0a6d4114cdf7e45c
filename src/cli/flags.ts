/** Flags, from the tables in which options are declared. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { FLAG, type Given, type Kind, type Table, TEXT } from '../calls/options.js';

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function parserOf<Value>(kind: Kind<Value>): (text: string, earlier?: Value) => Value {
  return (text, earlier) => {
    const value = kind.parse!(text, earlier);
    if (kind.accepts?.(value) === false) throw new InvalidArgumentError(`Give ${kind.wanted}.`);
    return value;
  };
}

/** A default only shows in the help. It is applied later, so that the configuration comes before it. */
export function withOptions(command: Command, ...tables: Table[]): Command {
  for (const [name, { flag, help, kind, default: usual }] of tables.flatMap((table) =>
    Object.entries(table),
  )) {
    const isShown = typeof usual === 'number' || typeof usual === 'string';
    const option = new Option(flag, isShown ? `${help} (default: ${usual})` : help);
    option.attributeName = (): string => name;
    if (option.negate) option.default(null);
    if (kind.choices) option.choices(kind.choices);
    else if (kind.parse) option.argParser(parserOf(kind));
    command.addOption(option);
  }
  return command;
}

/** For the commands that import facts. */
export const IMPORT_FLAGS = {
  saveImports: { flag: '--save-imports <file>', help: 'keep the imported facts, as N-Triples', kind: TEXT },
  saveModule: {
    flag: '--save-module <folder>',
    help: 'keep them with a configuration that needs no endpoint',
    kind: TEXT,
  },
  trace: { flag: '--trace', help: 'show the subqueries of each round', kind: FLAG },
} satisfies Table;

export type ImportFlags = Given<typeof IMPORT_FLAGS>;
