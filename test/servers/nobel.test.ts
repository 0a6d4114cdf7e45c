import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser as SparqlParser } from 'sparqljs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { answering, forwardTo, oxigraph } from '../../mocks/upstreams.js';
import { startFuseki } from '../../scripts/servers/fuseki.js';
import { startVirtuoso } from '../../scripts/servers/virtuoso.js';
import { open } from '../../src/index.js';
import { MAIN, spawned, start } from '../support/command.js';
import { folder } from '../support/folder.js';
import { have, ROOT } from '../support/needs.js';
import { linkTexts, nobel, nobelOptions, pairsIn } from '../support/nobel.js';
import { server } from '../support/servers.js';

const entities = ['dbr:'];

describe.runIf(have('shared', 'virtuoso-t'))('the Nobel laureates against DBpedia', () => {
  let virtuoso;
  let downloaded;

  beforeAll(async () => {
    virtuoso = await startVirtuoso([nobel('dbpedia.nt')]);
    const everything = await open({
      ...nobelOptions({ file: nobel('gold.nt'), predicates: [] }),
      data: [nobel('nobel.nt'), nobel('dbpedia.nt')],
    });
    const laureates = new Set(pairsIn(nobel('nobel.nt')).map(([subject]) => subject));
    downloaded = linkTexts({
      links: (await everything.link()).links.filter(({ left }) => laureates.has(left.value)),
    });
  });
  afterAll(() => virtuoso?.stop());

  async function expectDownloadedLinks(endpoint) {
    const found = await (
      await open(nobelOptions({ entities, ...endpoint }))
    ).link({ gold: nobel('gold.nt') });
    expect(found).toMatchObject({
      complete: true,
      warnings: [],
      conflicts: [],
      score: { correct: 204, wrong: 0 },
    });
    expect(linkTexts(found)).toEqual(downloaded);
    expect(found.stats.importedFacts).toBeLessThan(127_795 / 20);
  }

  test('the gold pairs are proved from few facts, which are those that the server sent', async () => {
    const sent = new Set();
    const proxy = await server(
      answering(async (query) => {
        const body = await forwardTo(virtuoso.url)(query);
        const patterns =
          new SparqlParser().parse(query).where.find(({ type }) => type === 'bgp')?.triples ?? [];
        for (const row of JSON.parse(body).results.bindings) {
          for (const { subject, predicate, object } of patterns)
            sent.add(JSON.stringify([row[subject.value], predicate.value, row[object.value]]));
        }
        return body;
      }),
    );
    const gold = pairsIn(nobel('gold.nt'));
    const { answers, stats } = await (await open(nobelOptions(proxy.url))).askAll(gold, { goal: 'same' });
    expect(answers.filter(({ verdict }) => verdict === 'same')).toHaveLength(204);
    expect(answers.every(({ complete }) => complete)).toBe(true);
    expect(stats).toEqual({ importedFacts: sent.size, requests: proxy.requests.length });
    expect(stats.importedFacts / gold.length).toBeLessThanOrEqual(13);
  });

  test('no mismatched pair is the same', async () => {
    const gold = pairsIn(nobel('gold.nt'));
    const mismatched = gold.map(([left], position) => [left, gold[(position + 7) % gold.length][1]] as const);
    const { answers } = await (await open(nobelOptions({ url: virtuoso.url, entities }))).askAll(mismatched);
    expect(new Set(answers.map(({ verdict, complete }) => `${verdict} ${complete}`))).toEqual(
      new Set(['unknown true']),
    );
  });

  test('link finds what a full download finds', () =>
    expectDownloadedLinks({ url: virtuoso.url, graph: 'http://dbpedia.org' }));

  test('link --to gives the links into DBpedia, with fewer requests and facts', async () => {
    const link = async (to?: string) =>
      (await open(nobelOptions({ url: virtuoso.url, entities }))).link({ to });
    const [whole, narrowed] = [await link(), await link('dbpedia')];
    expect(narrowed).toMatchObject({ complete: true, warnings: [] });
    expect(linkTexts(narrowed)).toEqual(
      downloaded.filter((link) => link.includes(' http://dbpedia.org/resource/')),
    );
    expect(narrowed.stats.requests).toBeLessThan(whole.stats.requests);
    expect(narrowed.stats.importedFacts).toBeLessThan(whole.stats.importedFacts / 2);
  });

  test.each([
    ['https://en.wikipedia.org/wiki/Niels_Bohr', 'same'],
    ['https://dbpedia.org/page/Niels_Bohr', 'same'],
    ['https://en.wikipedia.org/wiki/Niels_Henrik_David_Bohr', 'same'],
    ['dbr:Nils_Bohr', 'same'],
    [
      'https://ja.wikipedia.org/wiki/%E3%83%8B%E3%83%BC%E3%83%AB%E3%82%B9%E3%83%BB%E3%83%9C%E3%83%BC%E3%82%A2',
      'same',
    ],
    ['https://en.wikipedia.org/wiki/Aage_Bohr', 'unknown'],
    ['https://en.wikipedia.org/wiki/Ellen_Adler_Bohr', 'unknown'],
  ])("with no rules, %s and Wikidata's page on Niels Bohr are %s", async (address, verdict) => {
    const opened = await open({ endpoints: { dbpedia: virtuoso.url } });
    expect(await opened.ask(address, 'https://www.wikidata.org/wiki/Q7085')).toMatchObject({
      verdict,
      complete: true,
    });
  });

  test('and the same with a row cap of 50', async () => {
    const capped = await startVirtuoso([nobel('dbpedia.nt')], { maxRows: 50 });
    onTestFinished(capped.stop);
    await expectDownloadedLinks({ url: capped.url });
  });

  test('and on Oxigraph', async () => {
    await expectDownloadedLinks({
      url: (await server(answering(oxigraph(readFileSync(nobel('dbpedia.nt'), 'utf8'))))).url,
    });
  });

  test.runIf(have('java', 'mvn'))('and on Fuseki', async () => {
    const fuseki = await startFuseki(nobel('dbpedia.nt'));
    onTestFinished(fuseki.stop);
    await expectDownloadedLinks({ url: fuseki.url });
  });

  test('and with the laureates in an endpoint too', async () => {
    const own = await server(answering(oxigraph(readFileSync(nobel('nobel.nt'), 'utf8'))));
    const endpoints = {
      own: { url: own.url, entities: ['laureate:'] },
      dbpedia: { url: virtuoso.url, entities },
    };
    const opened = await open({ ...nobelOptions({}), data: [], endpoints });
    const { answers } = await opened.askAll(pairsIn(nobel('gold.nt')), { goal: 'same' });
    expect(answers.filter(({ verdict, complete }) => verdict === 'same' && complete)).toHaveLength(204);
    const found = await opened.link({ from: 'own' });
    expect(found.complete).toBe(true);
    expect(linkTexts(found)).toEqual(downloaded);
  });

  test('a module taken from it equals the one taken from its file', async () => {
    const properties = ['doctoralAdvisor', 'almaMater'].map((name) => `http://dbpedia.org/ontology/${name}`);
    const options = {
      roots: ['http://dbpedia.org/resource/Max_Born'],
      properties,
      depth: 3,
      direction: 'both',
      labels: true,
    } as const;
    const remote = await (await open({ endpoints: { dbpedia: virtuoso.url } })).boundedModule(options);
    const local = await (await open({ data: [nobel('dbpedia.nt')] })).boundedModule(options);
    expect(local.facts.length).toBeGreaterThan(500);
    expect([remote.complete, remote.facts]).toEqual([true, local.facts]);
  });

  test('a killed link resumes from its cache, and repeats no finished request', async () => {
    const path = folder();
    const KILLED_AT = 40;
    const proxy = await server((request, response) =>
      proxy.requests.length === KILLED_AT
        ? first.child.kill('SIGKILL')
        : answering(forwardTo(virtuoso.url))(request, response),
    );
    const endpoints = {
      dbpedia: { url: proxy.url, concurrency: 1, entities: ['http://dbpedia.org/resource/'] },
    };
    const config = {
      data: nobel('nobel.nt'),
      rules: join(ROOT, 'configs/nobel/rules.srl'),
      languages: ['en'],
      endpoints,
      cache: 'cache',
    };
    const args = [
      'link',
      '-c',
      path('samewise.json', JSON.stringify(config)),
      '-o',
      path('out/links.nt', 'earlier'),
    ];
    const first = start(process.execPath, [MAIN, ...args]);
    await first.ended;
    expect(readFileSync(path('out/links.nt'), 'utf8')).toBe('earlier');
    expect(readdirSync(path('cache/v1'))).not.toEqual([]);

    expect((await spawned(args)).status).toBe(0);
    expect(pairsIn(path('out/links.nt')).map((pair) => pair.join(' '))).toEqual(downloaded);
    const queries = proxy.requests.map(({ query }) => query);
    expect(
      queries.slice(KILLED_AT).filter((query) => queries.slice(0, KILLED_AT - 1).includes(query)),
    ).toEqual([]);
    expect((await spawned([...args, '--offline'])).stderr).toContain('in 0 requests');
  });
});
