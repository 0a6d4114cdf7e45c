import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serve } from '../../mocks/loopback.js';
import { answering, forwardTo } from '../../mocks/upstreams.js';
import { withWikidataSearch } from '../../mocks/wikidata-search.js';
import { startBlazegraph } from '../../scripts/servers/blazegraph.js';
import { open } from '../../src/index.js';
import { have, ROOT, shared } from '../support/needs.js';
import { linkTexts, nobel } from '../support/nobel.js';

const scientists = (file: string) => shared('data/wikidata-scientists', file);

describe.runIf(have('shared', 'java', 'mvn'))('the Nobel laureates against Wikidata', () => {
  let blazegraph, wikidata, gold: [string, string][];

  beforeAll(async () => {
    blazegraph = await startBlazegraph([scientists('wikidata.nt')]);
    wikidata = await serve(answering(withWikidataSearch(forwardTo(blazegraph.url))));
    gold = [...readFileSync(scientists('gold.csv'), 'utf8').matchAll(/^(\d+),(\S+)/gm)].map(
      ([, id, item]) => [`http://data.nobelprize.org/resource/laureate/${id}`, item],
    );
  });
  afterAll(() => Promise.all([wikidata?.stop(), blazegraph?.stop()]));

  const opened = (options = {}) =>
    open({
      config: join(ROOT, 'configs/nobel-wikidata/samewise.yaml'),
      data: [nobel('nobel.nt')],
      endpoints: { wikidata: { preset: 'wikidata', url: wikidata.url, requestsPerSecond: 1000 } },
      ...options,
    });

  test('word search links most of them, and ask agrees', async () => {
    const found = await (await opened()).link();
    const right = new Set(gold.map((pair) => pair.join(' ')));
    const links = linkTexts(found);
    const correct = links.filter((link) => right.has(link));
    expect(found).toMatchObject({ complete: true, warnings: [], conflicts: [] });
    expect(gold).toHaveLength(286);
    expect({ right: correct.length, wrong: links.length - correct.length }).toEqual({ right: 268, wrong: 0 });

    const { answers } = await (await opened()).askAll(gold, { goal: 'same' });
    expect(answers.filter(({ complete }) => !complete)).toEqual([]);
    const same = answers.filter(({ verdict }) => verdict === 'same');
    // A known entity needs no search, and this server's does not find Giæver by Giaever.
    const giaever = 'http://data.nobelprize.org/resource/laureate/98 http://www.wikidata.org/entity/Q192688';
    expect(linkTexts({ links: same }).sort()).toEqual([...correct, giaever].sort());
  });

  test('unequal birth dates make no pair different whose years agree', async () => {
    const text = `RULE { ?x owl:differentFrom ?y } WHERE {
      ?x <http://schema.org/birthDate> ?born . ?y <http://www.wikidata.org/prop/direct/P569> ?date FILTER(?born != ?date) }`;
    const facts = [nobel('nobel.nt'), scientists('wikidata.nt')].map((file) => readFileSync(file, 'utf8'));
    const years = new Map(
      [...facts.join('').matchAll(/^<(\S+)> <\S+\/(?:birthDate|P569)> "(\d+)/gm)].map(([, who, year]) => [
        who,
        year,
      ]),
    );
    const mismatched = gold.map(([laureate], position) => [laureate, gold.at(position - 1)[1]]);
    const { answers } = await (
      await opened({ config: undefined, rules: [{ text }] })
    ).askAll([...gold, ...mismatched], { goal: 'different' });
    const differing = (yearsAgree: boolean) =>
      answers
        .filter(({ left, right }) => (years.get(left.value) === years.get(right.value)) === yearsAgree)
        .map(({ verdict }) => verdict === 'different');
    expect(differing(true).length).toBeGreaterThan(260);
    expect(differing(true)).not.toContain(true);
    expect(differing(false).filter(Boolean).length).toBeGreaterThan(260);
  });
});
