import { type Command, Option } from 'commander';
import { analysisText } from '../../existential/index.js';
import { refuseToOverwrite } from '../../library/index.js';
import type { PictureFormat } from '../../sources/files/writers/pictures.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { withOutput } from '../output.js';

interface Options extends CommonOptions {
  readonly format: 'text' | 'json' | PictureFormat;
}

export function analyzeCommand(): Command {
  return commandWithSources(
    'analyze',
    'Tell which classes the rules are in, and whether reasoning ends.',
    '-r ontology.dlgp --format dot',
    (command) =>
      command
        .addOption(
          new Option('--format <format>').choices(['text', 'json', 'dot', 'mermaid']).default('text'),
        )
        .action(analyze),
  );
}

async function analyze(options: Options): Promise<void> {
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output], samewise.setup, options.snapshot);
  const analysis = await samewise.analyze();
  await withOutput(options.output, (write) =>
    write(analysisText(analysis, options.json ? 'json' : options.format)),
  );
}
