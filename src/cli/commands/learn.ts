import type { Command } from 'commander';
import type { LearnOptions } from '../../library/api.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { numberWhere, probability } from '../option-values.js';
import { withOptions } from '../shared-options.js';
import { refuseToOverwrite, withOutput } from '../output.js';
import { conclude, costText, note, scoreText, showProgress } from '../terminal.js';

type Options = CommonOptions & LearnOptions;

export function learnCommand(): Command {
  return commandWithSources(
    'learn',
    'Fit the weights of the rules, and the threshold, to true links.',
    '--gold gold.csv -o fitted.srl',
    (command) =>
      withOptions(command, 'class', 'from', 'to', 'oneToOne', 'partialGold', 'provenance', 'maxBranches')
        .option('--gold <file>', 'true links, in any format of "link" (default: the review decisions)')
        .option('--train <share>', 'of the gold to fit on; the rest is held out (default: 0.3)', probability)
        .option(
          '--seed <number>',
          'chooses that share (default: 1)',
          numberWhere(Number.isInteger, 'a whole number'),
        )
        .action(learn),
  );
}

async function learn(options: Options): Promise<void> {
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output], samewise.setup, options.gold, options.provenance, options.snapshot);
  const { weights, threshold, training, heldOut, complete, warnings, stats } = await withOutput(
    options.output,
    async (write) => {
      const learned = await samewise.learn({ ...options, onProgress: showProgress });
      await write(options.json ? `${JSON.stringify(learned)}\n` : learned.rules);
      return learned;
    },
  );
  for (const [rule, weight] of Object.entries(weights)) note(`${weight.toFixed(3)}  ${rule}`);
  note(
    `threshold ${threshold}; ${costText(stats)}.`,
    `training: ${scoreText(training)}`,
    `held out: ${scoreText(heldOut)}`,
  );
  conclude(complete, warnings);
}
