import type { Command } from 'commander';
import { LEARN_OPTIONS, learnedLines, type LearnOptions } from '../../learning/index.js';
import { refuseToOverwrite } from '../../library/index.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { withOptions } from '../flags.js';
import { withOutputs } from '../output.js';
import { conclude, note, showProgress, withClock } from '../terminal.js';

type Options = CommonOptions & LearnOptions;

export function learnCommand(): Command {
  return commandWithSources(
    'learn',
    'Fit the weights and the threshold. Models need no true links.',
    '-o fitted.srl',
    (command) => withOptions(command, LEARN_OPTIONS).action(learn),
  );
}

async function learn(options: Options): Promise<void> {
  const samewise = await withClock('reading', () => openFrom(options));
  const { output, gold, provenance, saveProvenance, snapshot } = options;
  refuseToOverwrite([output, saveProvenance], samewise.setup, gold, provenance, snapshot);
  const learned = await withOutputs(
    () => withClock('fitting', () => samewise.learn({ ...options, onProgress: showProgress })),
    [output ?? '-', (result): string[] => [options.json ? `${JSON.stringify(result)}\n` : result.rules]],
  );
  note(...learnedLines(learned));
  conclude(learned.complete, learned.warnings);
}
