/** Options that several commands have, each worded once. */
import { type Command, Option } from 'commander';
import { probability, wholeNumber } from './option-values.js';

const OPTIONS = {
  class: (): Option => new Option('--class <class>', 'link only the entities of this class'),
  from: (): Option => new Option('--from <endpoint>', 'take the entities from this endpoint'),
  to: (): Option =>
    new Option('--to <target>', 'only the links into this endpoint, or to IRIs that begin so'),
  web: (): Option => new Option('--no-web', 'do not use the rule set "web" where there are no rules'),
  threshold: (): Option =>
    new Option('--threshold <probability>', 'at which a goal counts as proved (default: 0.5)').argParser(
      probability,
    ),
  oneToOne: (): Option => new Option('--one-to-one', 'give an entity one link into each other data set'),
  partialGold: (): Option =>
    new Option('--partial-gold', 'the gold is a sample: judge only the entities that it names'),
  provenance: (): Option =>
    new Option('--provenance <file>', 'use what "link --save-provenance" saved, and do not reason'),
  maxBranches: (): Option =>
    new Option('--max-branches <number>', "in a fact's provenance; 0 for no cap (default: 8)").argParser(
      wholeNumber,
    ),
  saveImports: (): Option => new Option('--save-imports <file>', 'keep the imported facts, as N-Triples'),
  saveModule: (): Option =>
    new Option('--save-module <folder>', 'keep them with a configuration that needs no endpoint'),
  trace: (): Option => new Option('--trace', 'show the subqueries of each round'),
};

export function withOptions(command: Command, ...names: (keyof typeof OPTIONS)[]): Command {
  return names.reduce((declared, name) => declared.addOption(OPTIONS[name]()), command);
}
