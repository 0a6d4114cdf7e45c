import type { Argument, Command, Option } from 'commander';
import { fact, requiring } from './facts.js';

/** A check is code, so it is reported by which of these it lets through. */
export const SAMPLE_NUMBERS: readonly number[] = [-1, 0, 0.5, 1, 2.5, 1000];

function valuesOf(input: Argument | Option): string[] {
  if (input.argChoices) return input.argChoices.map((choice) => JSON.stringify(choice));
  const accepts = (text: string): boolean => {
    try {
      input.parseArg?.(text, undefined);
      return true;
    } catch {
      return false;
    }
  };
  const numbers = SAMPLE_NUMBERS.map(String).filter(accepts);
  return accepts('text') || numbers.length === 0 ? ['string'] : numbers.map((each) => `"${each}"`);
}

function isRepeatable(option: Option): boolean {
  try {
    return (
      option.variadic || Array.isArray(option.parseArg?.<unknown>(option.argChoices?.[0] ?? '1', undefined))
    );
  } catch {
    return false;
  }
}

function optionFacts(command: string, option: Option): string[] {
  const path = `${command} ${option.long ?? option.short}`;
  // Most defaults belong to the library, and the help only tells them.
  const standard: unknown = option.defaultValue ?? /\(default: ([^\s)]+)\)/.exec(option.description)?.[1];
  const traits = {
    short: option.long && option.short,
    default:
      typeof standard === 'object' ? JSON.stringify(standard) : (standard as string | undefined)?.toString(),
    environment: option.envVar,
    repeatable: isRepeatable(option) ? 'yes' : undefined,
  };
  return [
    ...(option.required ? [] : [fact('in', path, 'no value')]),
    ...(option.required || option.optional ? valuesOf(option) : []).map((value) => fact('in', path, value)),
    ...Object.entries(traits).flatMap(([trait, value]) =>
      value ? [fact('has', `${path} ${trait}`, value)] : [],
    ),
  ];
}

export function commandFacts(command: Command, path: string = command.name()): string[] {
  const { registeredArguments, options, commands } = command;
  const required = [
    ...registeredArguments.flatMap((argument, at) => (argument.required ? [`argument ${at + 1}`] : [])),
    ...options.filter(({ mandatory }) => mandatory).map(({ long }) => long!),
  ];
  return [
    fact('in', path, requiring(required)),
    ...command.aliases().map((alias) => fact('has', `${path} alias`, alias)),
    ...registeredArguments.flatMap((argument, at) => {
      const place = `${path} argument ${at + 1}`;
      return [
        ...valuesOf(argument).map((value) => fact('in', place, value)),
        ...(argument.variadic ? [fact('has', `${place} repeatable`, 'yes')] : []),
        ...(argument.defaultValue ? [fact('has', `${place} default`, String(argument.defaultValue))] : []),
      ];
    }),
    ...options.flatMap((option) => optionFacts(path, option)),
    ...commands.flatMap((each) => commandFacts(each, `${path} ${each.name()}`)),
  ];
}
