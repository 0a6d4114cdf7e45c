import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { open } from '../../src/index.js';
import { spawned } from '../support/command.js';
import { folder } from '../support/folder.js';
import { have, ROOT, shared } from '../support/needs.js';
import { nobel } from '../support/nobel.js';
import { server } from '../support/servers.js';

const config = (...parts: string[]) => join(ROOT, 'configs', ...parts);

describe.runIf(have('shared'))('the rule sets in configs give the figures in the docs', () => {
  test('DBLP and ACM, and the fitted rules give the same links again', async () => {
    const path = folder();
    for (const source of [config('dblp-acm'), shared('data/dblp-acm')])
      cpSync(source, path(), { recursive: true });
    const gold = ['--gold', 'DBLP-ACM_perfectMapping.csv'];
    const { training, heldOut, threshold, rules } = JSON.parse(
      (await spawned(['learn', ...gold, '--json'], { cwd: path() })).stdout,
    );
    expect(training.correct + training.missed).toBeLessThanOrEqual(0.3 * 2224);
    expect(heldOut).toMatchObject({ correct: 1539, wrong: 1, missed: 18 });
    path('rules.srl', rules);
    const { stderr } = await spawned(['link', ...gold, '--threshold', String(threshold)], { cwd: path() });
    expect(stderr).toContain(
      `${(training.correct + heldOut.correct).toLocaleString('en')} correct, ${training.wrong + heldOut.wrong} wrong`,
    );
  });

  test('the Nobel laureates, through an endpoint', async () => {
    const { url } = await server(answering(oxigraph(readFileSync(nobel('dbpedia.nt'), 'utf8'))));
    const opened = await open({
      config: config('nobel-uncertain/samewise.yaml'),
      data: [nobel('nobel.nt')],
      endpoints: { dbpedia: { url, entities: ['dbr:'] } },
    });
    expect(await opened.learn({ gold: nobel('gold.nt') })).toMatchObject({
      complete: true,
      heldOut: { correct: 160, wrong: 0, missed: 0 },
    });
  });

  test('DBpedia and YAGO, by chaining and in one pass', async () => {
    const file = (name: string) => shared('data/openea-dbpedia-yago', `${name}.nt`);
    const score = async (text: string) => {
      const opened = await open({
        data: ['dbpedia', 'yago', 'fold1-train'].map(file),
        rules: [config('dbpedia-yago/shapes.srl'), { text }],
      });
      return (await opened.link({ gold: file('fold1-test'), partialGold: true })).score;
    };
    const chaining = readFileSync(config('dbpedia-yago/chaining.srl'), 'utf8');
    const onePass = chaining
      .replace('{ ?a :candidate ?b }', '{ ?a :candidate ?b ; :seed ?b }')
      .replace(/^( {2}\?[ac]) :candidate/gm, '$1 :seed');
    const [chained, single] = [await score(chaining), await score(onePass)];
    expect([chained, single]).toMatchObject([{ correct: 4192, wrong: 20 }, { correct: 2023 }]);
    expect(chained.correct).toBeGreaterThanOrEqual(2 * single.correct);
    expect(chained.precision).toBeGreaterThanOrEqual(0.9);
  });
});
