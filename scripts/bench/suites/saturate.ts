import { grouped } from '../../../src/wording.js';
import { measure, measureOurs, type Run, SEED } from '../measure.js';
import { rdfAnswers, REASONERS } from '../peers/reasoners.js';
import { agree, comparison, fasterBy, target } from '../report.js';
import { catalogue } from '../workloads/catalogue.js';
import { deepHierarchy, transitiveClosure } from '../workloads/graphs.js';
import type { Workload } from '../workloads/workload.js';

export const saturation = (workload: Workload): Run =>
  measureOurs(workload.folder, 'saturate', '--new', '-r', 'rules.srl', ...workload.dataOptions);

function race(title: string, workload: Workload, factors: Readonly<Record<string, number>>): Run {
  const ours = saturation(workload);
  const answers = rdfAnswers(ours.output);
  const peers = REASONERS.map((reasoner): [string, Run | string] => {
    const command = reasoner.command(workload);
    const run = command && measure(command, workload.folder);
    if (run && !run.failure) agree(reasoner.name, answers, reasoner.answers(run.output, workload));
    return [reasoner.name, run ?? 'not installed'];
  });
  comparison(`${title}: ${grouped(workload.size)} facts, ${grouped(answers.length)} derived`, [
    ['samewise', ours],
    ...peers,
  ]);
  for (const [name, run] of peers) if (factors[name]) fasterBy(factors[name], ours, name, run);
  return ours;
}

export function run(): void {
  const { megabytes } = race('Catalogue', catalogue(200_000, SEED).workload, { clingo: 3, 'N3.js': 5 });
  target('at most 600 MB', `${Math.round(megabytes)} MB`, megabytes <= 600);
  race('Transitive closure', transitiveClosure(1000, 5000, SEED), { clingo: 1, 'N3.js': 1 });
  race('Class hierarchy', deepHierarchy(100_000), { clingo: 1, 'N3.js': 1 });
}
