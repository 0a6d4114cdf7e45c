import type { Command } from 'commander';
import { reportText } from '../../checking/index.js';
import { refuseToOverwrite } from '../../library/index.js';
import { count } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { withOutput } from '../output.js';
import { conclude, note } from '../terminal.js';

export function checkCommand(): Command {
  return commandWithSources(
    'check',
    'Try each endpoint, and tell whether the rules fit the data.',
    '-c samewise.yaml',
    (command) => command.action(check),
  );
}

async function check(options: CommonOptions): Promise<void> {
  const samewise = await openFrom(options);
  refuseToOverwrite([options.output], samewise.setup, options.snapshot);
  const report = await samewise.check();
  await withOutput(options.output, (write) =>
    write(options.json ? `${JSON.stringify(report)}\n` : reportText(report, samewise.workspace.prefixes)),
  );
  const own = report.rules.filter(({ ruleSet }) => !ruleSet);
  const problems = count(own.flatMap((rule) => rule.problems).length, 'problem');
  const doubts = own.flatMap((rule) => rule.doubts).length;
  note(`${problems} in ${count(own.length, 'rule')}${doubts > 0 ? `, and ${count(doubts, 'doubt')}` : ''}.`);
  const failures = report.endpoints.flatMap(({ name, failure }) => (failure ? [`${name}: ${failure}`] : []));
  conclude(failures.length === 0, failures);
}
