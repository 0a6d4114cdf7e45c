import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RowDecision, RowPage } from '../../../src/web/review-protocol.js';
import { ROOT, shared, workFolder } from '../../folders.js';
import { Random } from '../../random.js';
import { startSamewise } from '../../servers/samewise.js';
import { linesOf, measureOurs, SEED } from '../measure.js';
import { agree, seconds, table, target } from '../report.js';

const ROWS_OF_EACH_KIND = 40;
const CONFIG = ['--config', 'fitted.yaml'];

function fitted(): string {
  const folder = workFolder('bench', 'review');
  for (const source of [join(ROOT, 'configs/historical-50k'), shared('data/historical-50k')])
    cpSync(source, folder, { recursive: true });
  rmSync(join(folder, 'fitted.decisions.jsonl'), { force: true });
  measureOurs(folder, 'learn', '-o', 'fitted.srl');
  const configuration = readFileSync(join(folder, 'samewise.yaml'), 'utf8');
  writeFileSync(join(folder, 'fitted.yaml'), configuration.replace('rules.srl', 'fitted.srl'));
  return folder;
}

export async function run(): Promise<void> {
  if (!existsSync(shared('data/historical-50k')))
    return console.log('\nhistorical-50k is not in ../shared/data, and is left out.');
  const folder = fitted();
  const link = measureOurs(folder, 'link', ...CONFIG);
  const server = await startSamewise(folder, ...CONFIG);
  const times = new Map<string, number[]>();
  let exported: string;
  try {
    const request = async (path: string, body?: object): Promise<Response> => {
      const post = {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      };
      const response = await fetch(new URL(`/api/review/${path}`, server.url), body && post);
      if (!response.ok) throw new Error(await response.text());
      return response;
    };
    const page = async (query: string): Promise<RowPage> =>
      (await request(`rows?${query}`)).json() as Promise<RowPage>;
    const decide = async (decision: RowDecision): Promise<void> => {
      const start = performance.now();
      await (await request('decide', decision)).json();
      times.set(decision.action, [...(times.get(decision.action) ?? []), performance.now() - start]);
    };
    const { rows: open } = await page(`limit=${2 * ROWS_OF_EACH_KIND}`);
    for (const [at, { iri: row, candidates }] of open.entries())
      await decide(
        at % 2 === 0 ? { row, action: 'accept', candidate: candidates[0]!.iri } : { row, action: 'none' },
      );
    const random = new Random(SEED);
    const { total } = await page('status=linked&limit=0');
    for (let step = 0; step < ROWS_OF_EACH_KIND; step++) {
      const { rows } = await page(`status=linked&limit=1&offset=${random.between(0, total - 1000)}`);
      await decide({ row: rows[0]!.iri, action: 'take-out' });
    }
    for (const { iri: row } of open.slice(0, ROWS_OF_EACH_KIND)) await decide({ row, action: 'undo' });
    exported = await (await request('export?format=nt')).text();
  } finally {
    await server.stop();
  }
  agree('the server', linesOf(measureOurs(folder, 'link', ...CONFIG).output), exported.trimEnd().split('\n'));

  const quantile = (all: readonly number[], share: number): number =>
    all.toSorted((one, other) => one - other)[Math.floor(share * (all.length - 1))]!;
  const shareOf = (milliseconds: number): number => milliseconds / (1000 * link.seconds);
  const shareText = (milliseconds: number): string => `1/${Math.round(1 / shareOf(milliseconds))}`;
  table(
    `historical-50k, where link takes ${seconds(link.seconds)}`,
    ['Decision', 'Median', 'Mean', 'Slowest', 'Median over `link`'],
    Array.from(times, ([action, all]) => [
      `\`${action}\``,
      ...[quantile(all, 0.5), all.reduce((sum, time) => sum + time) / all.length, quantile(all, 1)].map(
        (time) => `${Math.round(time)} ms`,
      ),
      shareText(quantile(all, 0.5)),
    ]),
  );
  const slowest = Math.max(...Array.from(times.values(), (all) => quantile(all, 0.5)));
  target("each median under a hundredth of link's time", shareText(slowest), shareOf(slowest) < 0.01);
}
