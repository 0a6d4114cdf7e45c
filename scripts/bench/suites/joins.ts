/** Shapes of join, beside Nemo, and beside the last build that had one fixed order of atoms. */
import { grouped } from '../../../src/wording.js';
import { shared, workFolder } from '../../folders.js';
import { startVirtuoso } from '../../servers/virtuoso.js';
import { earlierBuild } from '../earlier-build.js';
import { type Command, inTurns, linesOf, measureOurs, type Run, samewise, SEED } from '../measure.js';
import { nemo, nemoRows } from '../peers/nemo.js';
import { localName, NEMO, rdfAnswers } from '../peers/reasoners.js';
import { agree, comparison, fasterBy, target, times } from '../report.js';
import { catalogue } from '../workloads/catalogue.js';
import { galen, GALEN_OUTPUTS, GALEN_SUBSUMPTIONS } from '../workloads/galen.js';
import { equivalenceClass, pointsTo, sameGeneration, triangles } from '../workloads/shapes.js';
import { NAMESPACE, type Workload } from '../workloads/workload.js';

const EARLIER = 'f8f583c';

interface Race {
  readonly title: string;
  readonly folder: string;
  readonly args: readonly string[];
  readonly nemo?: { readonly command: Command | undefined; readonly factor: number; answers(): string[] };
  /** How many times as fast as the earlier build it is to be. */
  readonly gain?: number;
}

function race({ title, folder, args, nemo: peer, gain = 1 / 1.1 }: Race): Run {
  const earlier = [process.execPath, earlierBuild(EARLIER), ...args];
  const commands = [samewise(...args), earlier, ...(peer?.command ? [peer.command] : [])];
  const [ours, before, theirs = 'not installed'] = inTurns(commands, folder) as [Run, Run, Run?];
  if (ours.failure) throw new Error(`${title}: ${ours.failure}\n${ours.stderr}`);
  const lines = linesOf(ours.output);
  if (!before.failure) agree(EARLIER, lines, linesOf(before.output));
  if (typeof theirs !== 'string' && !theirs.failure) agree('Nemo', rdfAnswers(ours.output), peer!.answers());
  comparison(`${title}: ${grouped(lines.length)} lines out`, [
    ['samewise', ours],
    [EARLIER, before],
    ...(peer ? [['Nemo', theirs] as const] : []),
  ]);
  fasterBy(Number(gain.toFixed(2)), ours, EARLIER, before);
  if (peer) fasterBy(peer.factor, ours, 'Nemo', theirs);
  return ours;
}

const saturating = ({ dataOptions }: Workload): string[] => [
  'saturate',
  '--new',
  '-r',
  'rules.srl',
  ...dataOptions,
];

function raceOn(title: string, workload: Workload, factor: number, gain?: number): Run {
  const peer = {
    command: NEMO.command(workload),
    factor,
    answers: (): string[] => NEMO.answers('', workload),
  };
  return race({ title, folder: workload.folder, args: saturating(workload), nemo: peer, gain });
}

function raceOnGalen(): void {
  const folder = galen();
  const name = (cell: string): string => (/^\d/.test(cell) ? `n${cell}` : localName(cell));
  const answers = (): string[] =>
    GALEN_OUTPUTS.flatMap((predicate) =>
      nemoRows(folder, predicate).map((row) =>
        row.length === 1 ? `type(${name(row[0]!)},${predicate})` : `${predicate}(${row.map(name).join()})`,
      ),
    );
  const { megabytes, output } = race({
    title: 'Galen',
    folder,
    args: ['saturate', '--new', '-r', 'rules.dlgp', '-d', 'facts.dlgp'],
    nemo: { command: nemo('program.rls', GALEN_OUTPUTS), factor: 2.5, answers },
  });
  const subsumptions = linesOf(output).filter((line) => line.includes('/mainSubClass> ')).length;
  if (subsumptions !== GALEN_SUBSUMPTIONS) throw new Error(`Galen has ${subsumptions} subsumptions`);
  target('at most 150 MB', `${Math.round(megabytes)} MB`, megabytes <= 150);
}

function raceOnTriangles(): void {
  const small = raceOn('Triangles', triangles(100_000, SEED), 0.5);
  const workload = triangles(1_000_000, SEED);
  const { seconds } = measureOurs(workload.folder, ...saturating(workload));
  const growth = seconds / small.seconds;
  target('ten times the edges take at most 15× the time', times(growth), growth <= 15);
}

async function raceOnVirtuoso(): Promise<void> {
  const { workload } = catalogue(20_000, SEED);
  const server = await startVirtuoso([workload.path('remote.nt')]);
  try {
    const sources = ['-d', 'local.nt', '-r', 'rules.srl', '-e', server.url];
    const args = ['link', '--class', `${NAMESPACE}physicalPerson`, ...sources];
    // The server's first run takes twice as long as any later one.
    measureOurs(workload.folder, ...args);
    console.log(
      `\n${race({ title: 'link against Virtuoso', folder: workload.folder, args, gain: 2 }).stderr.trim()}`,
    );
  } finally {
    await server.stop();
  }
}

export async function run(): Promise<void> {
  raceOn('Catalogue', catalogue(200_000, SEED).workload, 3.3);
  raceOnGalen();
  raceOnTriangles();
  raceOn('Points-to', pointsTo(2000, 3300, SEED), 2, 3);
  raceOn('One class of 800', equivalenceClass(800, SEED), 2, 10);
  raceOn('Same generation', sameGeneration(5000, SEED), 2);
  const owl = ['saturate', '-r', 'owl-rl', '-d', shared('data/nobel-dbpedia/dbpedia.nt')];
  race({ title: 'owl-rl on nobel-dbpedia', folder: workFolder('bench', 'nobel'), args: owl, gain: 4 });
  await raceOnVirtuoso();
}
